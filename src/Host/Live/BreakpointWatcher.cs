using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>An instant at which a breakpoint or a step stops a run, and why.</summary>
internal readonly record struct Hit(Micros Time, string Reason);

/// <summary>
/// Watches one simulation for breakpoints. It only ever pauses it, which makes no difference to a run.
/// </summary>
internal sealed class BreakpointWatcher(Simulation simulation) : IRunObserver
{
    private readonly Boss boss = simulation.Boss;
    private Breakpoint.At[] places = [];
    private Breakpoint.Watch[] watches = [];
    private Breakpoint.On[] events = [];
    private Word?[] values = [];
    private Action<Hit>? collect;
    private string? reason;
    private Micros after;
    private int steps;

    public int StepsLeft => steps;

    /// <param name="after">
    /// Nothing stops the run up to this instant, so that it can leave the place where it stopped last.
    /// </param>
    /// <param name="steps">If not 0, it also stops at this instruction from now, and every later one.</param>
    /// <param name="collect">Takes each stop before an instruction, in place of the pause.</param>
    public void Arm(IReadOnlyList<Breakpoint> breakpoints, Micros after, int steps = 0, Action<Hit>? collect = null)
    {
        places = [.. breakpoints.OfType<Breakpoint.At>()];
        watches = [.. breakpoints.OfType<Breakpoint.Watch>()];
        events = [.. breakpoints.OfType<Breakpoint.On>()];
        this.after = after;
        this.steps = steps;
        this.collect = collect;
        reason = null;
        values = [.. watches.Select(ValueOf)];
        simulation.Events.Executing -= Inspect;
        if (steps > 0 || places.Length + watches.Length > 0)
            simulation.Events.Executing += Inspect;
    }

    /// <summary>Why the simulation has just paused, or null if it was not for this watcher.</summary>
    public Hit? TakeHit()
    {
        var why = reason ?? Change();
        reason = null;
        return why is null ? null : new(simulation.Now, why);
    }

    private void Inspect()
    {
        if (simulation.Now <= after || (Change() ?? Arrival() ?? Step()) is not { } why)
            return;
        if (collect is not null)
        {
            collect(new(simulation.Now, why));
            return;
        }

        reason = why;
        simulation.Events.PauseBeforeInstruction();
    }

    public void Attach(Simulation watched)
    {
        watched.Events.Finished += Finished;
        watched.Events.Typed += Typed;
        watched.Events.Milestone += Milestone;
        watched.Events.Requested += Requested;
        watched.Events.Chose += Chose;
        watched.Events.Serviced += Serviced;
        watched.Events.Reentered += Reentered;
        watched.Events.Releasing += Releasing;
    }

    private void Milestone(string name) => Notice(SupervisorEvent.Job, () => name);

    private void Typed(TypedLine line)
    {
        if (line is { ByOperator: false, Text.Length: > 0 })
            Notice(SupervisorEvent.Message, () => line.Text);
    }

    private void Requested(int channel, int user, Word specification) =>
        Notice(SupervisorEvent.Request, () =>
            $"{boss.ProgramOf(user)?.Name ?? "BOSS"} asks the {NameOf(channel)} dispatcher for function {specification.ToString().Trim()}"
        );

    private void Chose(int channel, ReadOnlySpan<Reservation> waiting, Reservation chosen)
    {
        var count = waiting.Length;
        Notice(SupervisorEvent.Dispatch, () =>
            $"the {NameOf(channel)} dispatcher chooses class {chosen.PriorityClass} for unit {chosen.Unit}, of {count} waiting"
        );
    }

    private void Serviced(int channel, Micros ended) =>
        Notice(SupervisorEvent.Interrupt, () => $"the {NameOf(channel)} interrupt is taken");

    private void Reentered(Resident symbiont, int channel) =>
        Notice(SupervisorEvent.Reentry, () => $"{symbiont.Name} is re-entered");

    private void Releasing(int channel) =>
        Notice(SupervisorEvent.Release, () => $"{boss.Releases.Running?.Name} releases");

    private void Finished(Interrupt interrupt, Word specification)
    {
        if ((interrupt.Indicators & Indicators.Errors) is not 0 and var errors)
            Notice(SupervisorEvent.Error, () => $"{interrupt.Ticket.Device.Name} reports {errors}");
    }

    private string NameOf(int channel) => Delays.ChannelName(channel, simulation.Scenario);

    private Word? ValueOf(Breakpoint.Watch watch) => watch.Location.In(boss) is { } address ? boss.Core[address] : null;

    private void Notice(SupervisorEvent kind, Func<string> describe)
    {
        foreach (var on in events)
        {
            if (
                on.Event != kind
                || simulation.Now <= after
                || describe() is var what && !what.Contains(on.Containing, StringComparison.OrdinalIgnoreCase)
            )
                continue;
            reason ??= $"Breakpoint {on.Number}: {what}";
            simulation.Machine.Pause();
        }
    }

    private string? Step()
    {
        if (steps <= 1)
            return steps == 1 ? "Stepped" : null;
        steps--;
        return null;
    }

    private string? Arrival()
    {
        if (places.Length == 0)
            return null;

        // The supervisor's routines have no instructions of their own, so a run stops at the call instead.
        var instruction = new Instruction(boss.Core[boss.Cpu.Counter]);
        var called = InstructionSet.Decode(instruction) is { Mnemonic: Mnemonic.SLJ } call
            ? Access.Of(instruction, call, boss.Cpu, boss.Core)?.First
            : null;
        foreach (var place in places)
        {
            if (place.Location.In(boss) is { } address && (address == boss.Cpu.Counter || address == called))
                return $"Breakpoint {place.Number}";
        }

        return null;
    }

    private string? Change()
    {
        string? change = null;
        for (var i = 0; i < watches.Length; i++)
        {
            var was = values[i];
            var now = values[i] = ValueOf(watches[i]);
            if (was is not null && now is not null && was != now)
                change ??=
                    $"Watchpoint {watches[i].Number}: the word changed from {$"{was}".Trim()} to {$"{now}".Trim()}";
        }

        return change;
    }
}
