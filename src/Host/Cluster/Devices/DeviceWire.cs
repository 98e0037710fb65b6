using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>
/// Converts the messages of devices to and from parcels, at one end of a link. Both ends keep the chunks of each
/// device's last saved state and those that have crossed since, so a chunk crosses once, and a checkpoint costs only
/// what was written.
/// </summary>
internal sealed class DeviceWire
{
    private readonly Dictionary<ByteString, Chunk>[] shared =
    [
        .. DeviceTypes.Devices.Select(_ => new Dictionary<ByteString, Chunk>()),
    ];

    /// <summary>Returns the chunks that the other end lacks, and then the message.</summary>
    public List<Parcel> Pack(object message)
    {
        List<Parcel> parcels = [];
        var chunks = new ChunkSet();
        Parcel last = message switch
        {
            StartFunction start => new()
            {
                Start = new()
                {
                    Ticket = From(start.Ticket),
                    Function = start.Function.Bits,
                    Data = Wrap(WordBytes.From(start.Words.AsSpan())),
                },
            },
            Operate order => new()
            {
                Operate = new()
                {
                    Ticket = From(order.Ticket),
                    Function = order.Function.Word.Bits,
                    Data = Wrap(order.Data),
                    Valid = order.Valid,
                },
            },
            Attend attend => new()
            {
                Attend = new()
                {
                    Ticket = From(attend.Ticket),
                    Handling = (int)attend.Handling,
                    Medium = chunks.Put(attend.Medium),
                    WithRing = attend.WithRing,
                },
            },
            Operated done => new() { Operated = From(done) },
            Answer answer => new() { Answer = Wire.From(answer, chunks).ToByteString() },
            Offered offered => new() { Offers = offered.Offers },
            SaveDevice save => new() { Save = save.Device.Number },
            DeviceSaved saved => new() { Saved = From(saved, parcels) },
            SetUpDevices setup => new()
            {
                Setup = new()
                {
                    Settings = SettingsWire.From(setup.Settings),
                    Channels = { setup.Channels },
                    Devices = { setup.Devices.Select(saved => From(saved, parcels)) },
                },
            },
            _ => throw new ArgumentException(
                $"A {message.GetType().Name} does not cross between nodes.",
                nameof(message)
            ),
        };
        if (((message as Attend)?.Ticket ?? (message as Attended)?.Ticket) is { } ticket)
            Share(ticket.Device, chunks, parcels);
        parcels.Add(last);
        return parcels;
    }

    /// <summary>Returns the message, or null for a chunk, which is kept for the message that follows it.</summary>
    public object? Unpack(Parcel parcel) =>
        parcel switch
        {
            { Start: { } start } => new StartFunction(
                ToTicket(start.Ticket),
                new(start.Function),
                [.. WordBytes.ToWords(start.Data.Span)]
            ),
            { Operate: { } order } => new Operate(
                ToTicket(order.Ticket),
                new(new(order.Function)),
                order.Data.Memory,
                order.Valid
            ),
            { Attend: { } attend } => new Attend(
                ToTicket(attend.Ticket),
                (Handling)attend.Handling,
                ChunksOf(attend.Ticket.Device).Get(attend.Medium),
                attend.WithRing
            ),
            { Operated: { } done } => ToOperated(done),
            { HasAnswer: true } => ToAnswer(AnswerState.Parser.ParseFrom(parcel.Answer)),
            { Offers: { } offers } => new Offered(offers),
            { HasSave: true } => new SaveDevice(new(parcel.Save)),
            { Saved: { } saved } => ToSaved(saved),
            { Setup: { } setup } => new SetUpDevices(
                SettingsWire.ToSettings(setup.Settings),
                [.. setup.Channels],
                [.. setup.Devices.Select(ToSaved)]
            ),
            { Chunk: { } chunk } => Keep(chunk),
            _ => throw new InvalidDataException("it is not for a machine room"),
        };

    private static ByteString Wrap(ReadOnlyMemory<byte> bytes) => UnsafeByteOperations.UnsafeWrap(bytes);

    private static TicketParcel From(Ticket ticket) =>
        new()
        {
            Channel = ticket.Channel,
            Sequence = ticket.Sequence,
            Time = ticket.Time,
            Device = ticket.Device.Number,
            Turn = ticket.Turn,
        };

    private static Ticket ToTicket(TicketParcel ticket) =>
        new(ticket.Channel, ticket.Sequence, ticket.Time, new(ticket.Device), ticket.Turn);

    private static OperatedParcel From(Operated done)
    {
        var parcel = new OperatedParcel
        {
            Ticket = From(done.Ticket),
            Function = done.Function.Word.Bits,
            Time = done.Time,
            Indicators = (int)done.Indicators,
            Data = Wrap(done.Data),
            Moved = done.Moved,
        };
        if (done.Output is { } output)
        {
            parcel.Paper = (int)output.Paper;
            parcel.Output = Wrap(output.Bytes);
        }
        return parcel;
    }

    private static Operated ToOperated(OperatedParcel done) =>
        new(ToTicket(done.Ticket), new(new(done.Function)), done.Time, (Indicators)done.Indicators)
        {
            Data = done.Data.Memory,
            Moved = done.Moved,
            Output = done.HasPaper ? new((Paper)done.Paper, done.Output.Memory) : null,
        };

    private Answer ToAnswer(AnswerState answer) =>
        Wire.ToAnswer(answer, answer.Removed is null ? new() : ChunksOf(answer.Device));

    // A state crosses only while no request is out, so nothing on its way can name a chunk that is forgotten here.
    private DeviceParcel From(DeviceSaved saved, List<Parcel> parcels)
    {
        Share(saved.Device, saved.Chunks, parcels);
        var chunks = saved.Chunks.Chunks;
        shared[saved.Device.Number] = chunks.ToDictionary(chunk => chunk.Name);
        return new()
        {
            Device = saved.Device.Number,
            State = saved.State.ToByteString(),
            Chunks = { chunks.Select(chunk => chunk.Name) },
        };
    }

    private DeviceSaved ToSaved(DeviceParcel saved)
    {
        var held = shared[saved.Device];
        shared[saved.Device] = saved.Chunks.ToDictionary(name => name, name => held[name]);
        return new(
            new(saved.Device),
            DeviceState.Parser.ParseFrom(saved.State),
            SetOf(saved.Chunks.Select(name => held[name]))
        );
    }

    private void Share(DeviceId device, ChunkSet chunks, List<Parcel> parcels)
    {
        foreach (var chunk in chunks.Chunks)
        {
            if (shared[device.Number].TryAdd(chunk.Name, chunk))
                parcels.Add(
                    new()
                    {
                        Chunk = new() { Device = device.Number, Content = Wrap(chunk.Bytes) },
                    }
                );
        }
    }

    // The name is worked out here, so a chunk that was damaged on the way is simply not found.
    private object? Keep(ChunkParcel parcel)
    {
        var chunk = new Chunk(parcel.Content.Memory);
        shared[parcel.Device].TryAdd(chunk.Name, chunk);
        return null;
    }

    private ChunkSet ChunksOf(int device) => SetOf(shared[device].Values);

    private static ChunkSet SetOf(IEnumerable<Chunk> chunks)
    {
        var set = new ChunkSet();
        foreach (var chunk in chunks)
            set.Add(chunk);
        return set;
    }
}
