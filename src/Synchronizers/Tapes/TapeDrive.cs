namespace BossActors.Synchronizers;

/// <summary>A UNISERVO III.</summary>
internal sealed class TapeDrive : Device
{
    // Lengths are in thousandths of an inch. At 100 inches a second [R], a word of 30 us takes 3 and a gap of 6 ms
    // takes 600.
    public const long Foot = 12_000;
    private const long WordLength = 3,
        GapLength = 600,
        StandardReel = 3600 * Foot;

    /// <summary>How much can be written past the end-of-tape marker before the tape runs out [R].</summary>
    private const long Trailer = 25 * Foot;

    private readonly TapeSettings settings;
    private readonly TapeState tape;
    private TapeHead head;

    public TapeDrive(DeviceId id, DeviceSettings settings, DeviceState saved, ChunkSet chunks)
        : base(id, settings, saved)
    {
        this.settings = settings.Tape;
        tape = State.Tape ??= new();
        head = new(chunks.Get(tape.Content), tape);
    }

    private long EndMarker => tape.EarlyEnd > 0 ? tape.EarlyEnd : settings.Feet * Foot;

    /// <summary>The state of a drive with a reel at its load point.</summary>
    public static DeviceState Holding(Reel reel, ChunkSet chunks) =>
        new()
        {
            Tape = new()
            {
                Mounted = true,
                Content = chunks.Put(reel.Content),
                HasRing = reel.HasRing,
            },
        };

    public static Reel? ReelOf(DeviceState saved, ChunkSet chunks) =>
        saved.Tape is { Mounted: true } tape ? new(chunks.Get(tape.Content), tape.HasRing, tape.Written) : null;

    public override DeviceState Save(ChunkSet chunks)
    {
        tape.Content = chunks.Put(head.Content);
        return base.Save(chunks);
    }

    public override Outlook? OutlookAt(Micros now) =>
        SteadyFrom(Math.Max(now, tape.RewindingUntil), new(tape.MovingUntil, Grace: 0));

    public override Device Copy()
    {
        // The copy shares the reel, so it has none to look up.
        tape.Content = Google.Protobuf.ByteString.Empty;
        var copy = (TapeDrive)base.Copy();
        copy.head = head.Rehearsing(copy.tape);
        return copy;
    }

    protected override Operated Operate(Operate order)
    {
        // The other synchronizer may have the drive just now.
        var start = Math.Max(order.Ticket.Time, tape.MovingUntil);
        var function = order.Function;
        if (order.Valid && function.Rewinds)
        {
            Rewind(start);
            tape.Interlocked |= function.Tape == TapeFunction.RewindWithInterlock;
            return order.Done(start + settings.NonStopGap);
        }

        var trouble = Trouble(order, start);
        if (trouble != Indicators.None)
            return order.Done(start + settings.StartStopGap, trouble);
        if (function.Tape == TapeFunction.LoadPointTest)
            return order.Done(
                start + settings.NonStopGap,
                tape.Travel == 0 ? Indicators.None : Indicators.OffLoadPoint
            );
        return function.Writes ? Write(order, start) : Read(order, start);
    }

    protected override void EndLater(Micros planned, Micros actual)
    {
        if (tape.MovingUntil == planned)
            tape.MovingUntil = actual;
    }

    protected override Reel? Attend(Attend attend)
    {
        if (attend.Handling == Handling.Ready)
            return null;
        Rewind(Math.Max(attend.Ticket.Time, tape.MovingUntil));
        if (attend.Handling == Handling.Rewind)
            return null;

        var removed = tape.Mounted ? new Reel(head.Content, tape.HasRing, tape.Written) : null;
        tape.Mounted = attend.Handling == Handling.Mount;
        tape.HasRing = attend.WithRing;
        tape.Written = false;
        tape.Interlocked = false;
        tape.EarlyEnd = 0;
        head = new(attend.Medium, tape);
        return removed;
    }

    private static long LengthOf(int bytes) => GapLength + (bytes / WordBytes.PerWord * WordLength);

    private Indicators Trouble(Operate order, Micros start)
    {
        if (!order.Valid)
            return Indicators.Fault;
        if (!tape.Mounted || tape.Interlocked || start < tape.RewindingUntil)
            return Indicators.NotReady;
        if (order.Function.Writes && !tape.HasRing)
            return Indicators.NoRing;
        if (order.Function.Writes && tape.Travel >= EndMarker + Trailer)
            return Indicators.Fault | Indicators.EndOfMedium;

        var wasInOrder = State.StoppedBy == 0;
        StoppedBy(FaultKind.TapeNotReady, Indicators.NotReady, start);
        if (order.Function.Writes)
            StoppedBy(FaultKind.TapeNoRing, Indicators.NoRing, start);
        var stopped = StoppedBy(FaultKind.TapeFault, Indicators.Fault, start);
        if (wasInOrder && stopped != Indicators.None)
            stopped |= Indicators.JustStopped;
        return order.Function.Writes ? stopped : stopped & ~Indicators.NoRing;
    }

    private Operated Write(Operate order, Micros start)
    {
        var end = Pass(order, start, order.DataLength);

        // A block that fails its check is erased as it goes by, so that the dispatcher can simply write it again [R].
        if (Strikes(FaultKind.TapeWriteError, start) is not null)
            return order.Done(end, Indicators.DataError);

        head.Write(order);
        tape.Written = true;
        tape.Travel += LengthOf(order.DataLength);
        if (Strikes(FaultKind.TapeEnd, start) is not null)
            tape.EarlyEnd = Math.Min(EndMarker, tape.Travel);
        return order.Done(end, tape.Travel >= EndMarker ? Indicators.EndOfMedium : Indicators.None, moved: true);
    }

    private Operated Read(Operate order, Micros start)
    {
        if (head.Read(order.Function.Backward) is not { } record)
            return order.Done(start + settings.StartStopGap, Indicators.Fault | Indicators.EndOfMedium);

        tape.Travel += (order.Function.Backward ? -1 : 1) * LengthOf(record.Data.Length);
        var end = Pass(order, start, record.Data.Length);
        return record.Bad || Strikes(FaultKind.TapeReadError, start) is not null
            ? order.Done(end, Indicators.DataError)
            : order.Done(end, record.Data.IsEmpty ? Indicators.TapeMark : Indicators.None, moved: true, record.Data);
    }

    /// <summary>
    /// Moves a block past the head. The tape does not stop if the function was standing by when the last one ended.
    /// </summary>
    private Micros Pass(Operate order, Micros start, int bytes)
    {
        var nonStop = start > 0 && start == tape.MovingUntil && order.Function.Backward == tape.MovingBackward;
        tape.MovingBackward = order.Function.Backward;
        return tape.MovingUntil =
            start
            + Jittered(
                (nonStop ? settings.NonStopGap : settings.StartStopGap)
                    + (bytes / WordBytes.PerWord * settings.WordTime)
            );
    }

    private void Rewind(Micros start)
    {
        if (tape.Travel > 0)
            tape.RewindingUntil = start + (Micros)((Int128)settings.RewindTime * tape.Travel / StandardReel);
        tape.Travel = 0;
        tape.Piece = 0;
        tape.Offset = 0;
    }
}
