using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>Finds the supervisor's events that a run is to stop at, and describes them.</summary>
internal sealed class EventWatcher(Simulation simulation, Action<Breakpoint, string> found) : IRunObserver
{
    private readonly Boss boss = simulation.Boss;
    private Breakpoint.On[] wanted = [];

    public void Arm(IEnumerable<Breakpoint> breakpoints) => wanted = [.. breakpoints.OfType<Breakpoint.On>()];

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

    private void Notice(SupervisorEvent kind, Func<string> describe)
    {
        foreach (var on in wanted)
        {
            if (on.Event != kind)
                continue;
            var what = describe();
            if (what.Contains(on.Containing, StringComparison.OrdinalIgnoreCase))
                found(on, what);
        }
    }
}
