using Google.Protobuf;

namespace BossActors.Synchronizers;

/// <summary>
/// The card reader. Each function is one cycle, in which every card moves on: from the hopper to the wait station, to
/// the read station, and through it to a stacker [R]. It has no clutch (manual IV.E), so cards on their way do not wait
/// for a late function.
/// </summary>
internal sealed class CardReader : Device
{
    private const int Stackers = 4;
    private readonly ReaderSettings settings;
    private readonly ReaderState reader;
    private readonly bool heedsRejects;
    private Medium deck;

    // The state has these only when it is saved, so that a card on its way needs no object.
    private ReadOnlyMemory<byte> waitStation;
    private ReadOnlyMemory<byte> readStation;

    public CardReader(DeviceSettings settings, DeviceState saved, ChunkSet chunks)
        : base(DeviceId.Reader, settings, saved)
    {
        this.settings = settings.Reader;
        heedsRejects = !settings.Quirks.HasFlag(Quirks.ReaderIgnoresStackerZero);
        reader = State.Reader ??= new();
        deck = chunks.Get(reader.Deck);
        waitStation = reader.WaitStation.Memory;
        readStation = reader.ReadStation.Memory;
        while (reader.Stacked.Count < Stackers)
            reader.Stacked.Add(0);
    }

    public static DeviceState Holding(Medium deck, ChunkSet chunks) =>
        new() { Reader = new() { Deck = chunks.Put(deck) } };

    public override DeviceState Save(ChunkSet chunks)
    {
        reader.Deck = chunks.Put(deck);
        reader.WaitStation = UnsafeByteOperations.UnsafeWrap(waitStation);
        reader.ReadStation = UnsafeByteOperations.UnsafeWrap(readStation);
        return base.Save(chunks);
    }

    public override Outlook? OutlookAt(Micros now) => SteadyFrom(now, new(reader.CycleEnd, settings.Window));

    public override Device Copy()
    {
        // The copy shares the deck, so it has none to look up.
        reader.Deck = ByteString.Empty;
        var copy = (CardReader)base.Copy();
        copy.deck = deck;
        copy.waitStation = waitStation;
        copy.readStation = readStation;
        return copy;
    }

    protected override Operated Operate(Operate order)
    {
        var time = order.Ticket.Time;
        var function = order.Function;
        var card = readStation;
        var inTime = reader.CycleEnd > 0 && time <= reader.CycleEnd + settings.Window;
        var end = reader.CycleEnd = (inTime ? reader.CycleEnd : time) + Jittered(settings.Cycle);

        var trouble =
            !inTime && !(card.IsEmpty && waitStation.IsEmpty) ? Indicators.Overrun
            : card.IsEmpty ? (Indicators)State.StoppedBy
            : TroubleReading(card.Span, function.Translates, time);
        if (trouble == Indicators.None && heedsRejects)
            trouble = SeeToRejects(function.Rejects);
        if (trouble != Indicators.None)
        {
            Reject(ref readStation);
            Reject(ref waitStation);
            return order.Done(end, trouble);
        }

        readStation = waitStation;
        waitStation = function.Acts ? Feed() : default;
        var hopper = function.Acts && waitStation.IsEmpty ? Indicators.EndOfMedium : Indicators.None;
        if (card.IsEmpty)
            return order.Done(end, hopper);

        reader.Stacked[function.ReaderStacker]++;
        return order.Done(end, hopper | Indicators.ImagePresent, moved: true, card);
    }

    protected override void EndLater(Micros planned, Micros actual) => reader.CycleEnd = actual;

    protected override Reel? Attend(Attend attend)
    {
        if (attend.Handling == Handling.LoadCards)
            deck = deck.Then(attend.Medium);
        if (attend.Handling == Handling.Ready)
            PutBackRejects();
        return null;
    }

    private void Reject(ref ReadOnlyMemory<byte> station)
    {
        if (!station.IsEmpty)
            reader.Rejected.Add(UnsafeByteOperations.UnsafeWrap(station));
        station = default;
    }

    private void PutBackRejects()
    {
        for (var i = 0; i < reader.Rejected.Count; i++)
            reader.PutBack.Insert(i, reader.Rejected[i]);
        reader.Rejected.Clear();
    }

    private Indicators SeeToRejects(Rejects rule)
    {
        if (rule == Rejects.Discard)
            reader.Rejected.Clear();
        if (rule == Rejects.DiscardFirst)
        {
            PutBackRejects();
            if (reader.PutBack.Count > 0)
                reader.PutBack.RemoveAt(0);
        }

        return rule == Rejects.Await && reader.Rejected.Count > 0 ? Indicators.NotReady : Indicators.None;
    }

    private Indicators TroubleReading(ReadOnlySpan<byte> card, bool translated, Micros time)
    {
        if (StoppedBy(FaultKind.ReaderJam, Indicators.Fault, time) is not Indicators.None and var jam)
            return jam;
        if (Strikes(FaultKind.ReaderOverrun, time) is not null)
            return Indicators.Overrun;
        return Strikes(FaultKind.ReaderError, time) is not null || (translated && !Card.IsText(card))
            ? Indicators.DataError
            : Indicators.None;
    }

    private ReadOnlyMemory<byte> Feed()
    {
        if (reader.PutBack is [var first, ..])
        {
            reader.PutBack.RemoveAt(0);
            return first.Memory;
        }

        if (reader.Piece == deck.Chunks.Length)
            return default;
        var chunk = deck.Chunks[reader.Piece].Bytes;
        var card = chunk.Slice(reader.Offset, Card.Bytes);
        if ((reader.Offset += Card.Bytes) == chunk.Length)
        {
            reader.Piece = reader.Piece + 1;
            reader.Offset = 0;
        }
        return card;
    }
}
