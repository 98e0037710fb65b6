using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>
/// Watches one simulation for breakpoints. It only ever pauses it, which makes no difference to a run.
/// </summary>
internal sealed class BreakpointWatcher : IRunObserver
{
    private readonly Simulation simulation;
    private readonly Boss boss;
    private readonly EventWatcher events;
    private readonly AccessWatcher accesses;

    // Stops for what has just been done, as against those before an instruction.
    private readonly List<Hit> passed = [];
    private Breakpoint.At[] places = [];
    private Goal? goal;
    private Action<Hit>? collect;
    private Hit? hit;
    private Micros after;

    // How things stood when the machine could last have paused.
    private Micros boundary;
    private Address counter;
    private int passedBefore;
    private bool accessTookNoTime;

    public BreakpointWatcher(Simulation simulation)
    {
        this.simulation = simulation;
        boss = simulation.Boss;
        events = new(simulation, (on, what) => NoteEvent(HitOf(on, $"{on.Title}: {what}")));
        accesses = new(simulation, (watch, what) =>
            passed.Add(HitOf(watch, $"{watch.Title}: {what}") with { Kind = StopKind.Watchpoint })
        );
    }

    private Micros Now => simulation.Now;

    /// <summary>Whether going to this time would end at another point of it than the last access did.</summary>
    private bool InstantGoesOn => accessTookNoTime || simulation.Machine.IsFreeOfOverheads;

    public void Attach(Simulation watched)
    {
        watched.Watch(events);
        watched.Events.Milestone += Milestone;
    }

    /// <param name="after">
    /// Nothing stops the run up to this instant, so that it can leave the place where it stopped last.
    /// </param>
    /// <param name="goal">The instruction at which a step ends, if one is being made.</param>
    /// <param name="collect">Takes each stop that needs no pause, in place of one.</param>
    public void Arm(IReadOnlyList<Breakpoint> breakpoints, Micros after, Goal? goal = null, Action<Hit>? collect = null)
    {
        places = [.. breakpoints.OfType<Breakpoint.At>()];
        events.Arm(breakpoints);
        accesses.Arm(breakpoints);
        this.after = after;
        this.goal = goal;
        this.collect = collect;
        hit = null;
        boundary = Now;
        counter = boss.Cpu.Counter;
        simulation.Events.Executing -= Inspect;
        simulation.Events.Advanced -= Advanced;
        simulation.Events.Stepping -= NoteFreeCall;
        if (places.Length > 0 && simulation.Machine.IsFreeOfOverheads)
            simulation.Events.Stepping += NoteFreeCall;
        if (goal is null && places.Length == 0 && !accesses.IsArmed)
            return;
        simulation.Events.Executing += Inspect;
        simulation.Events.Advanced += Advanced;
    }

    /// <summary>Runs towards a time, and returns the stop that came first, if one did.</summary>
    /// <param name="runUntil">Runs the simulation to a time or a pause.</param>
    public async Task<Hit?> Run(Micros until, Func<Micros, Task> runUntil)
    {
        await runUntil(until);

        // A stop is found again by its time alone, so it must stand where going to that time would: after the access.
        if (passed.Count > 0 && InstantGoesOn)
            await runUntil(accessTookNoTime ? Now + 1 : Now);
        var found = passed.Count > 0 ? TakePassed() : hit;
        hit = null;
        return found is null ? null : found with { Time = Now };
    }

    private Hit HitOf(Breakpoint breakpoint, string reason) =>
        new(Now, StopKind.Breakpoint, reason) { Numbers = [breakpoint.Number] };

    private Hit TakePassed()
    {
        var found = new Hit(Now, passed[0].Kind, string.Join('\n', passed.Select(each => each.Reason)))
        {
            Numbers = [.. passed.SelectMany(each => each.Numbers).Distinct()],
        };
        passed.Clear();
        passedBefore = 0;
        return found;
    }

    private void Inspect()
    {
        if (Now <= after || (Arrival() ?? GoalReached()) is not { } found)
            return;
        if (collect is not null)
        {
            collect(found);
            return;
        }

        hit = found;
        simulation.Events.PauseBeforeInstruction();
    }

    /// <summary>With no overheads a task's calls take no time, and no pause can come before one.</summary>
    private void NoteFreeCall()
    {
        if (simulation.Machine.TaskPath.IsAtFreeCall && Arrival() is { } found)
            passed.Add(found with { Reason = $"{found.Reason}, just after its call, which took no time" });
    }

    private void Advanced()
    {
        accesses.Settle();
        if (passed.Count > passedBefore)
            StopAfterAccess(isFirst: passedBefore == 0);
        passedBefore = passed.Count;

        // The machine waits in a program's J $ without carrying it out, so the stop comes on getting there.
        var cpu = boss.Cpu;
        var hasMoved = cpu.Counter != counter;
        if (hasMoved && simulation.Machine.Interpreter.InStopLoop && IsInProgram(cpu.Counter))
            Inspect();
        boundary = Now;
        counter = cpu.Counter;
    }

    private bool IsInProgram(Address address) => boss.View.InCore.Any(resident => resident.Holds(address));

    private void Milestone(string name)
    {
        if (collect is null && goal?.Program is { } program && name == $"end-{program}")
            NoteEvent(new(Now, StopKind.Step, $"{program} has ended"));
    }

    private void NoteEvent(Hit found)
    {
        if (Now <= after)
            return;
        hit ??= found;
        simulation.Machine.Pause();
    }

    private void StopAfterAccess(bool isFirst)
    {
        accessTookNoTime = Now == boundary;
        if (collect is not null && isFirst && !InstantGoesOn)
            collect(TakePassed());
        else
            simulation.Machine.Pause();
    }

    private Hit? GoalReached() => goal?.IsReached(simulation) == true ? new(Now, goal.Kind, goal.Reason) : null;

    private Hit? Arrival()
    {
        if (places.Length == 0)
            return null;

        // The supervisor's routines have no instructions of their own, so a run stops at the call instead.
        var at = boss.Cpu.Counter;
        var instruction = new Instruction(boss.Core[at]);
        var called = InstructionSet.Decode(instruction) is { Mnemonic: Mnemonic.SLJ } call
            ? Access.Of(instruction, call, boss.Cpu, boss.Core)?.First
            : null;
        foreach (var place in places)
        {
            if (place.Location.In(boss) is not { } address || (address != at && address != called))
                continue;
            if ((place.Instruction ?? instruction.Word) == instruction.Word && place.Applies(boss))
                return HitOf(place, place.Title);
        }

        return null;
    }
}
