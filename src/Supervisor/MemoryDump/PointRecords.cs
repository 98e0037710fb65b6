namespace BossActors.Supervisor;

/// <summary>
/// Follows what becomes of each rerun point's reels, so that a restart knows which are still up and which have been
/// written over [R]. Booting forgets all this, and a restart then has only the point's header to go by.
/// </summary>
internal readonly struct PointRecords(Boss boss)
{
    private const int Kept = 100;

    private SucoState State => boss.State.Suco;

    public PointRecord? Of(RerunHeader header) =>
        State.Points.LastOrDefault(point => point.Number == header.Number && point.Serial == header.Extras?.Serial);

    /// <summary>Starts to follow a point, whose reels are up and in place just now.</summary>
    public void Add(RerunHeader header)
    {
        if (header.Extras is not { } extras)
            return;
        var point = new PointRecord
        {
            Number = header.Number,
            Serial = extras.Serial,
            Job = State.Job,
        };
        foreach (var file in header.Files.Where(file => file != header.DumpFile && file != header.DiagnosticFile))
        {
            var entry = header.Entry(file);
            var unit = boss.Files[file].Unit;
            point.Reels.Add(
                new ReelRecord
                {
                    File = file,
                    Unit = unit,
                    Reel = boss.Units[unit].Reel,
                    Label = boss.Units[unit].Label,
                    HadData = entry.Input || header.Blocks[entry.Unit] != Word.Zero,
                }
            );
        }

        foreach (var later in State.Points.Where(other => other.Number >= point.Number).ToList())
            State.Points.Remove(later);
        if (State.Points.Count == Kept)
            State.Points.RemoveAt(0);
        State.Points.Add(point);
    }

    /// <summary>A function has moved a tape, whose count of blocks is still as it was before.</summary>
    public void Follow(FunctionSpecification function, Completion completion, int user)
    {
        var unit = boss.Units[function.Unit];
        foreach (var point in State.Points)
        {
            var isOwn = user == User.Principal && point.Job == State.Job;
            foreach (var reel in point.Reels)
            {
                if (reel.Unit != function.Unit || reel.Reel != unit.Reel)
                    continue;
                if (isOwn)
                    FollowOwn(reel, function, unit.Blocks, completion.Words);
                else if (function.Writes && reel.IsNeeded)
                    reel.Spoiled = true;
            }
        }
    }

    private static void FollowOwn(ReelRecord reel, FunctionSpecification function, int position, int wordsRead)
    {
        reel.RewoundFirst |= function.Rewinds && !reel.Moved;
        reel.Moved = true;
        if (function.Writes)
        {
            reel.Spoiled |= position < reel.ReadTo;
            reel.WrittenFrom = reel.HasWrittenFrom ? Math.Min(reel.WrittenFrom, position) : position;
            reel.WrittenTo = position + 1;
        }

        var block = function.Backward ? position - 1 : position;
        if (function.Reads && wordsRead > 0 && !(reel.HasWrittenFrom && block >= reel.WrittenFrom))
            reel.ReadTo = Math.Max(reel.ReadTo, block + 1);
    }
}

internal sealed partial class ReelRecord
{
    /// <summary>Whether a restart needs this very reel, or could do with any that may be written on.</summary>
    public bool IsNeeded => ReadTo > 0 || (HadData && !(HasWrittenFrom && WrittenFrom == 0));

    /// <summary>Whether the job has since made the tape too short to be put back at a position.</summary>
    public bool EndsBefore(int position) => HasWrittenFrom && WrittenTo < position;
}
