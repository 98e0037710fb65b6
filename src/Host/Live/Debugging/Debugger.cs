using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>The debugger of a live session: its breakpoints, and the ways of moving that end in a stop.</summary>
internal sealed class Debugger(LiveSession session)
{
    /// <summary>A step gives up if no instruction comes within this time.</summary>
    private const Micros LongestStep = 5 * Duration.Minute,
        Stride = 100 * Duration.Millisecond;

    /// <summary>
    /// A step over or out goes this far at once. Then the clock runs, so that the person can join in.
    /// </summary>
    private const Micros LongestLeap = 10 * Duration.Second;

    private const string RecordingEnds = "The recording ends";

    private readonly List<Breakpoint> breakpoints = [];
    private Goal? goal;
    private Micros left = -1;
    private int numbers;

    public event Action<Hit>? Stopped;

    /// <summary>The clock has been started again.</summary>
    public event Action? Resumed;

    public IReadOnlyList<Breakpoint> Breakpoints => breakpoints;

    /// <summary>Why the machine stands where it does, or null while it runs.</summary>
    public Hit? Stop { get; private set; }

    /// <summary>Whether the run also stops where the scenario's script ends, fails or can go no further.</summary>
    public bool StopsWithScript { get; set; }

    private TimeTravel Travel => session.Travel;

    /// <returns>The breakpoint with its number.</returns>
    public Breakpoint Add(Breakpoint breakpoint)
    {
        breakpoints.Add(breakpoint with { Number = ++numbers });
        Arm();
        return breakpoints[^1];
    }

    /// <returns>How many there were.</returns>
    public int Delete(Predicate<Breakpoint> which)
    {
        var count = breakpoints.RemoveAll(which);
        Arm();
        return count;
    }

    /// <summary>The run is about to go on from where it stopped.</summary>
    public void Leave()
    {
        left = Travel.Now;
        Stop = null;
        Arm();
        Resumed?.Invoke();
    }

    public async Task Advance(Micros until)
    {
        if (await Forward(until) is { } stop)
            Halt(stop);
    }

    public async Task Step(int count) =>
        Halt(await Seek(Goal.Steps(count), LongestStep) ?? Here(StopKind.Step, "No instruction is coming"));

    /// <summary>
    /// Goes on to an instruction, however long that takes, unless something else stops the run first.
    /// </summary>
    public async Task StepTo(Goal wanted)
    {
        if (await Seek(wanted, LongestLeap) is { } stop)
        {
            Halt(stop);
            return;
        }

        // Resuming would pass over an instruction at this very instant, which has not been looked at yet.
        var start = left;
        session.Resume();
        left = start;
        Arm();
    }

    /// <summary>Goes to the first instruction of a program, or of any of the user's own if none is named.</summary>
    public async Task StepToEntry(string? program)
    {
        // With no script, nothing runs until the person has booted the machine.
        if (Travel.Scenario.Script.IsEmpty)
            Halt(Here(StopKind.Entry, "Switched on"));
        else
            await StepTo(Goal.Entry(Travel.Simulation, program));
    }

    public async Task StepBack(int count)
    {
        var otherwise = count == 1 ? "there is no earlier instruction" : $"there are not {count} earlier instructions";
        await StepBack(new([], Goal.AnyInstruction, count), otherwise);
    }

    /// <summary>Goes back to the last instruction that a step to a goal would have ended at.</summary>
    public Task StepBackTo(Goal wanted) =>
        StepBack(new([], wanted, 1), "there is no earlier instruction to step back to");

    /// <returns>False if no breakpoint was reached before this, so that the run stays where it is.</returns>
    public async Task<bool> RunBack()
    {
        // The store that has only just been made is the last one, unless the run has stopped for it already.
        var search = new BackwardSearch(breakpoints, null, 1) { TakesLatestAccess = Stop?.Kind != StopKind.Watchpoint };
        if (breakpoints.Count == 0 || await Back(search) is not { } stop)
            return false;
        Halt(stop);
        return true;
    }

    public async Task GoTo(Micros time)
    {
        await session.Jump(() => Travel.GoTo(Math.Clamp(time, Travel.Earliest, Travel.Latest)));
        Halt(Here(StopKind.Move, time > Travel.Latest ? "The run has come no further" : "Moved"));
    }

    /// <summary>Goes to a time at full speed: forward in a new run, or anywhere in a recorded one.</summary>
    public async Task OpenAt(Micros time)
    {
        if (Travel.IsInThePast)
        {
            await GoTo(time);
            return;
        }

        await session.Jump(async () =>
        {
            while (Travel.Now < time && !session.Interrupted.IsCancellationRequested)
                await Travel.Advance(session.IsResting ? time : Math.Min(time, Travel.Now + Duration.Second), Arm);
        });
        Pause();
    }

    /// <summary>Starts a new run, if this is the past.</summary>
    public async Task Branch()
    {
        if (!Travel.IsInThePast)
            return;
        var parent = Travel.RunId;
        await Travel.Branch();
        left = Travel.Now;
        Arm();
        session.Say(
            $"Run {Travel.RunId} goes on from {Duration.Clock(Travel.Now)} of run {parent}, which stays as it was recorded."
        );
        if (Travel.AboutStore is { } where)
            session.Say(where);
    }

    public void Pause() => Halt(Here(StopKind.Pause, "Paused"));

    private Hit Here(StopKind kind, string reason) => new(Travel.Now, kind, reason);

    /// <summary>Pauses, and says where.</summary>
    private void Halt(Hit stop)
    {
        session.Pause();
        goal = null;
        Stop = stop;
        var simulation = Travel.Simulation;
        var cpu = Travel.Simulation.Machine.Cpu;
        var isIdle =
            cpu.Halted
            || cpu.Waiting
            || cpu.Counter == ExecutiveMap.Work
            || cpu.Counter == ExecutiveMap.SucoSpin
            || cpu.Counter == ExecutiveMap.IdleLoop;
        var where = isIdle
            ? WholeSituation.Describe(simulation.Boss)
            : new Symbols(simulation).Instruction(cpu.Counter);
        if (!isIdle && WholeSituation.KeptBack(simulation.Machine) is { } held)
            where += $"\n  {held}";
        session.Say($"{stop.Reason} at {Duration.Instant(Travel.Now)}\n  {where}");
        Stopped?.Invoke(stop);
    }

    private void Arm() => Travel.View.BreakpointWatcher.Arm(breakpoints, left, goal);

    private async Task<Hit?> Forward(Micros until)
    {
        var script = StopsWithScript ? new ScriptWatch(session) : null;
        var stop = await Travel.Advance(until, Arm) ?? script?.Stop();
        return stop ?? (Travel.IsAtRecordedEnd ? Here(StopKind.EndOfRecording, RecordingEnds) : null);
    }

    /// <summary>
    /// Runs at full speed for a goal. Null if nothing stops it within a time, or before it comes to rest.
    /// </summary>
    private async Task<Hit?> Seek(Goal wanted, Micros longest)
    {
        session.Pause();
        left = Travel.Now;
        goal = wanted;
        Arm();
        var limit = Travel.Now + longest;
        while (Travel.Now < limit && !session.IsResting)
        {
            if (await Forward(Math.Min(limit, Travel.Now + Stride)) is { } stop)
                return stop;
        }

        return null;
    }

    private async Task StepBack(BackwardSearch search, string otherwise)
    {
        var stop = await Back(search) ?? throw new InputException(otherwise);
        Halt(stop with { Reason = "Stepped back" });
    }

    private async Task<Hit?> Back(BackwardSearch search)
    {
        goal = null;
        Hit? found = null;
        await session.Jump(async () => found = await session.Searches.Run(stop => search.Run(Travel, stop)));
        return found;
    }
}
