namespace BossActors.Synchronizers;

/// <summary>From a synchronizer to its device: carry out a function, with the data in the medium's own form.</summary>
/// <param name="Valid">
/// False if the synchronizer cannot do the function. The device still takes its turn, and answers with a fault.
/// </param>
internal sealed record Operate(
    Ticket Ticket,
    FunctionSpecification Function,
    ReadOnlyMemory<byte> Data = default,
    bool Valid = true
) : Request(Ticket)
{
    private readonly ReadOnlyMemory<byte> data = Data;

    /// <summary>A block for a tape, which a drive can put on its reel without making <see cref="Data"/> first.</summary>
    public ImmutableArray<Word> Block { get; init; } = [];

    public ReadOnlyMemory<byte> Data => Block.IsEmpty ? data : WordBytes.From(Block.AsSpan());

    public int DataLength => data.Length + (Block.Length * WordBytes.PerWord);

    public void CopyDataTo(Span<byte> bytes)
    {
        if (Block.IsEmpty)
            data.Span.CopyTo(bytes);
        else
            WordBytes.Write(Block.AsSpan(), bytes);
    }

    /// <param name="moved">Whether a card, a line, a block or a character went through.</param>
    public Operated Done(
        Micros time,
        Indicators indicators = Indicators.None,
        bool moved = false,
        ReadOnlyMemory<byte> data = default,
        Output? output = null
    ) =>
        new(Ticket, Function, time, indicators)
        {
            Moved = moved,
            Data = data,
            Output = output,
        };
}

/// <summary>From a device to its synchronizer: the function ends at this time, in this way.</summary>
internal sealed record Operated(Ticket Ticket, FunctionSpecification Function, Micros Time, Indicators Indicators)
{
    public ReadOnlyMemory<byte> Data { get; init; }

    public bool Moved { get; init; }

    public Output? Output { get; init; }

    public Interrupt ToInterrupt(ImmutableArray<Word> words) => new(Ticket, Time, Indicators, words, Moved, Output);
}

/// <summary>To a device: send your state.</summary>
internal sealed record SaveDevice(DeviceId Device);

internal sealed record DeviceSaved(DeviceId Device, DeviceState State, ChunkSet Chunks)
{
    public static DeviceSaved Of(DeviceId id, Device device)
    {
        var chunks = new ChunkSet();
        return new(id, device.Save(chunks), chunks);
    }
}
