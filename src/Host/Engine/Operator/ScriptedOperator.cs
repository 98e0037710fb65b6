using System.Text;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

/// <summary>
/// Follows the operator's script in simulated time, with the attendant beside it, and carries out the timed lines and
/// what is done by hand. The run ends with the script, unless a person is at the console or a timed line ends it.
/// </summary>
internal sealed class ScriptedOperator : IOperator
{
    private readonly Machine machine;
    private readonly Scenario scenario;
    private readonly OperatorState state;
    private readonly Boss boss;
    private readonly Action<string> checkpoint;
    private readonly Transcript transcript;
    private readonly KeystrokeQueue keystrokes;
    private readonly Attendant attendant;
    private readonly Hands hands;
    private readonly ImmutableArray<Order> script;
    private readonly List<Order.At> timed;
    private readonly bool outlastsScript;

    // Whether the expect in hand is met, kept so that the run loop need not search the transcript.
    private bool met;

    // With no keys to strike, the next time changes only when the operator acts or is told something.
    private Micros? idleUntil;

    /// <param name="checkpoint">Asks for a checkpoint with a name.</param>
    public ScriptedOperator(
        Boss boss,
        Scenario scenario,
        OperatorState saved,
        ChunkSet chunks,
        Action<string> checkpoint
    )
    {
        this.boss = boss;
        this.scenario = scenario;
        this.checkpoint = checkpoint;
        machine = boss.Machine;
        state = saved.Clone();
        transcript = new(state);
        keystrokes = new(machine, state);
        Library = new(machine, scenario, state, chunks);
        attendant = new(machine, state, Library, keystrokes, scenario.HandlingTime);
        hands = new(machine, keystrokes, Library, attendant);

        // With a person at the console, only they can end the run.
        var orders = scenario
            .Script.Where(order =>
                !scenario.Source.ByHand || order is not (Order.End or Order.At { Order: Order.End, Event: null })
            )
            .ToList();
        script = [.. orders.Where(order => order is not Order.At)];
        timed = [.. orders.OfType<Order.At>().OrderBy(at => at.Time)];
        outlastsScript = scenario.Source.ByHand || timed.Exists(at => at.Order is Order.End);
        state.OutsideEvents = Math.Min(state.OutsideEvents, timed.Count(at => at.Time <= machine.Cpu.Now));

        // A rerun may bring another script. It keeps its place only if it starts with all that has been done.
        var done = state.NextCommand + (state.CommandBegun ? 1 : 0);
        if (done > script.Length || script.Take(done).Aggregate(0UL, Fold) != state.ScriptDigest)
        {
            state.NextCommand = 0;
            state.CommandBegun = false;
            state.ScriptDigest = 0;
            state.TakenOver = false;
            state.ScriptFailure = "";
        }
        state.Outcome = Outcome.Running;
        state.Failure = "";
        LookForMatch();
    }

    public TapeLibrary Library { get; }

    public Outcome Outcome => state.Outcome;

    public string Failure => state.Failure;

    public Micros NextTime => keystrokes.IsBusy ? EarliestTime : idleUntil ??= EarliestTime;

    /// <summary>The line that the script has come to, or null if there is no more to follow.</summary>
    public Order? Current => state.NextCommand < script.Length && !state.TakenOver ? script[state.NextCommand] : null;

    /// <summary>Why the script was given up, in a run that goes on without it.</summary>
    public string ScriptFailure => state.ScriptFailure;

    /// <summary>
    /// Whether a run with nobody at the console would have ended by now: the script has been done or has failed, and no
    /// line is still to come. A script that a person has taken over never ends.
    /// </summary>
    public bool ScriptIsOver
    {
        get
        {
            if (state.TakenOver)
                return state.ScriptFailure.Length > 0;
            if (scenario.Script.OfType<Order.At>().FirstOrDefault(IsScriptsEnd) is { } end)
                return machine.Cpu.Now >= end.Time;
            return script.Length > 0 && Current is null && TimedTime == Duration.Never && !IsTyping;
        }
    }

    /// <summary>Whether keys are still to be pressed or struck.</summary>
    public bool IsTyping => keystrokes.IsBusy;

    /// <summary>The timed lines that came from the console.</summary>
    public IEnumerable<Order.At> DoneByHand => timed.Where(at => at.Event is not null);

    /// <summary>The programs on the latest system tape.</summary>
    public ImmutableArray<ProgramFile> Programs =>
        script
            .Take(state.NextCommand)
            .Concat(timed.Take(state.OutsideEvents).Select(at => at.Order))
            .OfType<Order.Assemble>()
            .LastOrDefault()
            ?.Programs
        ?? scenario.Programs;

    private Micros EarliestTime =>
        Math.Min(
            Math.Min(keystrokes.NextTime, attendant.NextTime),
            Math.Min(Math.Min(ScriptTime, TimedTime), outlastsScript ? Duration.Never : scenario.Limit)
        );

    private Micros TimedTime => state.OutsideEvents < timed.Count ? timed[state.OutsideEvents].Time : Duration.Never;

    private bool ScriptGoesFirst => timed[state.OutsideEvents].Order is Order.Timing && ScriptTime <= machine.Cpu.Now;

    private Micros ScriptTime =>
        Current switch
        {
            null => outlastsScript
            || TimedTime != Duration.Never
            || (timed.Count > 0 && keystrokes.NextTime != Duration.Never)
                ? Duration.Never
                : 0,
            _ when !state.CommandBegun => 0,
            Order.Press or Order.Type => keystrokes.IsBusy ? Duration.Never : state.HandsFree,
            Order.Expect when met => 0,
            _ => state.CommandEnds,
        };

    public OperatorState Save(ChunkSet chunks)
    {
        Library.Save(chunks);
        return state.Clone();
    }

    /// <summary>
    /// The earliest time for a new timed line. Part of the present instant may have been simulated, so only what comes
    /// last in an instant can still be added to it. With no overheads not even that can, since the processor itself
    /// does work in no time.
    /// </summary>
    public Micros EarliestTimeFor(Order order) =>
        order is Order.Timing && !machine.IsFreeOfOverheads ? machine.Cpu.Now : machine.Cpu.Now + 1;

    /// <summary>Whether a device is held, once what has been ordered by now is done.</summary>
    public bool Holds(DeviceId device)
    {
        var latest = timed
            .Skip(state.OutsideEvents)
            .Where(at => at.Time <= EarliestTimeFor(at.Order))
            .Select(at => at.Order)
            .OfType<Order.Timing>()
            .LastOrDefault(order => order.Device == device);
        return latest is null ? machine.Schedule.IsHeld(device) : latest is Order.Hold;
    }

    /// <summary>Adds a timed line.</summary>
    public void Schedule(Order.At order)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order.Time, EarliestTimeFor(order.Order));
        timed.Insert(timed.Count(at => at.Time <= order.Time), order);
        idleUntil = null;
    }

    public void Act()
    {
        idleUntil = null;
        var now = machine.Cpu.Now;
        if (keystrokes.NextTime <= now)
            keystrokes.Act();
        else if (attendant.NextTime <= now)
            attendant.Act();
        else if (TimedTime <= now && !ScriptGoesFirst)
            Interject(timed[state.OutsideEvents++]);
        else if (ScriptTime > now)
            Fail($"the limit of {Duration.Describe(scenario.Limit)} of simulated time was reached");
        else if (Current is not { } command)
            EndWithScript();
        else if (!state.CommandBegun)
            Begin(command);
        else
            Finish(command);
    }

    public void Read(TypedLine line)
    {
        idleUntil = null;
        attendant.Read(line);
        if (line.ByOperator)
            return;
        transcript.Add(line.Text);
        LookForMatch();
    }

    public void Receive(Attended attended) => Library.Receive(attended);

    public void NoticeRest()
    {
        if (outlastsScript || TimedTime != Duration.Never)
            return;
        var waitsOnMachine = Current is Order.Expect ? !met : Current is Order.Press or Order.Type && keystrokes.IsBusy;
        if (waitsOnMachine && state.CommandBegun && Math.Min(keystrokes.NextTime, attendant.NextTime) == Duration.Never)
            Fail("the machine came to rest");
    }

    /// <summary>Tasks that wait for each other in a ring end the run, unless a person is at the console.</summary>
    public void NoticeDeadlock()
    {
        if (boss.Tasks is not { HasStarted: true, State: { Deadlock: { Length: > 0 } ring } workload })
            return;
        NoticeFault($"deadlock at {Duration.Instant(machine.Cpu.Now - workload.Start)} of the workload: {ring}");
    }

    /// <summary>Ends the run, or with a person at the console only notes why it has failed.</summary>
    public void NoticeFault(string failure)
    {
        if (scenario.Source.ByHand)
            NoteFailure(failure);
        else
            End(Outcome.Failed, failure);
    }

    private static bool IsScriptsEnd(Order.At at) => at is { Order: Order.End, Event: null };

    private static ulong Fold(ulong digest, Order command) =>
        Digest.Add(digest, Encoding.UTF8.GetBytes(command.Line.Text));

    private void LookForMatch() => met = Current is Order.Expect expect && transcript.Has(expect.Texts);

    private void Begin(Order command)
    {
        var now = machine.Cpu.Now;
        state.CommandBegun = true;
        state.CommandEnds = now;
        state.ScriptDigest = Fold(state.ScriptDigest, command);
        Do(command);
    }

    private void Interject(Order.At at)
    {
        var order = at.Order;
        if (order is Order.Press press && (machine.Cpu.Halted || press.Keys.Contains(PanelKey.Clear)))
            keystrokes.GiveUpTyping();
        if (order is Order.Deliver deliver)
        {
            machine.Schedule.Deliver(deliver.Device, at.Time);
        }
        else if (order is not Order.Fetch fetch)
        {
            Do(order);
        }
        else if (Library.Has(fetch.Sticker))
        {
            attendant.Fetch(fetch.Unit, fetch.Sticker);
        }
        else
        {
            Fail($"no reel has the sticker {fetch.Sticker}", order);
        }
    }

    private void Do(Order command)
    {
        var now = machine.Cpu.Now;
        switch (command)
        {
            case Order.Expect expect:
                state.CommandEnds = now + expect.Within ?? Duration.Never;
                LookForMatch();
                break;
            case Order.Wait wait:
                state.CommandEnds += wait.Time;
                break;
            case Order.Checkpoint named:
                checkpoint(named.Name);
                break;
            case Order.TakeOver:
                state.TakenOver = true;
                break;
            case Order.End:
                End(state.ScriptFailure.Length > 0 ? Outcome.Failed : Outcome.Done, state.ScriptFailure);
                break;
            default:
                hands.Do(command);
                break;
        }
    }

    private void Finish(Order command)
    {
        switch (command)
        {
            case Order.Expect when !met:
                Fail("the time ran out");
                return;
            case Order.Expect expect:
                transcript.ReadPast(expect.Texts);
                break;
            case Order.Fetch fetch:
                var mounted = Library.Fetch(fetch.Unit, fetch.Sticker);
                if (mounted == false)
                    Fail($"no reel has the sticker {fetch.Sticker}");
                state.CommandEnds = machine.Cpu.Now + (2 * Agenda.HandlingLatency);
                if (mounted != true)
                    return;
                attendant.StandAside(new(fetch.Unit));
                break;
        }

        state.NextCommand = state.NextCommand + 1;
        state.CommandBegun = false;
        if (Current is null)
            PauseForPerson();
    }

    private void NoteFailure(string failure)
    {
        state.ScriptFailure = failure;
        PauseForPerson();
    }

    /// <summary>Lets a debugger stop at this very instant. A pause makes no difference to the run.</summary>
    private void PauseForPerson()
    {
        if (scenario.Source.ByHand)
            machine.Pause();
    }

    private void Fail(string cause, Order? during = null)
    {
        var line = (during ?? Current ?? timed.ElementAtOrDefault(state.OutsideEvents))?.Line;
        var failure =
            $"{line?.Place}: {cause} at {Duration.Clock(machine.Cpu.Now)}, during '{line?.Text}': {WholeSituation.Describe(boss)}";
        if (outlastsScript)
        {
            state.TakenOver = true;
            NoteFailure(failure);
        }
        else
            End(Outcome.Failed, failure);
    }

    /// <summary>The default script ends at any WHATS NEXT, also at one that follows a refusal.</summary>
    private void EndWithScript()
    {
        if (scenario.HasDefaultScript && boss.View.LastRefusal is { } refusal)
            End(Outcome.Failed, $"a program was not run, because {refusal.Explanation}");
        else
            End(Outcome.Done, "");
    }

    private void End(Outcome outcome, string failure)
    {
        state.Outcome = outcome;
        state.Failure = failure;
        machine.Pause();
    }
}
