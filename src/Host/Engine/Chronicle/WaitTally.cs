namespace BossActors.Host.Engine;

/// <summary>
/// Keeps count of how long requests, interrupts and peripherals wait, and remembers the worst of each.
/// </summary>
internal sealed class WaitTally
{
    public static readonly ImmutableArray<int> TapeChannels = [ChannelNumber.TapeWrite, ChannelNumber.TapeRead];

    private const int WorstKept = 10;
    private const int Peripherals = 3;
    private readonly WaitState state;

    // By peripheral, how long it may stand between two cards or lines without having missed a cycle.
    private readonly Micros[] allowed = new Micros[Peripherals];

    // The shortest delay of each kind that is among the worst, so that most are turned away without a search.
    private readonly Micros[] threshold = new Micros[Enum.GetValues<DelayKind>().Length];

    public WaitTally(WaitState state, DeviceSettings devices)
    {
        this.state = state;
        allowed[IndexOf(DeviceId.Reader)] = devices.Reader.Window;
        allowed[IndexOf(DeviceId.Punch)] = devices.Punch.Cycle / 10;
        allowed[IndexOf(DeviceId.Printer)] = devices.Printer.Cycle / 10;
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

    /// <summary>The longest delays of each kind that are over.</summary>
    public IEnumerable<Delay> Worst => state.Worst;

    public IEnumerable<ClassWaits> Classes => state.Classes;

    public static string NameOf(int tapeChannel) => tapeChannel == ChannelNumber.TapeRead ? "read" : "write";

    /// <summary>Numbers the reader, the punch and the printer. Null for any other device.</summary>
    public static int? PeripheralOf(DeviceId device) =>
        IndexOf(device) is >= 0 and < Peripherals and var index ? index : null;

    /// <summary>How often the reader, the punch or the printer stood idle in the middle of its work.</summary>
    public long Missed(DeviceId peripheral) => state.Missed[IndexOf(peripheral)];

    public QueueState Queue(int channel) => state.Queues[channel - ChannelNumber.TapeWrite];

    /// <summary>The length of a tape dispatcher's queue, summed over time.</summary>
    public long AreaOf(int channel, Micros now)
    {
        var queue = Queue(channel);
        return queue.Area + (queue.Length * (now - queue.Since));
    }

    public void Count(in WaitEvent seen)
    {
        var channel = seen.Channel;
        switch (seen.Kind)
        {
            case WaitEventKind.QueueSeen:
                Measure(channel, seen.Now, length: seen.Number);
                break;
            case WaitEventKind.Served:
                CountServed(seen);
                break;
            case WaitEventKind.Serviced:
                state.Serviced[channel] = seen.From;
                Consider(DelayKind.Processor, channel, seen.From, seen.Now);
                break;
            case WaitEventKind.Reentered:
                Consider(DelayKind.Processor, channel, state.Serviced[channel], seen.Now);
                break;
            case WaitEventKind.PrincipalDisplaced:
                state.Displaced = seen.Now;
                break;
            case WaitEventKind.PrincipalRestored:
                Consider(DelayKind.Principal, channel, state.Displaced, seen.Now);
                break;
            case WaitEventKind.Overrun:
                Consider(DelayKind.LostCards, channel, Math.Min(state.Serviced[channel], seen.From - 1), seen.From);
                break;
            case WaitEventKind.Moved:
                CountMove(seen);
                break;
            case WaitEventKind.Break:
                for (var peripheral = 0; peripheral < Peripherals; peripheral++)
                    state.LastMoved[peripheral] = 0;
                break;
        }
    }

    private static int IndexOf(DeviceId peripheral) => peripheral.Number - DeviceId.TapeUnits;

    private void Measure(int channel, Micros now, int length)
    {
        var queue = Queue(channel);
        queue.Area = AreaOf(channel, now);
        queue.Since = now;
        queue.Length = length;
        queue.Longest = Math.Max(queue.Longest, length);
    }

    private void CountServed(in WaitEvent request)
    {
        var queue = Queue(request.Channel);
        queue.Served++;
        queue.Stays += request.Now - request.From;

        var waits = state.Classes[((request.Channel - ChannelNumber.TapeWrite) * TapeSide.Slots) + request.Number];
        var wait = Math.Max(0, request.To - request.From);
        waits.Total += wait;
        waits.Worst = Math.Max(waits.Worst, wait);
        Histogram.Add(waits.Buckets, wait);
        if (!waits.Accounts.Contains(request.Account))
            waits.Accounts.Add(request.Account);
        Consider(DelayKind.Tape, request.Channel, request.From, request.To);
    }

    private void CountMove(in WaitEvent move)
    {
        var peripheral = move.Number;
        var last = state.LastMoved[peripheral];
        if (last > 0 && move.From - last > allowed[peripheral])
        {
            state.Missed[peripheral]++;
            Consider(DelayKind.MissedCycle, move.Channel, last, move.From);
        }

        state.LastMoved[peripheral] = move.To;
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
            threshold[(int)kind] = least.To - least.From;
            if (to - from <= threshold[(int)kind])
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
}
