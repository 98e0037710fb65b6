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
    private ReadOnlyMemory<byte> data = Data;

    public FunctionSpecification Function { get; private set; } = Function;

    public bool Valid { get; private set; } = Valid;

    /// <summary>Those of the function that it is for.</summary>
    public Spares Spares { get; private init; } = Spares.None;

    /// <summary>A block for a tape, which a drive can put on its reel without making <see cref="Data"/> first.</summary>
    public ImmutableArray<Word> Block { get; set; } = [];

    public ReadOnlyMemory<byte> Data => Block.IsEmpty ? data : WordBytes.From(Block.AsSpan());

    public int DataLength => data.Length + (Block.Length * WordBytes.PerWord);

    /// <summary>The order for a function. If its channel has a spare one, that is filled in.</summary>
    public static Operate For(StartFunction start, ReadOnlyMemory<byte> data = default, bool valid = true)
    {
        var spares = start.Spares;
        var order = (Operate)(spares.Order ??= new Operate(default, default) { Spares = spares });
        order.Ticket = start.Ticket;
        order.Function = new(start.Function);
        order.data = data;
        order.Valid = valid;
        order.Block = [];
        return order;
    }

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
    )
    {
        var done = (Operated)(Spares.Outcome ??= new Operated(default, default, 0, default) { Spares = Spares });
        done.Ticket = Ticket;
        done.Function = Function;
        done.Time = time;
        done.Indicators = indicators;
        done.Moved = moved;
        done.Data = data;
        done.Output = output;
        return done;
    }
}

/// <summary>From a device to its synchronizer: the function ends at this time, in this way.</summary>
internal sealed record Operated(Ticket Ticket, FunctionSpecification Function, Micros Time, Indicators Indicators)
{
    public Ticket Ticket { get; set; } = Ticket;

    public FunctionSpecification Function { get; set; } = Function;

    public Micros Time { get; set; } = Time;

    public Indicators Indicators { get; set; } = Indicators;

    public ReadOnlyMemory<byte> Data { get; set; }

    public bool Moved { get; set; }

    public Output? Output { get; set; }

    public Spares Spares { get; init; } = Spares.None;

    public Interrupt ToInterrupt(ImmutableArray<Word> words)
    {
        var interrupt = Spares.Interrupt ??= new(default, 0, default, []);
        interrupt.Ticket = Ticket;
        interrupt.Time = Time;
        interrupt.Indicators = Indicators;
        interrupt.Words = words;
        interrupt.Moved = Moved;
        interrupt.Output = Output;
        return interrupt;
    }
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
