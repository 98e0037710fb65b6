using BossActors.Host.Engine;
using Google.Protobuf;

namespace BossActors.Host.Study;

/// <summary>Notes which words are stored in each slice of time, and what each request does to a reel or the deck.</summary>
internal sealed class SurveyWatcher(Window window, Action<StretchPiece> emit) : ActWatcher, IStretchWatcher
{
    private const int BatchSize = 8192;

    private readonly SortedDictionary<long, byte[]> stored = [];
    private StretchPiece piece = new();
    private long lastSlice = -1;
    private byte[] lastBits = [];

    public override void Attach(Simulation simulation)
    {
        base.Attach(simulation);
        simulation.Events.Finished += Finished;
        simulation.Events.Sent += Sent;
        simulation.Events.Attended += Attended;
    }

    public StretchPiece Rest()
    {
        foreach (var (slice, bits) in stored)
            piece.Stored.Add(new StoredWords { Slice = slice, Bits = ByteString.CopyFrom(bits) });
        return piece;
    }

    protected override void OnStoring(Act by, Address address, Word word)
    {
        Mark(by.Time / Survey.SliceLength, address);

        // With overheads off, a pause comes after all that happens in its microsecond.
        if (by.Time % Survey.SliceLength == 0 && by.Time > 0)
            Mark((by.Time / Survey.SliceLength) - 1, address);
    }

    private static ulong HashOf(Medium? reel) =>
        reel?.Chunks.Aggregate(0UL, (hash, chunk) => Digest.Add(hash, chunk.Name.Span)) ?? 0;

    private static MotionKind KindOf(Interrupt done, FunctionSpecification function)
    {
        if (!done.Ticket.Device.IsTape)
            return done.Moved ? MotionKind.Read : MotionKind.None;
        if (function.Rewinds)
            return MotionKind.Rewind;
        if (function.Writes)
            return done.Moved ? MotionKind.Write : MotionKind.None;

        // A block that reads badly has gone by too.
        if (!done.Moved && !done.Indicators.Has(Indicators.DataError))
            return MotionKind.None;
        return function.Backward ? MotionKind.ReadBackward : MotionKind.Read;
    }

    private void Mark(long slice, Address address)
    {
        if (slice != lastSlice)
        {
            lastBits = stored.GetValueOrDefault(slice) ?? new byte[Core.Largest / 8];
            stored[slice] = lastBits;
            lastSlice = slice;
        }

        lastBits[address / 8] |= (byte)(1 << (address % 8));
    }

    private void Finished(Interrupt done, Word function)
    {
        var isCard = done.Ticket.Device == DeviceId.Reader;
        if (isCard || done.Ticket.Device.IsTape)
            Add(
                Simulation.Now,
                done.Ticket,
                KindOf(done, new(function)),
                isCard ? Digest.Add(0, done.Words.AsSpan()) : 0
            );
    }

    private void Sent(Request request)
    {
        if (request is Attend { Handling: Handling.Mount } mount)
            Add(Current.Time, mount.Ticket, MotionKind.Fetch, HashOf(mount.Medium));
    }

    private void Attended(Attended done)
    {
        var kind = done.Handling switch
        {
            Handling.Mount or Handling.Dismount => MotionKind.Change,
            Handling.Rewind => MotionKind.Rewind,
            _ => MotionKind.None,
        };
        if (done.Ticket.Device.IsTape)
            Add(Simulation.Now, done.Ticket, kind, HashOf(done.Removed?.Content));
    }

    private void Add(Micros now, Ticket ticket, MotionKind kind, ulong content)
    {
        if (now < window.From || now >= window.To)
            return;
        piece.Motions.Add(
            new Motion
            {
                Kind = kind,
                Device = ticket.Device.Number,
                Sequence = ticket.Sequence,
                Turn = ticket.Turn,
                Time = ticket.Time,
                Content = content,
            }
        );
        if (piece.Motions.Count < BatchSize)
            return;
        emit(piece);
        piece = new();
    }
}
