namespace BossActors.Supervisor;

/// <summary>The permanent assignment routine, COSTA: OPEN, CLOSE and SWAP (manual III.I.4).</summary>
internal readonly struct PermanentAssignment(FileTable files)
{
    public Step[] Perform(Routine routine, int file) =>
        routine switch
        {
            Routine.Open => files[file] is { Input: false } entry && (entry.Protected || entry.Saved)
                ? [files.Post(file)]
                : [],
            Routine.Close => Close(file),
            _ => files[file].Input ? SwapInput(file) : SwapOutput(file),
        };

    private Step[] Close(int file)
    {
        var entry = files[file];
        if (!entry.Saved)
            files[file] = entry with { Channel = FileEntry.Free };
        return entry is { Protected: true, Saved: false } ? files.Dismount(file) : [Steps.Rewind(entry.Unit)];
    }

    private Step[] SwapInput(int file)
    {
        var reel = NextReel(file);
        if (!files[file].HasAlternate)
            return files.Mount(file, reel);

        // The next reel is waiting on the alternate, and the finished one's unit can have the reel after that.
        var alternate = files[file].Alternate;
        files.Interchange(file, alternate);
        if (reel.Reel != files[alternate].M)
        {
            files.SetAlias(alternate, reel with { Reel = reel.Reel + 1 });
            return files.Mount(alternate, files.AliasOf(alternate));
        }

        var steps = files.Dismount(alternate);
        (files[file], files[alternate]) = (files[file] with { HasAlternate = false, M = 0 }, files[alternate].Released);
        return steps;
    }

    private Step[] SwapOutput(int file)
    {
        NextReel(file);
        var steps = files.MountEmpty(file, "SCRATCH");
        if (files[file].HasAlternate)
            files.Interchange(file, files[file].Alternate);
        return [.. steps, files.Post(file)];
    }

    private FileAlias NextReel(int file)
    {
        var alias = files.AliasOf(file);
        files.SetAlias(file, alias = alias with { Reel = alias.Reel + 1 });
        return alias;
    }
}
