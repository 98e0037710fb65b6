using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>A function that took words out of core.</summary>
internal readonly record struct SentFunction(long Sequence, Micros Time);

/// <summary>Where a block that was read came from.</summary>
/// <param name="Number">Its place on the reel, from 1, counting tape marks.</param>
/// <param name="Written">Null if the reel came with it.</param>
internal readonly record struct BlockOrigin(string Reel, int Number, SentFunction? Written);

/// <summary>Follows every reel from drive to drive, to know which write each read meets.</summary>
internal sealed class ReelTracker
{
    private readonly Drive[] drives;
    private readonly Dictionary<ulong, TrackedReel> shelf = [];
    private readonly Dictionary<long, ulong> onTheirWay = [];
    private readonly Dictionary<long, BlockOrigin> reads = [];

    public ReelTracker(Snapshot start) =>
        drives = [.. Enumerable.Range(0, DeviceId.TapeUnits).Select(unit => DriveAt(start, unit))];

    /// <summary>Null for a read that was under way when the run began.</summary>
    public BlockOrigin? OriginOf(long sequence) => reads.TryGetValue(sequence, out var origin) ? origin : null;

    /// <summary>A drive serves its requests in turn, which need not be the order in which they end.</summary>
    public void Follow(Motion motion)
    {
        if (motion.Kind == MotionKind.Fetch)
        {
            onTheirWay[motion.Sequence] = motion.Content;
            return;
        }

        var drive = drives[motion.Device];
        drive.Early[motion.Turn] = motion;
        for (; drive.Early.Remove(drive.Turn, out var next); drive.Turn++)
            Apply(drive, next);
    }

    private static Drive DriveAt(Snapshot start, int unit)
    {
        var state = start.Device(new(unit));
        var drive = new Drive { Reel = new($"the reel that was on unit {unit} at the start"), Turn = state.Turn };
        if (state.Tape is not { } tape || (tape.Piece == 0 && tape.Offset == 0))
            return drive;
        foreach (var (piece, chunk) in start.Chunks.Get(tape.Content).Chunks.Take(tape.Piece + 1).Index())
            drive.Position += TapeFile
                .Records("", piece < tape.Piece ? chunk.Bytes : chunk.Bytes[..tape.Offset])
                .Count();
        return drive;
    }

    private void Apply(Drive drive, Motion motion)
    {
        switch (motion.Kind)
        {
            case MotionKind.Read:
                reads[motion.Sequence] = drive.Reel.Block(++drive.Position);
                break;
            case MotionKind.ReadBackward:
                reads[motion.Sequence] = drive.Reel.Block(drive.Position--);
                break;
            case MotionKind.Write:
                drive.Reel.Writes[++drive.Position] = new(motion.Sequence, motion.Time);
                break;
            case MotionKind.Rewind:
                drive.Position = 0;
                break;
            case MotionKind.Change:
                Change(drive, motion);
                break;
        }
    }

    /// <summary>A reel is known again by its content.</summary>
    private void Change(Drive drive, Motion motion)
    {
        if (motion.Content != 0)
            shelf[motion.Content] = drive.Reel;
        var known = onTheirWay.Remove(motion.Sequence, out var content) ? shelf.GetValueOrDefault(content) : null;
        drive.Reel = known?.Copy()
            ?? new($"the reel that was mounted on unit {motion.Device} at {Duration.Clock(motion.Time)}");
        drive.Position = 0;
    }

    private sealed class Drive
    {
        public required TrackedReel Reel { get; set; }

        /// <summary>How many blocks are behind the head.</summary>
        public int Position { get; set; }

        public long Turn { get; set; }

        public Dictionary<long, Motion> Early { get; } = [];
    }

    private sealed record TrackedReel(string Name)
    {
        public Dictionary<int, SentFunction> Writes { get; private init; } = [];

        public BlockOrigin Block(int number) =>
            new(Name, number, Writes.TryGetValue(number, out var write) ? write : null);

        /// <summary>Two reels can have the same content.</summary>
        public TrackedReel Copy() => this with { Writes = new(Writes) };
    }
}
