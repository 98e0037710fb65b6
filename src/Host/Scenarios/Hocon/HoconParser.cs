using System.Buffers;

namespace BossActors.Host.Scenarios;

/// <summary>
/// Reads HOCON. Akka.NET's own parser keeps no line numbers and takes unclosed brackets without a word, so it cannot
/// give the errors that a scenario needs.
/// </summary>
/// <param name="root">The key under which the text is included; empty for a file that stands alone.</param>
/// <param name="include">Gives the fields of the file that an <c>include</c> names.</param>
internal sealed class HoconParser(
    Scanner scanner,
    ImmutableArray<string> root,
    Func<Inclusion, IEnumerable<Field>> include,
    Action<string> warn
)
{
    public const int DeepestNesting = 32;
    private const string EndsKey = ".\"{}[]:=,+",
        EndsText = "\"{}[]=,";

    /// <summary>The keys that every fault and every reel has one of.</summary>
    private static readonly string[] ItemKeys = ["kind", "file"];

    private static readonly SearchValues<char> Punctuation = SearchValues.Create("\n\"#$,[]{}=:");
    private int depth;

    public ObjectNode Document()
    {
        scanner.SkipGaps();
        if (scanner.Next == '[')
            throw scanner.Error("a file holds keys and values, so it cannot start with a list");
        return AtEnd(scanner.Next == '{' ? (ObjectNode)Bracketed(root) : Fields(scanner.Here, Scanner.End, root));
    }

    public ValueNode SingleValue() => AtEnd(Value(root, inList: false));

    /// <summary>Wraps a value in an object for each name of its path but the first.</summary>
    public static Field Nest(ImmutableArray<string> path, ValueNode value)
    {
        for (var i = path.Length - 1; i > 0; i--)
            value = new ObjectNode(value.Origin, [new(path[i], value)]);
        return new(path[0], value);
    }

    private T AtEnd<T>(T result)
    {
        scanner.SkipGaps();
        return scanner.IsAtEnd ? result : throw Unexpected();
    }

    private InputException Unexpected() => scanner.Error($"unexpected '{scanner.Next}'");

    private ObjectNode Fields(Origin opened, char closer, ImmutableArray<string> key)
    {
        List<Field> fields = [];
        Origin? endOfLast = null;
        while (!Closes(opened, closer))
        {
            if (Inclusion.TryRead(scanner, key) is { } inclusion)
                fields.AddRange(include(inclusion));
            else
                fields.Add(Field(key, sharesLine: scanner.Here == endOfLast));
            endOfLast = scanner.Here;
        }

        return new(opened, [.. fields]);
    }

    private Field Field(ImmutableArray<string> parent, bool sharesLine)
    {
        var start = scanner.Here;
        var path = Path();
        scanner.SkipGaps();
        var appends = scanner.Take("+=");
        if (!appends && !scanner.Take("=") && !scanner.Take(":") && scanner.Next != '{')
            throw scanner.Error(start, NoSeparator(string.Join('.', path), sharesLine));

        var endOfKey = scanner.Here;
        scanner.SkipGaps();
        if (scanner.Here != endOfKey && AtKey())
            throw scanner.Error(endOfKey, "a value is missing");
        var value = Value(parent.AddRange(path), inList: false);
        return Nest(path, appends ? new AppendNode(start, value) : value);
    }

    private static string NoSeparator(string key, bool sharesLine)
    {
        var advice = key switch
        {
            [';' or '%' or '!', ..] or ['/', '*', ..] or ['-', '-', ..] => "; a comment starts with # or //",
            _ when !sharesLine => "",
            [>= '0' and <= '9', ..] => "; a comma ends a value, so write numbers as 1000 and 0.5, and lists as [1, 2]",
            _ => "; a comma ends a value, so put a list in [ ], and text with a comma in quotes",
        };
        return $"'{key}' must be followed by = and a value, or by {{{advice}";
    }

    /// <summary>Whether the line that should hold a value holds the next key instead, or nothing does.</summary>
    private bool AtKey()
    {
        var rest = scanner.AfterBlanks();
        var stop = rest.IndexOfAny(Punctuation);
        if (stop <= 0)
            return rest is [] or ['}', ..];
        return rest[stop..] is ['=' or '{', ..] or [':', ' ', ..]
            && !rest[..stop].Contains("//", StringComparison.Ordinal);
    }

    private bool Closes(Origin opened, char closer)
    {
        do scanner.SkipGaps();
        while (scanner.Take(","));

        if (scanner.Next == closer)
            return true;
        if (scanner.Next == Scanner.End)
            throw scanner.Error(opened, $"the bracket that opens here has no closing '{closer}'");
        return scanner.Next is '}' or ']' ? throw Unexpected() : false;
    }

    private ImmutableArray<string> Path()
    {
        List<string> path = [];
        do
        {
            path.Add(Name(isFirst: path.Count == 0));
            if (path.Count > DeepestNesting)
                throw scanner.Error($"keys may be nested at most {DeepestNesting} deep");
        } while (scanner.Take("."));

        return [.. path];
    }

    /// <summary>One name of a path: words and quoted strings, with the blanks between them.</summary>
    private string Name(bool isFirst)
    {
        List<string> pieces = [];
        if (isFirst)
            scanner.Blanks();
        while (true)
        {
            var gap = scanner.Blanks();
            if (scanner.Next == '"')
                pieces.Add(gap + scanner.Quoted().Value);
            else if (scanner.Word(EndsKey) is { Length: > 0 } word)
                pieces.Add(gap + word);
            else if (gap.Length > 0 && scanner.Next == '.')
                pieces.Add(gap);
            else
                break;
        }

        if (pieces.Count > 0)
            return string.Concat(pieces);
        var found = scanner.Next is Scanner.End or '\n' ? "the end of the line" : $"'{scanner.Next}'";
        throw scanner.Error($"a key is expected here, not {found}");
    }

    private ValueNode Value(ImmutableArray<string> key, bool inList)
    {
        var start = scanner.Here;
        List<ValueNode> parts = [];
        while (true)
        {
            var gap = scanner.Blanks();
            if (AtEndOfValue(parts.LastOrDefault()))
                break;
            if (gap.Length > 0 && parts.Count > 0)
                parts.Add(new TextNode(start, gap) { IsBare = true });
            parts.Add(Part(key, parts));
        }

        if (parts.Count == 0)
            throw scanner.Error("a value is missing");
        if (parts is [var only])
            return only;
        if (inList && Separate(parts) is { } items)
            return items;
        return new JoinNode(start, [.. parts]);
    }

    /// <summary>
    /// What follows a closing bracket and cannot be joined to it is the next key or item, comma or no comma.
    /// </summary>
    private bool AtEndOfValue(ValueNode? last) =>
        scanner.Next is Scanner.End or '\n' or ',' or '}' or ']'
        || scanner.AtComment
        || (last is ListNode or ObjectNode && scanner.Next is not ('{' or '[') && !scanner.At("${"));

    private ValueNode Part(ImmutableArray<string> key, List<ValueNode> before)
    {
        if (scanner.Next == '"')
            return scanner.Quoted();
        if (scanner.At("${"))
            return Substitution();

        var followsText = scanner.Next is '{' or '[' && before.Exists(part => part is TextNode { IsGap: false });
        if (scanner.Next == '=' || followsText)
            throw scanner.Error(
                $"unexpected '{scanner.Next}'; put each key on a line of its own, or the value in quotes"
            );
        return scanner.Next is '{' or '['
            ? Bracketed(key)
            : new TextNode(scanner.Here, scanner.Word(EndsText)) { IsBare = true };
    }

    /// <summary>
    /// HOCON would merge two faults or two reels that lack the comma between them, and so lose the first. They
    /// stay apart.
    /// </summary>
    private Separated? Separate(List<ValueNode> parts)
    {
        var items = parts.FindAll(part => part is not TextNode { IsGap: true });
        if (!ItemKeys.Any(key => items.TrueForAll(item => Has(item, key))))
            return null;

        warn($"{items[0].Origin.Place}: a comma is missing between }} and {{; they are taken for two items");
        return new(items[0].Origin, items);

        static bool Has(ValueNode item, string key) =>
            item is ObjectNode map && map.Fields.Any(field => field.Name == key);
    }

    private ValueNode Bracketed(ImmutableArray<string> key)
    {
        if (++depth > DeepestNesting)
            throw scanner.Error($"brackets may be nested at most {DeepestNesting} deep");
        var opened = scanner.Here;
        ValueNode result = scanner.Take("{") ? Fields(opened, '}', key) : Items(opened, key);
        scanner.Take(result is ObjectNode ? "}" : "]");
        depth--;
        return result;
    }

    private ListNode Items(Origin opened, ImmutableArray<string> key)
    {
        scanner.Take("[");
        List<ValueNode> items = [];
        while (!Closes(opened, ']'))
        {
            var item = Value(key, inList: true);
            items.AddRange(item is Separated several ? several.Items : [item]);
        }

        return new(opened, [.. items]);
    }

    private SubstitutionNode Substitution()
    {
        var start = scanner.Here;
        scanner.Take("${");
        scanner.Blanks();
        var isOptional = scanner.Take("?");
        var path = Path();
        return scanner.Take("}") ? new(start, path, isOptional, root) : throw scanner.Error("${ has no closing }");
    }

    private sealed record Separated(Origin Origin, List<ValueNode> Items) : ValueNode(Origin);
}
