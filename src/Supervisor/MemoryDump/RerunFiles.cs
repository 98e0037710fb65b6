namespace BossActors.Supervisor;

/// <summary>Puts a program's files back as they were at a rerun point: the same reels, units and positions.</summary>
/// <param name="dumpUnit">
/// Where the dump tape is now. If it has moved, the file that had this unit takes its old one.
/// </param>
internal sealed class RerunFiles(Boss boss, RerunHeader header, int dumpUnit)
{
    private readonly FileTable files = boss.Files;
    private readonly SucoState suco = boss.State.Suco;
    private readonly RerunReels reels = new(boss, header);

    /// <summary>Why the program cannot have its files. It may hold their units' numbers in its own words.</summary>
    public Refusal? Refusal
    {
        get
        {
            foreach (var file in header.Files)
            {
                if (!IsAvailable(file))
                    return RefusalKind.FileUnitNotAvailable.Of(header.Name, UnitFor(file));
            }

            foreach (var file in header.Files)
            {
                if (reels.Refusal(file, UnitFor(file)) is { } refusal)
                    return refusal;
            }

            return null;
        }
    }

    public Step[] Restore()
    {
        var diagnosticUnit = suco.DiagnosticFile == 0 ? -1 : files[suco.DiagnosticFile].Unit;
        suco.DumpFile = header.DumpFile;
        suco.DiagnosticFile = header.DiagnosticFile;
        List<Step> mounts = [];
        List<Step> skips = [];
        foreach (var file in header.Files)
        {
            files.Exchange(file, files.FileOn(UnitFor(file)) ?? file);
            var before = files[file];
            var aliasBefore = files.AliasOf(file);
            files[file] = header.Entry(file) with
            {
                Unit = before.Unit,
                Dismounted = before.Dismounted && file != header.DumpFile,
            };
            files.SetAlias(file, header.Alias(file));

            // A diagnostic tape that is still in use keeps the dumps taken since the rerun point.
            if (file == header.DumpFile || (file == header.DiagnosticFile && before.Unit == diagnosticUnit))
                continue;
            mounts.AddRange(reels.Fetch(file, before, aliasBefore));
            skips.Add(new Step.SkipBlocks(before.Unit, reels.PositionOf(file)));
        }

        var others = FileTable.Numbers.Skip(1).Except(header.Files);
        foreach (var file in others.Where(file => files[file].Channel == User.Principal))
        {
            if (files[file].Protected && !IsLent(files[file].Unit))
                mounts.AddRange(files.Dismount(file));
            files[file] = files[file].Released;
        }

        new FileClaims(boss).MarkEntries();
        return [.. mounts, .. skips];
    }

    private bool IsLent(int unit) => new FileClaims(boss).HolderOf(unit) is not null;

    private bool IsAvailable(int file) =>
        files[file].Channel <= User.Principal
        && files.IsOpenToPrincipal(files.FileOn(UnitFor(file)) ?? file)
        && !IsLent(UnitFor(file));

    private int UnitFor(int file)
    {
        var unit = header.Entry(file).Unit;
        var oldDumpUnit = header.Entry(header.DumpFile).Unit;
        return unit == oldDumpUnit ? dumpUnit
            : unit == dumpUnit ? oldDumpUnit
            : unit;
    }
}
