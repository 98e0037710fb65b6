using BossActors.Host.Engine;

namespace BossActors.Host;

/// <summary>Passes a simulation's events on to a user's observer, in their public form.</summary>
internal sealed class ObserverAdapter(RunObserver observer) : IRunObserver
{
    public void Attach(Simulation simulation)
    {
        var events = simulation.Events;
        events.Typed += Pass;
        events.Finished += Pass;
        events.Requested += (channel, user, specification) => PassRequest(simulation, channel, user, specification);
        events.Switched += _ =>
            observer.OnProcessorSwitched(new() { Time = Now(simulation), Program = simulation.Machine.Ledger.Owner });
        events.Milestone += name => observer.OnMilestonePassed(new() { Time = Now(simulation), Name = name });
    }

    private static TimeSpan Now(Simulation simulation) => TimeSpan.FromMicroseconds(simulation.Now);

    private void Pass(TypedLine line)
    {
        if (line.Text.Length == 0)
            return;
        observer.OnLineTyped(
            new()
            {
                Time = TimeSpan.FromMicroseconds(line.Time),
                Text = line.Text,
                ByOperator = line.ByOperator,
            }
        );
    }

    private void Pass(Interrupt interrupt, Word specification)
    {
        var ticket = interrupt.Ticket;
        if (ticket.Device == DeviceId.Typewriter)
            return;
        observer.OnFunctionEnded(
            new()
            {
                Time = TimeSpan.FromMicroseconds(interrupt.Time),
                Duration = TimeSpan.FromMicroseconds(interrupt.Time - ticket.Time),
                Device = ticket.Device.Name,
                Function = ticket.Device.Describe(specification),
                Failed = (interrupt.Indicators & Indicators.Errors) != 0,
            }
        );
    }

    private void PassRequest(Simulation simulation, int channel, int user, Word specification)
    {
        if (simulation.Machine.Channels.WiringOf(channel) is not { } wire)
            return;
        var device = wire.DeviceFor(specification);
        observer.OnFunctionRequested(
            new()
            {
                Time = Now(simulation),
                Program = simulation.Boss.ProgramOf(user)?.Name ?? "BOSS",
                Device = device.Name,
                Function = device.Describe(specification),
            }
        );
    }
}
