using System.Text.RegularExpressions;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Live;

/// <summary>What the operator can do next, with the lines that do it.</summary>
internal sealed record Hint(string Text, params ImmutableArray<string> Lines);

/// <summary>
/// Works out a hint: from the scenario's own script while the operator keeps to it, and otherwise from what the machine
/// waits for.
/// </summary>
internal static partial class Hints
{
    private const int MostLines = 4,
        RecentLines = 200;
    private const string HandsBusy = "Your hands are at the keys.";

    public static Hint For(LiveSession session)
    {
        var travel = session.Travel;
        if (travel.IsAtRecordedEnd)
            return new(
                "The recording ends here. Go back through it, or go on from here as a new run.",
                "goto start",
                "branch"
            );
        if (travel.IsInThePast)
            return new(
                "This is the past. Anything that you do here starts a new run, and the old one stays recorded.",
                session.IsRunning ? "pause" : "continue",
                "goto end",
                "branch"
            );
        var keptBack = travel.Simulation.Machine.Schedule.KeptBack.Where(travel.Simulation.Operator.Holds).ToList();
        if (keptBack is [var held, ..])
            return new($"An interrupt of {held.Name} is being held.", $"deliver {held.Name}");
        if (!session.IsRunning)
            return new("The clock is stopped.", "continue", "step", "step back");
        if (session.Awaited is { IsMet: null } or { Must: true })
            return new($"Waiting at '{session.Awaited.Line}'.", "cancel");
        if (travel.Simulation.Operator.Current is { } line)
            return new(
                $"The scenario's script is at '{line.Line.Text}'. You can act beside it, or take over.",
                "takeover"
            );
        if (session is { IsPiped: false, LinesWaiting: > 0 })
            return new($"Your hands are at the keys. Lines waiting their turn: {session.LinesWaiting:N0}.", "cancel");
        if (session.Awaited is not null || travel.Simulation.Operator.IsTyping)
            return new(HandsBusy);

        var boss = travel.Simulation.Boss;
        var typed = travel.Logbook.Lines;
        if (boss.Machine.Console.IsLoading)
            return new("LOAD is reading the first block of the system tape.");
        if (boss.Cpu.Halted)
            return Halted(travel.Scenario, boss);
        if (boss.Machine.Ledger.IsHalted)
            return new(
                "The processor is running with no BOSS in core, because LOAD has not read it. Boot again.",
                "press CLEAR REWIND LOAD RUN"
            );
        if (boss.View.KeyboardIsOpen)
            return new("The keyboard is open. Enter a message, or give it up.", "press RELEASE");
        if (boss.Machine.Console.LineIsEcho)
            return new(HandsBusy);
        if (boss.TopFrame is { Kind: FrameKind.StopLoop } stop)
            return new($"The executive is in its stop loop after '{stop.Reason}'.", "type GO", "registers");
        if (travel.Scenario.HandlingTime is null && Mounting(travel) is { } mounting)
            return mounting;
        if (boss.Typing.IsBusy)
            return new("BOSS is typing.");
        return FromGuide(session.Guide, typed, session.IsResting) ?? FromMachine(travel.Simulation, typed);
    }

    private static Hint Halted(Scenario scenario, Boss boss)
    {
        PanelKey[] boot = [PanelKey.Clear, PanelKey.Rewind, PanelKey.Load, PanelKey.Run];
        var pressed = scenario
            .Script.OfType<Order.At>()
            .Select(at => at.Order)
            .OfType<Order.Press>()
            .SelectMany(press => press.Keys)
            .ToList();
        var sinceClear = pressed.LastIndexOf(PanelKey.Clear) is >= 0 and var clear ? pressed[clear..] : [];
        if (boss.Cpu.Instructions > 0 && sinceClear.Contains(PanelKey.Run))
            return new("The processor has halted.", "press RUN", "press CLEAR REWIND LOAD RUN");
        var rest = boot.SkipWhile(key => key != PanelKey.Run && sinceClear.Contains(key))
            .Select(key => key.ToString().ToUpperInvariant());
        return new(
            "Boot the machine: CLEAR resets it, REWIND and LOAD read BOSS from the system tape, and RUN starts it.",
            $"press {string.Join(' ', rest)}"
        );
    }

    private static Hint? Mounting(TimeTravel travel)
    {
        var requests = Enumerable.Range(0, DeviceId.TapeUnits).Select(unit => MountRequest.Unanswered(travel, unit));
        var lines = requests.Select(request => request?.Line).OfType<string>().Take(MostLines).ToList();
        return lines.Count > 0
            ? new("BOSS has asked for a change of reels, and there is no attendant.", [.. lines])
            : null;
    }

    /// <summary>Walks the script along the typewriter's paper, as far as the two agree.</summary>
    private static Hint? FromGuide(ImmutableArray<Order> guide, IReadOnlyList<TypedLine> typed, bool isResting)
    {
        var transcript = new Transcript(new());
        var read = 0;
        var typeIns = new Queue<string>(
            typed.Where(line => line.ByOperator).Select(line => TypedText.Normalize(line.Text))
        );
        foreach (var order in guide)
        {
            if (order is Order.Type type)
            {
                if (!typeIns.TryDequeue(out var text))
                    return new($"Next in this scenario: {Meaning(TypedText.Normalize(type.Text))}", order.Line.Text);
                if (text != TypedText.Normalize(type.Text))
                    return null;
            }
            else if (order is Order.Expect expect)
            {
                for (; read < typed.Count && !transcript.Has(expect.Texts); read++)
                    transcript.Add(typed[read].ByOperator ? "" : typed[read].Text);
                if (!transcript.Has(expect.Texts))
                    return isResting
                        ? null
                        : new(
                            $"The machine is at work. Wait for {string.Join(" and ", expect.Texts)}, or raise the speed."
                        );
                transcript.ReadPast(expect.Texts);
            }
        }

        return null;
    }

    private static string Meaning(string typeIn) =>
        typeIn.Split(' ') switch
        {
            ["RS", "KILL", _, "CALL", var name, "2"] => $"call {name} as the principal program.",
            ["RS", "KILL", _, "CALL", var name, var channel] => $"call the symbiont {name} on channel {channel}.",
            ["RS", var entry] when char.IsAsciiDigit(entry[0]) => $"give the symbiont file entry {entry} for its tape.",
            [['S', .. var channel], "GO"] => $"start the symbiont on channel {channel}.",
            ["GO"] => "let the programs go on.",
            _ => "type this message.",
        };

    private static Hint FromMachine(Simulation simulation, IReadOnlyList<TypedLine> typed)
    {
        var boss = simulation.Boss;
        var waiting = Waiting(boss, typed).ToList();
        return boss.Runner.Prompt switch
        {
            Prompt.WhatsNext when waiting.Count > 0 => new(
                "SUCO holds the symbionts until you call a program or type GO.",
                [.. Calls(simulation).Prepend("type GO").Take(MostLines)]
            ),
            Prompt.WhatsNext when Calls(simulation).Take(MostLines).ToList() is [_, ..] calls => new(
                "SUCO asks what is next. Call a principal program on channel 2, or a symbiont on its device's channel.",
                [.. calls]
            ),
            Prompt.WhatsNext => new(
                "SUCO asks what is next, and the system tape has no principal program. Assemble one, or start with an example."
            ),
            Prompt.Definition => new("The symbiont needs the number of the file entry that has its tape.", "type RS 2"),
            Prompt.Shortage => new("SUCO is short of core. Kill a program with RS KILL, and then type GO.", "type GO"),
            not null => new($"SUCO waits for GO after '{boss.View.PromptSubject}'.", "type GO"),
            _ when waiting.Count > 0 => new(
                "A symbiont waits for you. Give it its deck or tape and start it, or end it.",
                [.. waiting.Take(MostLines)]
            ),
            _ => new(
                Situation.Describe(boss) is var text ? $"{char.ToUpperInvariant(text[0])}{text[1..]}." : "",
                boss.Runner.IsBusy ? [] : [.. Calls(simulation).Take(MostLines)]
            ),
        };
    }

    /// <summary>What to do about each standard symbiont whose last message has not been answered.</summary>
    private static IEnumerable<string> Waiting(Boss boss, IReadOnlyList<TypedLine> typed) =>
        boss.View.Symbionts.SelectMany<Resident, string>(symbiont =>
        {
            // The tasks' program takes no type-ins.
            if (boss.Tasks is { HasStarted: true } tasks && symbiont == tasks.Program)
                return [];
            var go = $"S{symbiont.Channel} GO";
            var last = typed
                .TakeLast(RecentLines)
                .LastOrDefault(line =>
                    line.Text == go
                    || line.Text.StartsWith($"{symbiont.Channel:00} {symbiont.Name} ", StringComparison.Ordinal)
                );
            return last is null ? (boss.Runner.Prompt is null ? [] : [$"type {go}"])
                : Check().Match(last.Text) is { Success: true } check
                    ? [$"ready {check.Groups[1].Value.ToLowerInvariant()}", $"type {go}"]
                : last.ByOperator ? []
                : last.Text.Contains(" DONE", StringComparison.Ordinal)
                    ? [$"type RS KILL {symbiont.Channel} CALL 0", $"type {go}"]
                : [$"type {go}"];
        });

    /// <summary>The calls that SUCO would take, with the user's own programs first.</summary>
    private static IEnumerable<string> Calls(Simulation simulation)
    {
        var boss = simulation.Boss.View;
        var installation = simulation.Scenario.Installation;
        (Dispatchers Device, int Channel)[] devices =
        [
            (Dispatchers.Reader, installation.ReaderChannel),
            (Dispatchers.Punch, installation.PunchChannel),
            (Dispatchers.Printer, installation.PrinterChannel),
        ];
        return simulation
            .Operator.Programs.OrderBy(IsStandard)
            .ThenBy(program => program.Preamble.IsSymbiont)
            .Select(program => (program.Name, Channel: ChannelFor(program)))
            .Where(call => call.Channel == User.Principal ? boss.Principal is null : MayStart(call.Name, call.Channel))
            .Select(call => $"type RS KILL 0 CALL {call.Name} {call.Channel}");

        static bool IsStandard(ProgramFile program) =>
            ProgramFile.StandardSymbionts().Any(standard => standard.Name == program.Place.File);

        bool MayStart(string name, int channel) =>
            channel > 0 && boss.HasDumpTape && IsFree(channel) && boss.Symbionts.All(other => other.Name != name);

        bool IsFree(int channel) => boss.Symbionts.All(symbiont => symbiont.Channel != channel);

        // A symbiont goes on its device's channel or, with none, on a channel that no device has.
        int ChannelFor(ProgramFile program)
        {
            if (!program.Preamble.IsSymbiont)
                return User.Principal;
            var own = devices.Where(each => program.Preamble.Needs.HasFlag(each.Device)).Select(each => each.Channel);
            var spare = Enumerable
                .Range(0, ChannelNumber.Last + 1)
                .Skip(ChannelNumber.FirstGeneralPurpose)
                .Except(devices.Select(each => each.Channel));
            return own.Concat(spare.Where(IsFree)).FirstOrDefault();
        }
    }

    [GeneratedRegex(" CHECK (READER|PUNCH|PRINTER)$")]
    private static partial Regex Check();
}
