namespace BossActors.Supervisor;

/// <summary>Decides which reel each of a restarted job's files needs, and how to get it.</summary>
internal sealed class RerunReels(Boss boss, RerunHeader header)
{
    private readonly FileTable files = boss.Files;
    private readonly PointRecord? point = new PointRecords(boss).Of(header);

    /// <summary>Why a file cannot be put back as it was, or null.</summary>
    public Refusal? Refusal(int file, int unit)
    {
        if (RecordOf(file) is not { } reel)
            return null;
        var name = reel.Label.Length > 0 ? reel.Label : $"{header.Alias(file)}";
        if (reel.Spoiled || (reel.EndsBefore(PositionAtPoint(file)) && !reel.RewoundFirst))
            return RefusalKind.ReelOverwritten.Of(header.Name, name);

        // Nobody could tell a reel with no label from any other.
        var isNeeded = reel.IsNeeded || PositionOf(file) > 0;
        return isNeeded && reel.Label.Length == 0 && !IsUp(reel, unit)
            ? RefusalKind.ReelGone.Of(header.Name, name)
            : null;
    }

    /// <summary>
    /// How far along a file's tape is to be put. If the job is about to rewind it, that may not matter.
    /// </summary>
    public int PositionOf(int file) =>
        RecordOf(file)?.EndsBefore(PositionAtPoint(file)) == true ? 0 : PositionAtPoint(file);

    /// <summary>Gets a file's reel to its load point. The table has the file's entry as it was at the point.</summary>
    /// <param name="before">What the table said of the unit until then.</param>
    public Step[] Fetch(int file, FileEntry before, FileAlias aliasBefore)
    {
        if (boss.Has(Quirks.RestartTrustsAliases))
            return FetchByAlias(file, before, aliasBefore);
        var entry = files[file];
        var reel = RecordOf(file);
        var hadData = entry.Input || header.Blocks[header.Entry(file).Unit] != Word.Zero;
        var isNeeded = PositionOf(file) > 0 || (reel?.IsNeeded ?? hadData);
        var isAnothers = before.Saved && aliasBefore.Name != files.AliasOf(file).Name;
        if (reel is not null && IsUp(reel, entry.Unit) && (isNeeded || !isAnothers))
            return Reuse(file, reel);
        if (!isNeeded)
            return MountEmpty(file, entry.Protected || reel is { Label.Length: > 0 });
        if (reel is { Label.Length: > 0 })
            return files.Mount(file, reel.Label);

        // After a fresh boot a scratch reel has to be taken on trust.
        var isScratch =
            reel is null && !(entry.Input || entry.Protected || before.Dismounted || before.Input || before.Protected);
        return isScratch ? [Steps.Rewind(entry.Unit)] : files.Mount(file, files.AliasOf(file));
    }

    private ReelRecord? RecordOf(int file) => point?.Reels.FirstOrDefault(reel => reel.File == file);

    private int PositionAtPoint(int file) => header.Blocks[header.Entry(file).Unit].Magnitude;

    private bool IsUp(ReelRecord reel, int unit)
    {
        // The job's own file is still its own if the restart is refused, so a change under it is told.
        boss.Units.Check(unit);
        return reel.Unit == unit && reel.Reel == boss.Units[unit].Reel;
    }

    /// <summary>A later job may have had its own label posted on the reel.</summary>
    private Step[] Reuse(int file, ReelRecord reel)
    {
        var rewind = Steps.Rewind(reel.Unit);
        var isRelabelled = reel.Label.Length > 0 && boss.Units[reel.Unit].Label != reel.Label;
        return isRelabelled ? [rewind, files.Post(file)] : [rewind];
    }

    private Step[] MountEmpty(int file, bool labelled)
    {
        var empty = files.MountEmpty(file, "SCRATCH");
        return labelled ? [.. empty, files.Post(file)] : empty;
    }

    /// <summary>What model 1 did.</summary>
    private Step[] FetchByAlias(int file, FileEntry before, FileAlias aliasBefore)
    {
        var entry = files[file];
        var alias = files.AliasOf(file);
        var wasStarted = PositionAtPoint(file) > 0;
        if (before is { Dismounted: false, Channel: not FileEntry.Free } && aliasBefore == alias)
            return [Steps.Rewind(entry.Unit)];
        if (entry.Input || (wasStarted && (entry.Protected || before.Dismounted || before.Input || before.Protected)))
            return files.Mount(file, alias);
        return wasStarted ? [Steps.Rewind(entry.Unit)] : MountEmpty(file, entry.Protected);
    }
}
