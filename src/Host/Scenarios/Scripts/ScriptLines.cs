using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>The lines of a scenario's script, from wherever it has them, with their variables filled in.</summary>
internal sealed partial class ScriptLines
{
    private const int MostCharacters = 64 << 20;
    private readonly ObjectSetting settings;
    private long characters;

    /// <param name="byDefault">The lines for a scenario that has no script.</param>
    public ScriptLines(ObjectSetting settings, InputFiles files, IEnumerable<SourceLine> byDefault)
    {
        this.settings = settings;
        var script = settings["operator"];
        Origin = script.Origin;
        IEnumerable<SourceLine> written;
        if (script is ObjectSetting named)
        {
            var file = named.Only("file")["file"];
            var (path, content) = files.Read(file);
            Origin = file.Origin with { Folder = path[..(path.LastIndexOf('/') + 1)] };
            written = TextFile.Lines(path, content);
        }
        else
        {
            written = script.Origin.Generation < 0 && script.Text.Trim().Length == 0 ? byDefault : InPlace(script);
        }

        Lines = [.. written.SelectMany(FillIn)];
    }

    public ImmutableArray<SourceLine> Lines { get; }

    /// <summary>What the paths in the script are relative to.</summary>
    public Origin Origin { get; }

    /// <summary>The settings under <c>vars</c> that the script uses.</summary>
    public List<Setting> Variables { get; } = [];

    private static IEnumerable<SourceLine> InPlace(Setting script)
    {
        if (script is ListSetting)
            throw script.Error(
                "this takes the lines of a script between \"\"\" and \"\"\", or { file = \"script.txt\" }"
            );

        var text = script.Text.Trim();
        if (text is [var first, ..] && Lookalikes.IsQuote(first))
            throw script.Error("this is not a script");
        if (FileName().IsMatch(text) && !ScriptReader.Verbs.Contains(text.Split()[0].ToLowerInvariant()))
            throw script.Error($"this takes the script itself; for one in a file, write operator.file = \"{text}\"");

        var place = script.Origin.Place;
        return script
            .Text.Split('\n')
            .Select((line, i) => new SourceLine(place with { Line = Math.Max(place.Line, 1) + i }, line));
    }

    /// <summary>A variable may hold several lines.</summary>
    private IEnumerable<SourceLine> FillIn(SourceLine line)
    {
        var text = Variable().Replace(ScriptComments.WithoutPlain(line.Text), match => ValueOf(match, line.Place));
        return text.Split('\n').Select(part => line with { Text = part });
    }

    private string ValueOf(Match match, Place place)
    {
        if (settings.Find(match.Groups["key"].Value) is not { } variable)
        {
            if (match.Groups["optional"].Success)
                return "";
            var known = settings[ScenarioSettings.Variables].AndWithin().Select(setting => setting.Key);
            throw new InputException(
                place,
                $"{match.Value} is not set{Suggestion.For(match.Groups["key"].Value, known)}"
            );
        }

        Variables.Add(variable);
        var value = (variable as TextSetting)?.Lenient ?? variable.Text;
        characters += value.Length;
        return characters <= MostCharacters
            ? value
            : throw new InputException(place, "the variables make too long a script");
    }

    [GeneratedRegex(@"\$\{ *(?<optional>\?)?(?<key>vars\.[\w.-]+) *\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^[^#\n]*\.[A-Za-z]{1,6}$|^[^#\s]*[/\\]\S*$")]
    private static partial Regex FileName();
}
