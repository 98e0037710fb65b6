namespace BossActors.Synchronizers;

/// <summary>The device whose interrupts bring a workload's arrivals [X].</summary>
internal sealed class ArrivalClockType : AddedDeviceType
{
    public const string DeviceName = "arrivals";

    public override string Name => DeviceName;

    protected override Micros LeastLatency => ArrivalClock.LeastLatency;

    protected override int WordsOut => WideTime.Words;

    public override Device Create(DeviceId id, DeviceSettings settings, DeviceState saved, ChunkSet chunks) =>
        new ArrivalClock(id, settings, saved);

    public override Synchronizer CreateSynchronizer(ChannelWiring wire) => new ArrivalSynchronizer();

    public override string Describe(FunctionSpecification function) => "await arrival";
}

internal sealed class ArrivalSynchronizer : Synchronizer
{
    public override Operate Order(StartFunction start)
    {
        var instant = start.Spares.ForDevice(start.Words.Length * WordBytes.PerWord);
        WordBytes.Write(start.Words.AsSpan(), instant.Span);
        return Operate.For(start, instant);
    }
}

/// <summary>Each function names an instant, and ends then. Jitter leaves it alone, since a period is exact.</summary>
internal sealed class ArrivalClock(DeviceId id, DeviceSettings settings, DeviceState saved)
    : Device(id, settings, saved)
{
    public const Micros LeastLatency = 1;

    protected override Operated Operate(Operate order)
    {
        Span<Word> words = stackalloc Word[WideTime.Words];
        WordBytes.Read(order.Data.Span, words);
        var instant = WideTime.From(words);
        return order.Done(Math.Max(instant, order.Ticket.Time + LeastLatency), moved: true);
    }
}
