namespace BossActors.Host.Engine;

/// <summary>
/// The waits of one priority class on one tape channel, from a request being made to the synchronizer starting it.
/// </summary>
/// <param name="UnservedUs">How long a request has been in the reservation word that is still there, or 0.</param>
internal sealed record WaitFigures(
    string Channel,
    int Class,
    ImmutableArray<string> Programs,
    long Count,
    Micros MeanUs,
    Micros MedianUs,
    Micros P99Us,
    Micros WorstUs,
    Micros UnservedUs
);

/// <summary>The queue of one tape dispatcher, the active request included.</summary>
/// <param name="MeanStayUs">From a request being made to the dispatcher being done with it.</param>
internal sealed record QueueFigures(string Channel, long Served, double MeanLength, int Longest, double MeanStayUs);

/// <summary>
/// Keeps count of how long requests, interrupts and peripherals wait, and remembers the worst of each.
/// </summary>
internal sealed class WaitTally : IRunObserver
{
    public static readonly ImmutableArray<int> TapeChannels = [ChannelNumber.TapeWrite, ChannelNumber.TapeRead];

    private const int WorstKept = 10,
        Peripherals = 3;
    private readonly Simulation simulation;
    private readonly WaitState state;

    // The shortest delay of each kind that is among the worst, so that most are turned away without a search.
    private readonly Micros[] threshold = new Micros[Enum.GetValues<DelayKind>().Length];

    public WaitTally(Simulation simulation, WaitState state)
    {
        (this.simulation, this.state) = (simulation, state);
        if (state.Queues.Count > 0)
            return;
        state.Queues.Add(TapeChannels.Select(_ => new QueueState()));
        state.Classes.Add(
            TapeChannels.SelectMany(channel =>
                Enumerable.Range(0, TapeSide.Slots).Select(slot => new ClassWaits { Channel = channel, Slot = slot })
            )
        );
        state.Serviced.Add(new long[ChannelNumber.Last + 1]);
        state.LastMoved.Add(new long[Peripherals]);
        state.Missed.Add(new long[Peripherals]);
    }

    /// <summary>The longest delays of each kind, with the requests that are still waiting.</summary>
    public IEnumerable<Delay> Worst =>
        state.Worst.Concat(
            TapeChannels.SelectMany(channel =>
                Unserved(channel)
                    .Select(request => new Delay
                    {
                        Kind = DelayKind.Tape,
                        Channel = channel,
                        From = request.Since,
                        To = simulation.Now,
                    })
            )
        );

    public IEnumerable<QueueFigures> Queues =>
        TapeChannels.Zip(state.Queues, (channel, queue) =>
            new QueueFigures(
                NameOf(channel),
                queue.Served,
                (double)AreaOf(channel) / Math.Max(1, simulation.Now),
                queue.Longest,
                (double)queue.Stays / Math.Max(1, queue.Served)
            )
        );

    public IEnumerable<WaitFigures> Classes =>
        state.Classes.Select(Figures).Where(figures => figures.Programs.Length > 0);

    public static string NameOf(int tapeChannel) => tapeChannel == ChannelNumber.TapeRead ? "read" : "write";

    /// <summary>How often the reader, the punch or the printer stood idle in the middle of its work.</summary>
    public long Missed(DeviceId peripheral) => state.Missed[peripheral.Number - DeviceId.TapeUnits];

    public long AreaOf(int channel) =>
        Queue(channel) is var queue ? queue.Area + (queue.Length * (simulation.Now - queue.Since)) : 0;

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
            Measure(channel);
    }

    private void Served(int channel, TapeRequest request, Micros ended)
    {
        Measure(channel);
        var (queue, waits) = (
            Queue(channel),
            state.Classes[((channel - ChannelNumber.TapeWrite) * TapeSide.Slots) + request.Slot]
        );
        (queue.Served, queue.Stays) = (queue.Served + 1, queue.Stays + simulation.Now - request.Since);

        var (wait, account) = (Math.Max(0, request.Started - request.Since), simulation.AccountOf(request.User));
        (waits.Total, waits.Worst) = (waits.Total + wait, Math.Max(waits.Worst, wait));
        Histogram.Add(waits.Buckets, wait);
        if (!waits.Accounts.Contains(account))
            waits.Accounts.Add(account);
        Consider(DelayKind.Tape, channel, request.Since, request.Started);
    }

    private void Serviced(int channel, Micros ended) =>
        Consider(DelayKind.Processor, channel, state.Serviced[channel] = ended, simulation.Now);

    private void Reentered(Resident symbiont, int channel) =>
        Consider(DelayKind.Processor, channel, state.Serviced[channel], simulation.Now);

    private void Entering(Resident symbiont)
    {
        if (simulation.Boss.View.Frames.Count == 1)
            state.Displaced = simulation.Now;
    }

    private void Releasing(int channel)
    {
        if (simulation.Boss.View is { Principal: not null, Frames: [var only] })
            Consider(DelayKind.Principal, only.Channel, state.Displaced, simulation.Now);
    }

    private void Finished(Interrupt interrupt, Word specification)
    {
        var (ticket, devices) = (interrupt.Ticket, simulation.Scenario.Devices);
        if (ticket.Device.Number - DeviceId.TapeUnits is not (>= 0 and < Peripherals and var which))
            return;
        if (interrupt.Indicators.HasFlag(Indicators.Overrun))
            Consider(
                DelayKind.LostCards,
                ticket.Channel,
                Math.Min(state.Serviced[ticket.Channel], ticket.Time - 1),
                ticket.Time
            );
        if (!interrupt.Moved)
            return;

        var allowed =
            ticket.Device == DeviceId.Reader
                ? devices.Reader.Window
                : (ticket.Device == DeviceId.Punch ? devices.Punch.Cycle : devices.Printer.Cycle) / 10;
        if (state.LastMoved[which] > 0 && ticket.Time - state.LastMoved[which] > allowed)
        {
            state.Missed[which]++;
            Consider(DelayKind.MissedCycle, ticket.Channel, state.LastMoved[which], ticket.Time);
        }

        state.LastMoved[which] = interrupt.Time;
    }

    /// <summary>A peripheral that pauses across a type-in or a change of job is not late.</summary>
    private void Typed(TypedLine line)
    {
        if (line.ByOperator)
            Milestone(line.Text);
    }

    private void Milestone(string name)
    {
        for (var which = 0; which < Peripherals; which++)
            state.LastMoved[which] = 0;
        foreach (var channel in TapeChannels)
            Measure(channel);
    }

    private QueueState Queue(int channel) => state.Queues[channel - ChannelNumber.TapeWrite];

    private IEnumerable<TapeRequest> Unserved(int channel) => simulation.Boss.Dispatcher(channel).Reserved;

    private void Measure(int channel)
    {
        var queue = Queue(channel);
        (queue.Area, queue.Since, queue.Length) = (
            AreaOf(channel),
            simulation.Now,
            simulation.Boss.Dispatcher(channel).Length
        );
        queue.Longest = Math.Max(queue.Longest, queue.Length);
    }

    private void Consider(DelayKind kind, int channel, Micros from, Micros to)
    {
        if (to - from > threshold[(int)kind])
            Rank(kind, channel, from, to);
    }

    private void Rank(DelayKind kind, int channel, Micros from, Micros to)
    {
        var same = state.Worst.Where(delay => delay.Kind == kind).ToList();
        if (same.Find(delay => delay.Channel == channel && delay.From == from) is { } earlierPart)
        {
            earlierPart.To = to;
            return;
        }

        if (same.Count == WorstKept && same.MinBy(delay => delay.To - delay.From) is { } least)
        {
            if (to - from <= (threshold[(int)kind] = least.To - least.From))
                return;
            state.Worst.Remove(least);
        }

        state.Worst.Add(
            new Delay
            {
                Kind = kind,
                Channel = channel,
                From = from,
                To = to,
            }
        );
    }

    private WaitFigures Figures(ClassWaits waits)
    {
        var names = simulation.Machine.Ledger.Accounts.Select(Simulation.ProgramName).ToList();
        var (count, left) = (
            waits.Buckets.Sum(),
            Unserved(waits.Channel).FirstOrDefault(request => request.Slot == waits.Slot)
        );
        var accounts = left is null ? waits.Accounts : waits.Accounts.Union([simulation.AccountOf(left.User)]);
        return new(
            NameOf(waits.Channel),
            simulation.Scenario.Boss.ClassOf(waits.Channel, waits.Slot),
            [.. accounts.Select(account => names[account])],
            count,
            waits.Total / Math.Max(1, count),
            Math.Min(waits.Worst, Histogram.Quantile(waits.Buckets, 0.5)),
            Math.Min(waits.Worst, Histogram.Quantile(waits.Buckets, 0.99)),
            waits.Worst,
            left is null ? 0 : simulation.Now - left.Since
        );
    }
}
