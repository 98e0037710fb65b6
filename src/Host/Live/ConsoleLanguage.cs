using System.Globalization;
using System.Text.RegularExpressions;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Live;

/// <summary>
/// The one language of the terminal and the browser: the verbs of the operator's script, and the debugger's.
/// </summary>
internal sealed partial class ConsoleLanguage(LiveSession session)
{
    /// <summary>
    /// What the end of piped input stands for: let the machine finish what it has been told, and quit.
    /// </summary>
    public const string EndOfInput = "\u0004";

    private const double Slowest = 0.0001,
        Fastest = 100_000;
    private const Micros LastWait = 10 * Duration.Second;

    private static readonly string[] OwnVerbs =
    [
        .. DebuggerLanguage.Verbs,
        "speed",
        "status",
        "cancel",
        "save",
        "help",
        "quit",
    ];
    private static readonly string[] OtherSpellings = ["?", "exit", "bt"];

    private readonly DebuggerLanguage debugging = new(session);
    private readonly OperatorLines operating = new(session);

    private TimeTravel Travel => session.Travel;

    /// <summary>Whether a line starts as one of the language does, whatever may be wrong with the rest.</summary>
    public static bool Knows(string line)
    {
        var verb = line.Trim().Split(' ', '\t')[0].ToLowerInvariant();
        return OwnVerbs.Concat(OtherSpellings).Concat(ScriptReader.Verbs).Contains(verb)
            || ScriptReader.Keys.ContainsKey(verb.ToUpperInvariant())
            || TypeIn().IsMatch(verb);
    }

    /// <summary>Reads a speed: so many times real time, or <c>max</c> for null.</summary>
    public static double? Speed(string text) =>
        text.Equals("max", StringComparison.OrdinalIgnoreCase) ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var times)
        && times is >= Slowest and <= Fastest
            ? times
        : throw new InputException(
            $"'{text}' is not a speed: give max, or a number from {Slowest:0.####} to {Fastest:0}, where 1 is real time"
        );

    /// <param name="upload">The only files that the line can name, or null for those on the disk.</param>
    public LiveCommand Read(string line, InputFiles? upload)
    {
        if (line == EndOfInput)
            return new(Finish);
        line = line.Replace('\t', ' ').Trim();
        var words = ScriptComments.AfterCommand(line).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0)
            return LiveCommand.Now(() => { });
        if (words.All(word => ScriptReader.Keys.ContainsKey(word.ToUpperInvariant())))
            return operating.Read($"press {line}", upload);

        if (debugging.Read(ScriptComments.AfterCommand(line)) is { } command)
            return command;

        var verb = words[0].ToLowerInvariant();
        var rest = string.Join(' ', words[1..]);
        string[] lower = [verb, .. words[1..].Select(word => word.ToLowerInvariant())];
        return lower switch
        {
            ["speed", var speed] => LiveCommand.Now(() => session.Speed = Speed(speed)),
            ["status"] => Say(Status),
            ["cancel"] => LiveCommand.Now(session.Cancel),
            ["save", _, ..] when upload is null => LiveCommand.Now(() => Save(rest.Trim('"'))),
            ["save", ..] when upload is not null => throw new InputException(
                $"in a browser, Download gives the script as {SavedScript.UsualName}"
            ),
            ["help" or "?"] => Say(() => ConsoleHelp.Lines),
            ["quit" or "exit" or OutsideEvent.EndLine] => LiveCommand.Now(session.Quit),
            ["at", ..] => throw new InputException("'at' is for scripts; here, use wait"),
            _ when OwnVerbs.Contains(verb) => throw new InputException(
                $"'{line}' is not understood; write {ConsoleHelp.UsageOf(verb)}"
            ),
            _ when ScriptReader.Verbs.Contains(verb) => operating.Read(line, upload),
            _ when TypeIn().IsMatch(verb) => operating.Read($"type {line}", upload),
            _ => throw new InputException($"'{words[0]}' is not a command or a type-in{AdviceFor(verb)}"),
        };
    }

    private static string AdviceFor(string verb) =>
        Suggestion.For(verb, OwnVerbs.Concat(ScriptReader.Verbs)) is { Length: > 0 } near ? near : "; help lists them";

    private LiveCommand Say(Func<IEnumerable<string>> lines) =>
        LiveCommand.Now(() => session.Say(string.Join('\n', lines())));

    private IEnumerable<string> Status()
    {
        var dump = new MachineDump(Travel.Simulation);
        var hint = Hints.For(session);
        return
        [
            $"Run {Travel.RunId} at {Duration.Instant(Travel.Now)}: {WholeSituation.Describe(Travel.Simulation.Boss)}",
            .. dump.Programs(),
            .. dump.Queues(),
            hint.Text,
            .. hint.Lines.Select(line => $"  {line}"),
        ];
    }

    private Task Finish()
    {
        if (session.IsRunning)
            session.Await(new("the end of the input", Travel.Now + LastWait, () => false));
        return Task.CompletedTask;
    }

    private void Save(string path)
    {
        try
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
            var files = SavedScript
                .Files(Path.GetFileName(path), Travel.Simulation)
                .ConvertAll(file => (Path: Path.Combine(folder, file.Name), file.Content));
            if (files.Exists(file => Path.Exists(file.Path)))
                throw new InputException(new Place(path), "this would overwrite a file; choose another name");
            foreach (var file in files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(file.Path) ?? folder);
                File.WriteAllBytes(file.Path, file.Content.ToArray());
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(new Place(path), $"the script cannot be written: {error.Message}");
        }

        session.Say($"Saved. To do it again: boss run SCENARIO --set operator.file={Shell.Quote(path)}");
    }

    // The first words of the type-ins of manual V.D.5.
    [GeneratedRegex("^(r[a-z]|go?|s[0-9]+|[acdfiojt]|l[acdfio]|ei|m[abdio])$")]
    private static partial Regex TypeIn();
}
