using System.Globalization;
using System.Text.RegularExpressions;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Live;

/// <summary>A line that has been understood.</summary>
/// <param name="TakesItsTurn">
/// Whether it waits for the lines before it, as the operator's verbs do. The debugger's do not.
/// </param>
internal sealed record LiveCommand(Func<Task> Do, bool TakesItsTurn = false);

/// <summary>
/// The one language of the terminal and the browser: the verbs of the operator's script, and the debugger's.
/// </summary>
internal sealed partial class ConsoleLanguage(LiveSession session)
{
    /// <summary>
    /// What the end of piped input stands for: let the machine finish what it has been told, and quit.
    /// </summary>
    public const string EndOfInput = "\u0004";

    private const int MostSteps = 1_000_000,
        MostWords = 1024,
        UsualWords = 8;
    private const double Slowest = 0.0001,
        Fastest = 100_000;
    private const Micros LongestTyping = Duration.Minute,
        LastWait = 10 * Duration.Second;

    private static readonly string[] OwnVerbs =
    [
        "pause",
        "continue",
        "step",
        "run",
        "goto",
        "branch",
        "speed",
        "break",
        "watch",
        "delete",
        "registers",
        "examine",
        "status",
        "cancel",
        "save",
        "help",
        "quit",
    ];
    private static readonly Dictionary<string, SupervisorEvent> Events = Enum.GetValues<SupervisorEvent>()
        .ToDictionary(kind => kind.ToString().ToLowerInvariant());

    private TimeTravel Travel => session.Travel;

    private Debugger Debugger => session.Debugger;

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
            return Now(() => { });
        if (words.All(word => ScriptReader.Keys.ContainsKey(word.ToUpperInvariant())))
            return Script($"press {line}", upload);

        var verb = words[0].ToLowerInvariant();
        var rest = string.Join(' ', words[1..]);
        var capitals = rest.ToUpperInvariant();
        string[] lower = [verb, .. words[1..].Select(word => word.ToLowerInvariant())];
        return lower switch
        {
            ["pause"] => Now(() => Debugger.Halt("Paused")),
            ["continue"] => Now(Continue),
            ["step", "back", .. { Length: <= 1 } count] => new(() => Debugger.StepBack(Count(count, 1, MostSteps))),
            ["step", .. { Length: <= 1 } count] => new(() => Debugger.Step(Count(count, 1, MostSteps))),
            ["run", "back"] => new(Debugger.RunBack),
            ["goto", _, ..] => new(() => Debugger.GoTo(Instant(rest))),
            ["branch"] => new(Branch),
            ["speed", var speed] => Now(() => session.Speed = Speed(speed)),
            ["break"] => Say(ListBreakpoints),
            ["break", "on", var kind, .. var text] => Set(() =>
                new Breakpoint.On(string.Join(' ', lower), Event(kind), string.Join(' ', text))
            ),
            ["break", var place and not "on"] => Set(() => new Breakpoint.At($"break {capitals}", Locate(place))),
            ["watch", var place] => Set(() => new Breakpoint.Watch($"watch {capitals}", Locate(place))),
            ["delete", "all"] => Now(() => Debugger.Delete(null)),
            ["delete", var which] => Now(() => Debugger.Delete(Count([which], 1, int.MaxValue))),
            ["registers"] => Say(() => new MachineDump(Travel.Simulation).Registers()),
            ["examine", .. { Length: <= 2 } what] => Say(() => Examine(what)),
            ["status"] => Say(Status),
            ["cancel"] => Now(session.Cancel),
            ["save", _, ..] when upload is null => Now(() => Save(rest.Trim('"'))),
            ["save", ..] when upload is not null => throw new InputException(
                $"in a browser, Download gives the script as {SavedScript.UsualName}"
            ),
            ["help" or "?"] => Say(() => ConsoleHelp.Lines),
            ["quit" or "exit" or OutsideEvent.EndLine] => Now(session.Quit),
            ["at", ..] => throw new InputException("'at' is for scripts; here, use wait"),
            _ when OwnVerbs.Contains(verb) => throw new InputException(
                $"'{line}' is not understood; write {ConsoleHelp.UsageOf(verb)}"
            ),
            _ when ScriptReader.Verbs.Contains(verb) => Script(line, upload),
            _ when TypeIn().IsMatch(verb) => Script($"type {line}", upload),
            _ => throw new InputException($"'{words[0]}' is not a command or a type-in{AdviceFor(verb)}"),
        };
    }

    private static string AdviceFor(string verb) =>
        Suggestion.For(verb, OwnVerbs.Concat(ScriptReader.Verbs)) is { Length: > 0 } near ? near : "; help lists them";

    private static LiveCommand Now(Action action) =>
        new(() =>
        {
            action();
            return Task.CompletedTask;
        });

    private static int Count(string[] words, int usual, int most) =>
        words is not [var word] ? usual
        : Octal.ParseDecimal(word) is { } count and > 0 && count <= most ? count
        : throw new InputException($"'{word}' is not a number from 1 to {most}");

    private static SupervisorEvent Event(string name) =>
        Events.TryGetValue(name, out var kind)
            ? kind
            : throw new InputException(
                $"'{name}' is not one of the events {string.Join(", ", Events.Keys)}{Suggestion.For(name, Events.Keys)}"
            );

    private LiveCommand Say(Func<IEnumerable<string>> lines) => Now(() => session.Say(string.Join('\n', lines())));

    private LiveCommand Set(Func<Breakpoint> breakpoint) => Now(() => Debugger.Add(breakpoint()));

    private Location Locate(string place) => Location.Parse(place, Travel.Simulation);

    private IEnumerable<string> ListBreakpoints() =>
        Debugger
            .Breakpoints.Select(breakpoint => $"{breakpoint.Number, 3}  {breakpoint.Text}")
            .DefaultIfEmpty("There are no breakpoints.");

    /// <param name="words">A place and a number of words, or less.</param>
    private IEnumerable<string> Examine(string[] words) =>
        CoreListing.Lines(Travel.Simulation, words.FirstOrDefault(), Count([.. words.Skip(1)], UsualWords, MostWords));

    private Micros Instant(string text)
    {
        if (Duration.Parse(text) is { } time)
            return time;
        var named = Travel
            .Logbook.Milestones.Prepend((Time: Travel.Earliest, Name: CheckpointPlan.Start))
            .Append((Time: Travel.Latest, Name: CheckpointPlan.End))
            .ToList();
        var found = named.FindIndex(milestone => milestone.Name.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (found >= 0)
            return named[found].Time;
        var near = Suggestion.For(text, named.Select(milestone => milestone.Name));
        throw new InputException($"'{text}' is not a time such as 90s or 0:01:30.250, or a checkpoint's name{near}");
    }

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

    private void Continue()
    {
        session.Resume();
        if (session.IsPiped && (Debugger.Breakpoints.Count > 0 || Travel.IsInThePast))
            session.Await(
                new("continue", Travel.Now + Travel.Scenario.Limit, () =>
                    Debugger.Breakpoints.Count == 0 && !Travel.IsInThePast
                )
            );
    }

    private async Task Branch()
    {
        if (!Travel.IsInThePast)
            throw new InputException("this is the present already; go back first, with goto, step back or run back");
        await Debugger.Branch();
        session.Resume();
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

    private LiveCommand Script(string line, InputFiles? upload)
    {
        List<string> warnings = [];
        var files = upload ?? new(diskGeneration: 0);
        var order = OutsideEvent.Parse(line, Travel.Scenario, files, warnings.Add);

        // At a stop it is meant for this instruction, so it cannot wait behind an expect.
        if (order is Order.Timing timing)
            return new(() => Time(timing), TakesItsTurn: session.IsRunning);

        var command = order switch
        {
            Order.Wait wait => Now(() => Wait(new(line, Travel.Now + wait.Time))),
            Order.Expect expect => Now(() => Expect(line, expect)),
            _ => new(() => Act(order, files.All.Where(file => file.Key == order.File?.Key).ToDictionary(), warnings)),
        };
        return command with { TakesItsTurn = true };
    }

    private void Expect(string line, Order.Expect expect)
    {
        var limit = Travel.Now + (expect.Within ?? Travel.Scenario.Limit);
        Wait(new(line, limit, () => session.TryMatch(expect.Texts), Must: true));
    }

    private void Wait(Awaited awaited)
    {
        session.Resume();
        session.Await(awaited);
    }

    private async Task Act(Order order, Dictionary<string, byte[]> files, List<string> warnings)
    {
        Check(order);
        await Debugger.Branch();

        // In capitals, a type-in cannot be taken for one of a script's variables.
        await Travel.Act(
            order,
            order is Order.Type type ? $"{(type.Whole ? "type" : "keys")} {type.Text}" : order.Line.Text,
            files
        );
        foreach (var warning in warnings.Distinct())
            session.Say($"Warning: {warning}");
        if (Receipt(order) is { } receipt)
            session.Say(receipt);
        if (session.IsRunning)
            session.Await(new(order.Line.Text, Travel.Now + LongestTyping, () => !Travel.Simulation.Operator.IsTyping));
    }

    private async Task Time(Order.Timing order)
    {
        var receipt = HeldInterrupts.Receipt(order, Travel.Simulation);
        await Debugger.Branch();
        await Travel.Act(order, order.Line.Text, ImmutableDictionary<string, byte[]>.Empty);
        session.Say(receipt);
    }

    private void Check(Order order)
    {
        var simulation = Travel.Simulation;
        var boss = simulation.Boss.View;
        var isSettled =
            simulation.Operator.NextTime > Travel.Now + Duration.Second && !simulation.Machine.Console.IsLoading;
        if (order is Order.Type && isSettled && simulation.Machine.Cpu.Halted)
            throw new InputException(
                $"nothing reads the typewriter, because {WholeSituation.Describe(simulation.Boss)}"
            );
        var takesKeys = boss.KeyboardIsOpen || boss.KeyboardIsRequested || simulation.Machine.Console.KeyboardActive;
        if (order is Order.Type { Whole: false } && isSettled && !takesKeys)
            throw new InputException("the keyboard is locked: press REQUEST first");
        if (order is Order.Fetch fetch && !simulation.Operator.Library.Has(fetch.Sticker))
            throw new InputException($"no reel has the sticker {fetch.Sticker}");
    }

    private static string? Receipt(Order order) =>
        order switch
        {
            Order.Load load => $"Cards put in the hopper: {load.Deck.Length / Card.Bytes:N0}.",
            Order.Mount mount => mount.Reel is null
                ? $"Unit {mount.Unit} is empty."
                : $"The reel is on unit {mount.Unit}.",
            Order.Assemble { Programs: [.., var program] } =>
                $"{program.Name} is on the system tape: {program.Code.Size:N0} words.",
            Order.Inject { Device: { } device } =>
                $"The fault waits for the next operation of {device.Name} that it can strike.",
            _ => null,
        };

    // The first words of the type-ins of manual V.D.5.
    [GeneratedRegex("^(r[a-z]|go?|s[0-9]+|[acdfiojt]|l[acdfio]|ei|m[abdio])$")]
    private static partial Regex TypeIn();
}
