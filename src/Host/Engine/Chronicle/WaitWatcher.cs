namespace BossActors.Host.Engine;

/// <summary>Sees the events that bear on waits, and tells the clerk of each with the state of that moment.</summary>
internal sealed class WaitWatcher(Simulation simulation, Clerk clerk) : IRunObserver
{
    public void Attach(Simulation watched)
    {
        watched.Events.Finished += Finished;
        watched.Events.Typed += Typed;
        watched.Events.Milestone += Milestone;
        watched.Events.Requested += Requested;
        watched.Events.Serviced += Serviced;
        watched.Events.Served += Served;
        watched.Events.Reentered += Reentered;
        watched.Events.Entering += Entering;
        watched.Events.Releasing += Releasing;
    }

    private void Requested(int channel, int user, Word specification)
    {
        if (channel is ChannelNumber.TapeRead or ChannelNumber.TapeWrite)
            SeeQueue(channel);
    }

    private void Served(int channel, TapeRequest request, Micros ended)
    {
        SeeQueue(channel);
        clerk.Count(
            new(WaitEventKind.Served, simulation.Now, channel)
            {
                From = request.Since,
                To = request.Started,
                Number = request.Slot,
                Account = simulation.AccountOf(request.User),
            }
        );
    }

    private void Serviced(int channel, Micros ended) =>
        clerk.Count(new(WaitEventKind.Serviced, simulation.Now, channel) { From = ended });

    private void Reentered(Resident symbiont, int channel) =>
        clerk.Count(new(WaitEventKind.Reentered, simulation.Now, channel));

    private void Entering(Resident symbiont)
    {
        if (simulation.Boss.View.Frames.Count == 1)
            clerk.Count(new(WaitEventKind.PrincipalDisplaced, simulation.Now));
    }

    private void Releasing(int channel)
    {
        if (simulation.Boss.View is { Principal: not null, Frames: [var only] })
            clerk.Count(new(WaitEventKind.PrincipalRestored, simulation.Now, only.Channel));
    }

    private void Finished(Interrupt interrupt, Word specification)
    {
        var ticket = interrupt.Ticket;
        if (WaitTally.PeripheralOf(ticket.Device) is not { } peripheral)
            return;
        if (interrupt.Indicators.Has(Indicators.Overrun))
            clerk.Count(new(WaitEventKind.Overrun, simulation.Now, ticket.Channel) { From = ticket.Time });
        if (!interrupt.Moved)
            return;
        clerk.Count(
            new(WaitEventKind.Moved, simulation.Now, ticket.Channel)
            {
                From = ticket.Time,
                To = interrupt.Time,
                Number = peripheral,
            }
        );
    }

    private void Typed(TypedLine line)
    {
        if (line.ByOperator)
            Milestone(line.Text);
    }

    private void Milestone(string name)
    {
        clerk.Count(new(WaitEventKind.Break, simulation.Now));
        foreach (var channel in WaitTally.TapeChannels)
            SeeQueue(channel);
    }

    private void SeeQueue(int channel)
    {
        var length = simulation.Boss.Dispatcher(channel).Length;
        clerk.Count(new(WaitEventKind.QueueSeen, simulation.Now, channel) { Number = length });
    }
}
