using System.Text.RegularExpressions;
using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>The debugger's lines of the console's language.</summary>
internal sealed partial class DebuggerLanguage(LiveSession session)
{
    public static readonly ImmutableArray<string> Verbs =
    [
        "pause",
        "continue",
        "step",
        "next",
        "finish",
        "run",
        "goto",
        "branch",
        "break",
        "watch",
        "delete",
        "registers",
        "backtrace",
        "print",
        "examine",
        "history",
        "origin",
    ];

    private const int MostSteps = 1_000_000,
        MostWords = 1024,
        UsualWords = 8,
        MostAccesses = 1000,
        UsualAccesses = 10;

    private static readonly Dictionary<string, WatchKind> WatchKinds = Enum.GetValues<WatchKind>()
        .ToDictionary(kind => kind.ToString().ToLowerInvariant());

    private TimeTravel Travel => session.Travel;

    private Simulation Simulation => Travel.Simulation;

    private Debugger Debugger => session.Debugger;

    private Activity Running => Backtrace.Stack(Simulation)[0];

    /// <param name="line">Without its comment.</param>
    /// <returns>Null if it is none of the debugger's.</returns>
    public LiveCommand? Read(string line)
    {
        var parts = Conditional().Match(line);
        var condition = parts.Success ? parts.Groups["condition"].Value : null;
        var words = (parts.Success ? parts.Groups["command"].Value : line).Split(
            ' ',
            StringSplitOptions.RemoveEmptyEntries
        );
        var rest = line[words[0].Length..].Trim();
        return Array.ConvertAll(words, word => word.ToLowerInvariant()) switch
        {
            ["pause"] => LiveCommand.Now(Debugger.Pause),
            ["continue"] => LiveCommand.Now(Continue),
            ["next"] or ["step", "over"] => new(() => StepTo(Goal.Over(Running))),
            ["finish"] or ["step", "out"] => new(() => StepTo(Goal.Out(Running, Simulation))),
            ["step", "back", "over"] => new(() => Debugger.StepBackTo(Goal.Over(Running))),
            ["step", "back", "out"] => new(() => Debugger.StepBackTo(Goal.Out(Running, Simulation))),
            ["step", "back", .. { Length: <= 1 } count] => new(() => Debugger.StepBack(Count(count, 1, MostSteps))),
            ["step", .. { Length: <= 1 } count] => new(() => Debugger.Step(Count(count, 1, MostSteps))),
            ["run", "back"] => new(RunBack),
            ["goto", _, ..] => new(() => Debugger.GoTo(Instant(string.Join(' ', words[1..])))),
            ["branch"] => new(Branch),
            ["break"] => Say(ListBreakpoints),
            ["break", "on", var kind, .. var text] => Set(_ => BreakpointReader.On(kind, string.Join(' ', text))),
            ["break", not "on"] => Set(reader => reader.At(words[1], condition)),
            ["watch", _] => Set(reader => reader.Watch(words[1], WatchKind.Write, condition)),
            ["watch", "register", _] => Set(reader => reader.WatchRegister(words[2], condition)),
            ["watch", var kind, _] => Set(reader => reader.Watch(words[2], KindOf(kind), condition)),
            ["delete", "all"] => LiveCommand.Now(() => Debugger.Delete(_ => true)),
            ["delete", var which] => LiveCommand.Now(() => Delete(Count([which], 1, int.MaxValue))),
            ["registers"] => Say(() => new MachineDump(Simulation).Registers()),
            ["backtrace" or "bt"] => Say(() => Backtrace.Lines(Simulation)),
            ["print", _, ..] => Say(() => [Print(rest)]),
            ["examine", .. { Length: <= 2 }] => Say(() => Examine(words[1..])),
            ["history", "reads", _, .. { Length: <= 1 } count] => History(words[2], withReads: true, count),
            ["history", _, .. { Length: <= 1 } count] => History(words[1], withReads: false, count),
            ["origin", _, ..] => Say(async () => (await session.Inquiry.Origin(rest)).Select(each => each.Text)),
            _ => null,
        };
    }

    private static int Count(string[] words, int usual, int most) =>
        words is not [var word] ? usual
        : Octal.ParseDecimal(word) is { } count and > 0 && count <= most ? count
        : throw new InputException($"'{word}' is not a number from 1 to {most}");

    private static WatchKind KindOf(string name) =>
        WatchKinds.TryGetValue(name, out var kind)
            ? kind
            : throw new InputException(
                $"'{name}' is not one of {string.Join(", ", WatchKinds.Keys)} and register{Suggestion.For(name, WatchKinds.Keys)}"
            );

    private LiveCommand Say(Func<IEnumerable<string>> lines) =>
        LiveCommand.Now(() => session.Say(string.Join('\n', lines())));

    private LiveCommand Say(Func<Task<IEnumerable<string>>> lines) =>
        new(async () => session.Say(string.Join('\n', await lines())));

    private LiveCommand History(string place, bool withReads, string[] count) =>
        Say(() => session.Inquiry.HistoryLines(place, withReads, Count(count, UsualAccesses, MostAccesses)));

    private LiveCommand Set(Func<BreakpointReader, Breakpoint> read) =>
        Say(() =>
        {
            var added = Debugger.Add(read(new(Simulation)));
            return [$"{added.Title}: {added.Text}"];
        });

    private void Delete(int number)
    {
        if (Debugger.Delete(breakpoint => breakpoint.Number == number) == 0)
            throw new InputException($"there is no breakpoint {number}; break lists them");
    }

    private IEnumerable<string> ListBreakpoints() =>
        Debugger
            .Breakpoints.Select(breakpoint => $"{breakpoint.Number, 3}  {breakpoint.Text}")
            .DefaultIfEmpty("There are no breakpoints.");

    private string Print(string text)
    {
        var formula = FormulaReader.Read(text, Simulation, Running.Program);
        return $"{text.ToUpperInvariant()} is {formula.Show(Simulation.Boss, Simulation.Machine.Cpu)}";
    }

    /// <param name="words">A place and a number of words, or less.</param>
    private IEnumerable<string> Examine(string[] words) =>
        new CoreListing(Simulation).Lines(words.FirstOrDefault(), Count([.. words.Skip(1)], UsualWords, MostWords));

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

    private void Continue()
    {
        session.Resume();
        if (session.IsPiped && (Debugger.Breakpoints.Count > 0 || Travel.IsInThePast))
            AwaitStop("continue", () => Debugger.Breakpoints.Count == 0 && !Travel.IsInThePast);
    }

    private async Task StepTo(Goal goal)
    {
        await Debugger.StepTo(goal);
        if (!session.IsRunning)
            return;
        session.Say("The step is not over yet, so the clock runs until it is; pause gives it up.");
        if (session.IsPiped)
            AwaitStop("step", () => false);
    }

    private void AwaitStop(string line, Func<bool> noneCanCome) =>
        session.Await(new(line, Travel.Now + Travel.Scenario.Limit, noneCanCome));

    private async Task RunBack()
    {
        if (Debugger.Breakpoints.Count == 0)
            throw new InputException("there is no breakpoint to run back to; set one with break or watch");
        if (!await Debugger.RunBack())
            throw new InputException("no breakpoint was reached before this");
    }

    private async Task Branch()
    {
        if (!Travel.IsInThePast)
            throw new InputException("this is the present already; go back first, with goto, step back or run back");
        await Debugger.Branch();
        session.Resume();
    }

    /// <summary>The text of <c>break on</c> may have an "if" of its own.</summary>
    [GeneratedRegex(
        @"^(?<command>(break +(?!on )\S+|watch( +\S+){1,2}?)) +if( +|$)(?<condition>.*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Conditional();
}
