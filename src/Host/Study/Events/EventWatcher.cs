using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>
/// Turns what happens within a window into rows. A row is made from the machine's state alone, so it is the same from
/// whichever checkpoint the run was taken up.
/// </summary>
internal sealed class EventWatcher(Window window, Action<StretchPiece> emit) : IStretchWatcher
{
    private const int BatchSize = 4096;

    private readonly List<EventRow> rows = [];
    private Simulation? watched;
    private string running = "";

    private Simulation Simulation => watched ?? throw new InvalidOperationException("The watcher is not attached.");

    public void Attach(Simulation simulation)
    {
        watched = simulation;
        running = simulation.Machine.Ledger.Owner;
        simulation.Events.Requested += Requested;
        simulation.Events.CardAnswered += CardAnswered;
        simulation.Events.Dispatched += Dispatched;
        simulation.Events.Finished += Finished;
        simulation.Events.Acknowledged += Acknowledged;
        simulation.Events.Switched += Switched;
    }

    public StretchPiece Rest() => EventTable.PieceOf(rows);

    private void Requested(int channel, int user, Word specification)
    {
        var request = Row(EventKind.Request, channel, specification) with { Program = NameOf(user) };

        // The punch's and the printer's dispatchers tell of a request just after they have passed it on.
        var passedOn = request with { Kind = EventKind.Dispatch, Program = null };
        var isPassedOn = rows.Count > 0 && rows[^1] == passedOn;
        Add(request, isPassedOn ? rows.Count - 1 : rows.Count);
    }

    /// <summary>
    /// A program asks the reader's dispatcher until it has an answer, so only that last call is a row.
    /// </summary>
    private void CardAnswered()
    {
        var request = Row(EventKind.Request, Simulation.Boss.Reader.Channel);
        Add(request with { Program = running, Device = DeviceId.Reader, Operation = "next card" });
    }

    private void Dispatched(int channel, Word specification)
    {
        var row = Row(EventKind.Dispatch, channel, specification);

        // The dispatcher has just counted it among those that the synchronizer has.
        var inHardware = TapeDispatcherOn(channel) is { } tape ? tape.Issued.Take(Math.Max(1, tape.InHardware)) : [];
        if (inHardware.LastOrDefault(request => request.Function == specification.Bits) is { } served)
        {
            row = row with
            {
                Program = NameOf(served.User),
                Asked = served.Since,
                PriorityClass = Simulation.Scenario.Boss.ClassOf(channel, served.Slot),
                IsDemand = served.Demand,
            };
        }

        Add(row);
    }

    private void Finished(Interrupt interrupt, Word specification)
    {
        var ticket = interrupt.Ticket;
        var row = Row(EventKind.Function, ticket.Channel, specification) with
        {
            Program = TapeUser(ticket.Channel, specification),
            Device = ticket.Device,
            Operation = ticket.Device.Describe(specification),
            Start = ticket.Time,
            End = interrupt.Time,
            Errors = interrupt.Indicators & Indicators.Errors,
        };
        Add(row);
    }

    private void Acknowledged(int channel, Completion completion)
    {
        var specification = new Word(completion.Function);
        var row = Row(EventKind.Interrupt, channel, specification) with
        {
            Program = TapeUser(channel, specification),
            Start = completion.Started,
            End = completion.Ended,
            Errors = (Indicators)completion.Indicators & Indicators.Errors,
        };
        Add(row);
    }

    private void Switched(int account)
    {
        var next = Simulation.Machine.Ledger.Owner;
        Add(new(Simulation.Now, EventKind.Switch, running) { Program = next });
        running = next;
    }

    private EventRow Row(EventKind kind, int channel) => new(Simulation.Now, kind, running) { Channel = channel };

    private EventRow Row(EventKind kind, int channel, Word specification)
    {
        var device = Simulation.Machine.Channels.WiringOf(channel)?.DeviceFor(specification);
        return Row(kind, channel) with
        {
            Device = device,
            Operation = device?.Describe(specification),
            Specification = specification,
        };
    }

    private TapeDispatcher? TapeDispatcherOn(int channel) =>
        channel is ChannelNumber.TapeRead or ChannelNumber.TapeWrite ? Simulation.Boss.Dispatcher(channel) : null;

    private string? TapeUser(int channel, Word specification) =>
        TapeDispatcherOn(channel)?.Issued.FirstOrDefault(request => request.Function == specification.Bits) is { } found
            ? NameOf(found.User)
            : null;

    private string NameOf(int user) =>
        Simulation.ProgramName(Simulation.Machine.Ledger.Accounts.ElementAt(Simulation.AccountOf(user)));

    private void Add(EventRow row) => Add(row, rows.Count);

    private void Add(EventRow row, int position)
    {
        if (row.Time < window.From || row.Time >= window.To)
            return;
        rows.Insert(position, row);

        // The last row stays, since the next may have to go before it.
        if (rows.Count <= BatchSize)
            return;
        emit(EventTable.PieceOf(rows[..BatchSize]));
        rows.RemoveRange(0, BatchSize);
    }
}
