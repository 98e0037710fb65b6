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

/// <summary>The figures of a paused run's waits: those that are counted, and those that are still going on.</summary>
internal sealed class WaitReport(Simulation simulation, WaitTally tally)
{
    /// <summary>The longest delays of each kind, with the requests that are still waiting.</summary>
    public IEnumerable<Delay> Worst => tally.Worst.Concat(WaitTally.TapeChannels.SelectMany(DelaysGoingOn));

    public IEnumerable<QueueFigures> Queues => WaitTally.TapeChannels.Select(FiguresOfQueue);

    public IEnumerable<WaitFigures> Classes =>
        tally.Classes.Select(FiguresOfClass).Where(figures => figures.Programs.Length > 0);

    /// <inheritdoc cref="WaitTally.Missed"/>
    public long Missed(DeviceId peripheral) => tally.Missed(peripheral);

    private IEnumerable<TapeRequest> Unserved(int channel) => simulation.Boss.Dispatcher(channel).Reserved;

    private IEnumerable<Delay> DelaysGoingOn(int channel) =>
        Unserved(channel)
            .Select(request => new Delay
            {
                Kind = DelayKind.Tape,
                Channel = channel,
                From = request.Since,
                To = simulation.Now,
            });

    private QueueFigures FiguresOfQueue(int channel)
    {
        var queue = tally.Queue(channel);
        return new(
            WaitTally.NameOf(channel),
            queue.Served,
            (double)tally.AreaOf(channel, simulation.Now) / Math.Max(1, simulation.Now),
            queue.Longest,
            (double)queue.Stays / Math.Max(1, queue.Served)
        );
    }

    private WaitFigures FiguresOfClass(ClassWaits waits)
    {
        var names = simulation.Machine.Ledger.Accounts.Select(Simulation.ProgramName).ToList();
        var count = waits.Buckets.Sum();
        var left = Unserved(waits.Channel).FirstOrDefault(request => request.Slot == waits.Slot);
        var accounts = left is null ? waits.Accounts : waits.Accounts.Union([simulation.AccountOf(left.User)]);
        return new(
            WaitTally.NameOf(waits.Channel),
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
