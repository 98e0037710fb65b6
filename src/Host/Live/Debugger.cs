using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>The debugger of a live session: its breakpoints, and the ways of moving that end in a stop.</summary>
internal sealed class Debugger(LiveSession session)
{
    /// <summary>A step gives up if no instruction comes within this time.</summary>
    private const Micros LongestStep = 5 * Duration.Minute,
        Stride = 100 * Duration.Millisecond;

    private const string RecordingEnds = "The recording ends";

    private readonly List<Breakpoint> breakpoints = [];
    private Micros left = -1;
    private int numbers;

    public IReadOnlyList<Breakpoint> Breakpoints => breakpoints;

    /// <summary>Why the machine stands where it does, or null while it runs.</summary>
    public string? Reason { get; private set; }

    private TimeTravel Travel => session.Travel;

    public void Add(Breakpoint breakpoint)
    {
        breakpoints.Add(breakpoint with { Number = ++numbers });
        session.Say($"{(breakpoint is Breakpoint.Watch ? "Watchpoint" : "Breakpoint")} {numbers}: {breakpoint.Text}");
        Arm();
    }

    /// <param name="number">Null for all.</param>
    public void Delete(int? number)
    {
        if (
            breakpoints.RemoveAll(breakpoint => (number ?? breakpoint.Number) == breakpoint.Number) == 0
            && number is not null
        )
            throw new InputException($"there is no breakpoint {number}; break lists them");
        Arm();
    }

    /// <summary>The run is about to go on from where it stopped.</summary>
    public void Leave()
    {
        left = Travel.Now;
        Reason = null;
        Arm();
    }

    public async Task Advance(Micros until)
    {
        if (await Travel.Advance(until, Arm) is { } stop)
            Halt(stop.Reason);
        else if (Travel.IsAtRecordedEnd)
            Halt(RecordingEnds);
    }

    public async Task Step(int count)
    {
        session.Pause();
        left = Travel.Now;
        var watcher = Travel.View.BreakpointWatcher;
        watcher.Arm(breakpoints, left, count);
        Hit? stop = null;
        for (
            var limit = Travel.Now + LongestStep;
            stop is null && Travel.Now < limit && !session.IsResting && !Travel.IsAtRecordedEnd;

        )
            stop = await Travel.Advance(Math.Min(limit, Travel.Now + Stride), () =>
                Travel.View.BreakpointWatcher.Arm(breakpoints, left, watcher.StepsLeft)
            );
        Halt(stop?.Reason ?? (Travel.IsAtRecordedEnd ? RecordingEnds : "No instruction is coming"));
    }

    public Task StepBack(int count) =>
        Back(
            [],
            everyInstruction: true,
            count,
            count == 1 ? "there is no earlier instruction" : $"there are not {count} earlier instructions"
        );

    public Task RunBack() =>
        breakpoints.Count > 0
            ? Back(breakpoints, everyInstruction: false, 1, "no breakpoint was reached before this")
            : throw new InputException("there is no breakpoint to run back to; set one with break or watch");

    public async Task GoTo(Micros time)
    {
        await session.Jump(() => Travel.GoTo(Math.Clamp(time, Travel.Earliest, Travel.Latest)));
        Halt(time > Travel.Latest ? "The run has come no further" : "Moved");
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
        Halt("Paused");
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

    /// <summary>Pauses, and says where.</summary>
    public void Halt(string reason)
    {
        session.Pause();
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
        session.Say($"{Reason = reason} at {Duration.Instant(Travel.Now)}\n  {where}");
    }

    private void Arm() => Travel.View.BreakpointWatcher.Arm(breakpoints, left);

    private async Task Back(IReadOnlyList<Breakpoint> stops, bool everyInstruction, int count, string otherwise)
    {
        Hit? found = null;
        await session.Jump(async () =>
            found = await Travel.GoBack(stops, everyInstruction, count, session.Interrupted)
        );
        Halt(
            found is not { } stop ? throw new InputException(otherwise)
            : everyInstruction ? "Stepped back"
            : stop.Reason
        );
    }
}
