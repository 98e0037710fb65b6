namespace BossActors.Supervisor;

/// <summary>Puts a program's files back as they were at a rerun point: the same reels, on the same units, at the same blocks.</summary>
/// <param name="dumpUnit">Where the dump tape is now. If it has moved, the file that had this unit takes the dump tape's old one.</param>
internal sealed class RerunFiles(Boss boss, RerunHeader header, int dumpUnit)
{
    private readonly FileTable files = boss.Files;
    private readonly SucoState suco = boss.State.Suco;

    /// <summary>Why the program cannot have its units, if one is off line or a symbiont's. It may hold their numbers in its own words.</summary>
    public string? Refusal => Wanted
        .Where(file => files[file].Channel > User.Principal || !files.IsOpenToPrincipal(files.FileOn(UnitFor(file)) ?? file))
        .Select(file => $"{header.Name} REFUSED UNIT {UnitFor(file):00} NOT AVAILABLE")
        .FirstOrDefault();

    private IEnumerable<int> Wanted => FileTable.Numbers.Skip(1).Where(file => header.Entry(file).Channel == User.Principal);

    public Step[] Restore()
    {
        var diagnosticUnit = suco.DiagnosticFile == 0 ? -1 : files[suco.DiagnosticFile].Unit;
        (suco.DumpFile, suco.DiagnosticFile) = (header.DumpFile, header.DiagnosticFile);
        List<Step> mounts = [], skips = [];
        foreach (var file in Wanted)
        {
            files.Exchange(file, files.FileOn(UnitFor(file)) ?? file);
            var (now, aliasNow) = (files[file], files.AliasOf(file));
            files[file] = header.Entry(file) with { Unit = now.Unit, Dismounted = now.Dismounted && file != header.DumpFile };
            files.SetAlias(file, header.Alias(file));

            // A diagnostic tape that is still in use keeps the dumps taken since the rerun point.
            if (file == header.DumpFile || (file == header.DiagnosticFile && now.Unit == diagnosticUnit)) continue;
            var blocks = header.Blocks[header.Entry(file).Unit].Bits;
            mounts.AddRange(Reel(file, now, aliasNow, blocks));
            skips.Add(Steps.SkipBlocks(now.Unit, blocks));
        }

        foreach (var file in FileTable.Numbers.Skip(1).Except(Wanted).Where(file => files[file].Channel == User.Principal))
        {
            if (files[file].Protected) mounts.AddRange(files.Dismount(file));
            files[file] = files[file].Released;
        }

        return [.. mounts, .. skips];
    }

    private int UnitFor(int file)
    {
        var (unit, oldDumpUnit) = (header.Entry(file).Unit, header.Entry(header.DumpFile).Unit);
        return unit == oldDumpUnit ? dumpUnit : unit == dumpUnit ? oldDumpUnit : unit;
    }

    /// <summary>Gets a file's reel to its load point, given what the table says is on its unit now.</summary>
    private Step[] Reel(int file, FileEntry now, FileAlias aliasNow, int blocks)
    {
        var (entry, alias) = (files[file], files.AliasOf(file));
        if (now is { Dismounted: false, Channel: not FileEntry.Free } && aliasNow == alias) return [Steps.Rewind(entry.Unit)];
        if (entry.Input || (blocks > 0 && (entry.Protected || now.Dismounted || now.Input || now.Protected))) return files.Mount(file, alias);
        if (blocks > 0) return [Steps.Rewind(entry.Unit)];

        // Nothing had been written. The unit may have anything on it by now, or after a fresh boot nothing at all.
        var empty = files.MountEmpty(file, "SCRATCH");
        return entry.Protected ? [.. empty, files.Post(file)] : empty;
    }
}
