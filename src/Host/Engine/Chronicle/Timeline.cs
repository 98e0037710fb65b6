namespace BossActors.Host.Engine;

/// <summary>A stretch of the processor's time, in one account.</summary>
/// <param name="Work">What a dispatcher was doing.</param>
/// <param name="During">
/// The account of the program that had the processor, which differs for a routine or a transfer.
/// </param>
/// <param name="Polled">How much of it went on calls that only said "not yet".</param>
internal readonly record struct Slice(
    Micros Start,
    Micros End,
    int Account,
    int During,
    DispatcherWork? Work = null,
    Micros Polled = 0
);

/// <summary>
/// One function, from the request for it to the re-entry that it caused. What is outside the window, or does not apply,
/// is null.
/// </summary>
internal sealed class Exchange(int channel, DeviceId device, Word function)
{
    public int Channel => channel;

    public DeviceId Device => device;

    public Word Function => function;

    public int? Account { get; set; }

    public int? Slot { get; set; }

    public bool IsDemand { get; set; }

    public Micros? Asked { get; set; }

    public Micros? Start { get; set; }

    public Micros? End { get; set; }

    public Indicators Indicators { get; set; }

    public Micros? Serviced { get; set; }

    /// <summary>Where the counter was if the function ended while interrupts were prevented.</summary>
    public Address? PreventedAt { get; set; }

    public (Micros Time, int Account)? Reentry { get; set; }

    /// <summary>Whether it failed or was a step in recovery, and the dispatcher went on trying.</summary>
    public bool IsRetry { get; set; }

    /// <summary>The choices in which another reservation was taken instead.</summary>
    public List<Happening> PassedOver { get; } = [];

    public string Name => device.Describe(function);
}

/// <summary>
/// The events of a window, joined up into slices of the processor's time and exchanges with the devices.
/// </summary>
internal sealed class Timeline
{
    // For each channel: requests that have not been carried out, and functions whose interrupts have not been taken.
    private readonly List<Exchange>[] asked =
    [
        .. Enumerable.Range(0, ChannelNumber.Typewriter + 1).Select(_ => new List<Exchange>()),
    ];
    private readonly List<Exchange>[] ended =
    [
        .. Enumerable.Range(0, ChannelNumber.Typewriter + 1).Select(_ => new List<Exchange>()),
    ];
    private readonly Exchange?[] serviced = new Exchange?[ChannelNumber.Typewriter + 1];
    private readonly ImmutableArray<ChannelWiring> wiring;
    private int current;

    public Timeline(IEnumerable<Happening> events, ImmutableArray<ChannelWiring> wiring)
    {
        this.wiring = wiring;
        foreach (var (i, happening) in events.Index())
        {
            if (i == 0)
                From = To = happening.Time;
            RunTo(happening);
            Take(happening);
            Tasks.Take(happening);
        }

        Exchanges.AddRange(asked.SelectMany(waiting => waiting));
    }

    /// <summary>Empty unless the scenario has tasks.</summary>
    public TaskTimeline Tasks { get; } = new();

    public Micros From { get; }

    public Micros To { get; private set; }

    /// <summary>In order, and together covering the whole window.</summary>
    public List<Slice> Slices { get; } = [];

    /// <summary>In the order of their ends; then the requests that were still in hand.</summary>
    public List<Exchange> Exchanges { get; } = [];

    private void RunTo(Happening happening)
    {
        if (happening.Time <= To)
            return;
        var slice = new Slice(To, happening.Time, current, current, Polled: happening.Polled);
        if (
            Slices is [.., var last]
            && last.Account == current
            && last.Work is null
            && last.End == To
            && last.During == current
        )
            Slices[^1] = last with { End = slice.End, Polled = last.Polled + slice.Polled };
        else
            Slices.Add(slice);
        To = happening.Time;
    }

    private void Take(Happening happening)
    {
        var channel = happening.Channel;
        switch (happening.Kind)
        {
            case HappeningKind.Switch:
                current = happening.Account;
                break;
            case HappeningKind.Charge:
                Slices.Add(
                    new(
                        happening.Time,
                        To = happening.End,
                        happening.Account,
                        current,
                        happening.Detail == 0 ? null : (DispatcherWork)(happening.Detail - 1)
                    )
                );
                break;
            case HappeningKind.Request when wiring.FirstOrDefault(wire => wire.Channel == channel) is { } wire:
                asked[channel]
                    .Add(
                        new(channel, wire.DeviceFor(new(happening.Function)), new(happening.Function))
                        {
                            Account = happening.Account,
                            Asked = happening.Time,
                        }
                    );
                break;
            case HappeningKind.Choice:
                Choose(happening);
                break;
            case HappeningKind.Function:
                Finish(happening);
                break;
            case HappeningKind.Service:
                serviced[channel] = ended[channel].Find(exchange => exchange.End == happening.End);
                serviced[channel]?.Serviced = happening.Time;
                ended[channel].RemoveAll(exchange => exchange.End <= happening.End);
                break;
            case HappeningKind.Served:
                Serve(happening);
                break;
            case HappeningKind.Reentry:
                serviced[channel]?.Reentry ??= (happening.Time, happening.Account);
                break;
        }
    }

    private void Choose(Happening choice)
    {
        foreach (var candidate in choice.Candidates)
        {
            if (asked[choice.Channel].Find(exchange => exchange.Asked == candidate.Asked) is not { } waiting)
                continue;
            (waiting.Slot, waiting.IsDemand) = (candidate.Slot, candidate.Demand);
            if (candidate.Slot != choice.Detail)
                waiting.PassedOver.Add(choice);
        }
    }

    // A tape function is matched with its request when the dispatcher is done with it, since retries come between.
    private void Finish(Happening function)
    {
        var (waiting, device) = (asked[function.Channel], new DeviceId(function.Account));
        var request = device.IsTape ? -1 : waiting.FindIndex(exchange => exchange.Function.Bits == function.Function);
        var exchange =
            request < 0
                ? new(function.Channel, device, new(function.Function)) { IsRetry = device.IsTape }
                : waiting[request];
        (exchange.Start, exchange.End, exchange.Indicators) = (
            function.Start,
            function.End,
            (Indicators)function.Detail
        );
        exchange.PreventedAt = function.HasPreventedAt ? function.PreventedAt : null;

        // After an error the punch and the printer drop what was asked for next.
        waiting.RemoveRange(
            0,
            !device.IsTape && (exchange.Indicators & Indicators.Errors) != 0 ? waiting.Count : request + 1
        );
        Exchanges.Add(exchange);
        if (function.Channel != ChannelNumber.Typewriter)
            ended[function.Channel].Add(exchange);
    }

    private void Serve(Happening served)
    {
        var request = asked[served.Channel].Find(exchange => exchange.Asked == served.Asked);
        if (request is not null)
            asked[served.Channel].Remove(request);
        if (serviced[served.Channel] is not { } exchange || exchange.End != served.End)
            return;
        (exchange.Account, exchange.Asked, exchange.Slot, exchange.IsDemand, exchange.IsRetry) = (
            served.Account,
            served.Asked,
            served.Detail,
            served.Demand,
            false
        );
        exchange.PassedOver.AddRange(request?.PassedOver ?? []);
    }
}
