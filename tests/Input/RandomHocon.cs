using System.Text.Json;
using System.Text.Json.Nodes;

namespace BossActors.Tests;

/// <summary>Makes up a value, and then files that say it in as roundabout a way as HOCON allows.</summary>
internal sealed class RandomHocon
{
    public const string Key = "vars.value";
    private const string Unset = "${?vars.unset}";
    private const int MostFiles = 20,
        DeepestInclude = 3;
    private static readonly string[] Names = ["a", "b", "c", "7", "two words", "with.period", "é", "include"];
    private static readonly string[] Pieces =
    [
        "x",
        "Yz",
        "1.5",
        " ",
        "\"",
        "\\",
        "\n",
        "\t",
        "#",
        "//",
        "${a}",
        ",",
        "}",
        "null",
        "é",
    ];

    private readonly Random random;
    private readonly List<Statement> helpers = [];

    public RandomHocon(int seed)
    {
        random = new(seed);
        Value = MakeObject(depth: 3);
        List<Statement> statements = [.. Say(["vars", "value"], Value)];

        // A substitution may look forwards as well as back.
        statements.InsertRange(OneIn(2) ? 0 : statements.Count, helpers);
        Files["s.conf"] = "";
        Files["s.conf"] = Write(statements, known: 0, includes: 0);
    }

    public JsonObject Value { get; }

    public OrderedDictionary<string, string> Files { get; } = [];

    private bool OneIn(int chances) => random.Next(chances) == 0;

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private JsonNode Make(int depth) =>
        random.Next(depth == 0 ? 2 : 4) switch
        {
            2 => new JsonArray([.. Enumerable.Range(0, random.Next(4)).Select(_ => Make(depth - 1))]),
            3 => MakeObject(depth - 1),
            _ => OneIn(12) ? null : string.Concat(Enumerable.Range(0, random.Next(4)).Select(_ => Any(Pieces))),
        };

    private JsonObject MakeObject(int depth) =>
        new(Names.Where(_ => OneIn(3)).Select(name => KeyValuePair.Create(name, Make(depth))).ToList());

    /// <summary>Statements that leave a key with a value, if it had none before.</summary>
    private IEnumerable<Statement> Say(string[] path, JsonNode value)
    {
        if (OneIn(4))
        {
            // What is hidden is never worked out. Only a value that is no object hides one.
            yield return new(path, OneIn(3) ? "= ${vars.unset}" : $"= {Literal(Make(1))}");
            yield return new(path, value is JsonArray ? "= []" : "= null");

            // A null cannot be joined to what follows.
            if (value is JsonValue)
                yield return new(path, "= \"\"");
            if (value is JsonObject)
                yield return new(path, "= {}");
        }

        var statements = value switch
        {
            _ when value is null || OneIn(4) => [new(path, $"{Any("=", ":", "\n=\n")} {Literal(value)}")],
            JsonObject map => SayObject(path, map),
            JsonArray list => SayList(path, list),
            _ => SayText(path, value.ToString()),
        };
        foreach (var statement in statements)
            yield return statement;
        if (OneIn(5))
            yield return new(path, Any($"= {Unset}", $"= ${{{Path(path)}}}"));
    }

    private IEnumerable<Statement> SayObject(string[] path, JsonObject map)
    {
        var inherited = map.Where(_ => OneIn(3)).ToList();
        var parent = new JsonObject(
            inherited.Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone()))
        );
        var inheritsFirst = OneIn(2);
        if (inheritsFirst)
            yield return new(path, $"= {Literal(parent)}");
        foreach (var (name, value) in map.Where(field => !parent.ContainsKey(field.Key)))
        {
            foreach (var statement in Say([.. path, name], value))
                yield return statement;
        }

        if (!inheritsFirst)
            yield return new(path, $"= {Any("", $"${{?{Path(path)}}} ")}{Literal(parent)}");
    }

    private IEnumerable<Statement> SayList(string[] path, JsonArray list)
    {
        if (list.Count == 0)
            yield return new(path, "= []");
        foreach (var item in list)
            yield return new(path, OneIn(3) ? $"= ${{?{Path(path)}}} [{Literal(item)}]" : $"+= {Literal(item)}");
    }

    private IEnumerable<Statement> SayText(string[] path, string text)
    {
        var cut = random.Next(text.Length + 1);
        yield return new(path, $"= ${{?{Path(path)}}}{Quoted(text[..cut])}");
        yield return new(path, $"= ${{{Path(path)}}}{Quoted(text[cut..])}");
    }

    private string Literal(JsonNode value)
    {
        if (OneIn(5))
            return Helper(value);
        switch (value)
        {
            case JsonObject map:
                var fields = map.Select(field => $"{Name(field.Key)} {Any("=", ":")} {Literal(field.Value)}").ToList();
                return InParts(fields, '{', '}');
            case JsonArray list:
                var items = list.Select(Literal).ToList();
                if (OneIn(3))
                    items.Insert(random.Next(items.Count + 1), Unset);
                return InParts(items, '[', ']');
            default:
                return value is null ? "null" : Text(value.ToString());
        }
    }

    private string InParts(List<string> members, char opener, char closer)
    {
        var cut = random.Next(members.Count + 1);
        return OneIn(3) ? $"{Part(members[..cut])} {Any("", Unset)}{Part(members[cut..])}" : Part(members);

        string Part(List<string> some) =>
            $"{opener}{string.Concat(some.Select(member => member + Separator()))}{closer}";
    }

    /// <summary>A substitution, through a path that may lead into the value of another.</summary>
    private string Helper(JsonNode value)
    {
        var literal = Literal(value);
        var name = $"helper{helpers.Count}";
        helpers.Add(new(["vars", name, "inner"], $"= {literal}"));
        helpers.Add(new(["vars", $"{name}-copy"], $"= ${{vars.{name}}}"));
        return $"${{{Any("", "?")}vars.{name}{Any("", "-copy")}.inner}}";
    }

    private string Text(string text)
    {
        var cut = random.Next(text.Length + 1);
        if (text is not ("" or "null") && text.All(char.IsLetter) && OneIn(2))
            return text;
        return OneIn(3) ? $"{Quoted(text[..cut])}{Unset}{Quoted(text[cut..])}" : Quoted(text);
    }

    // A tab in a file is taken for blanks, so only its escape can give one.
    private string Quoted(string text) =>
        OneIn(3) && !text.Contains("\"\"\"") && !text.Contains('\t')
            ? $"\"\"\"{text}\"\"\""
            : JsonSerializer.Serialize(text);

    private string Name(string name) => name.Contains('.') || name == "include" || OneIn(4) ? $"\"{name}\"" : name;

    private string Path(IEnumerable<string> path) => string.Join('.', path.Select(Name));

    private string Separator() => Any(", ", "\n", ",\n", " # a comment\n", " // another\n\n");

    /// <summary>Writes statements in their order, with runs of them in braces or in files of their own.</summary>
    /// <param name="known">How many names of their paths the braces around them have given.</param>
    private string Write(List<Statement> statements, int known, int includes)
    {
        var text = "";
        while (statements.Count > 0)
        {
            var first = statements[0];
            var run = statements.Take(random.Next(1, 12)).ToList();
            if (OneIn(8) && includes < DeepestInclude && Files.Count < MostFiles)
            {
                var name = $"part{Files.Count}";
                Files[$"{name}.conf"] = "";
                Files[$"{name}.conf"] = Write(run, known, includes + 1);
                text += "include " + Any($"\"{name}.conf\"", $"\"{name}\"", $"required(file(\"{name}.conf\"))");
            }
            else if (first.Path.Length > known + 1 && OneIn(2))
            {
                run =
                [
                    .. run.TakeWhile(other => other.Path.Length > known + 1 && other.Path[known] == first.Path[known]),
                ];
                text += $"{Name(first.Path[known])} {Any("", "=")}{{\n{Write(run, known + 1, includes)}}}";
            }
            else
            {
                run = [first];
                text += $"{Path(first.Path[known..])} {first.Rest}";
            }

            text += Separator();
            statements = statements[run.Count..];
        }

        return text;
    }

    /// <param name="Rest">What follows the key.</param>
    private sealed record Statement(string[] Path, string Rest);
}
