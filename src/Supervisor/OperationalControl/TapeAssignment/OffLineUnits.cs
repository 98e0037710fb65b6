namespace BossActors.Supervisor;

/// <summary>Takes tape units off line and puts them back (manual III.I.3).</summary>
internal readonly struct OffLineUnits(Boss boss)
{
    private FileTable Files => boss.Files;

    public Step[] TakeOff(int unit, int substitute)
    {
        if (Files.FileOn(unit) is not { } needy || Files.FileOn(substitute) is not { } spare)
            return [new Step.TypeOut("EH")];
        if (Files[spare].Channel != FileEntry.Free)
            return Refuse(spare);
        var mindsReels = needy != 0 && !boss.Has(Quirks.OffLineIgnoresReels);
        if (mindsReels && IsInUse(needy))
            return Refuse(needy);

        var before = Files[needy];
        Step[] labelling =
            mindsReels && HasReelToMove(needy) && boss.Units[unit].Label.Length == 0 ? [Files.Post(needy)] : [];
        Files.Interchange(needy, spare);
        Files[needy] = Files[needy] with { Channel = Math.Max(before.Channel, User.Principal) };
        Files[spare] = Files[spare].Released with { Channel = FileEntry.OffLine };
        var replacing = mindsReels && before.Channel == User.Principal ? ReplaceReel(needy, unit) : [];
        return [.. labelling, .. replacing, new Step.TypeOut($"{unit:00} OFF-LINE")];
    }

    public Step[] PutOn(int unit)
    {
        if (Files.FileOn(unit) is not { } file)
            return [new Step.TypeOut("EH")];
        if (Files[file].Channel != FileEntry.OffLine)
            return Refuse(file);
        Files[file] = Files[file] with { Channel = User.Principal };
        return [];
    }

    private Step[] Refuse(int file) => Steps.Delay(Files.ErroneousRequest(file, Files.AliasOf(file).Name));

    /// <summary>A program in core may have the unit's number in its own words.</summary>
    private bool IsInUse(int file)
    {
        var entry = Files[file];
        var suco = boss.State.Suco;
        if (entry.Channel > User.Principal || new FileClaims(boss).HolderOf(entry.Unit) is not null)
            return true;
        if (suco.IsSystemFile(file))
            return file == suco.DumpFile && suco.PrincipalDumped;
        return entry.Channel == User.Principal && boss.State.Principal is not null;
    }

    private bool HasReelToMove(int file) =>
        Files[file] is { Channel: User.Principal } entry
        && (entry.Saved || entry.Input || InterRunAssignment.Has(boss.State.Load.FilesAssigned, file));

    /// <summary>Gives an entry that has just changed units the reel that it had, or one to write on.</summary>
    private Step[] ReplaceReel(int file, int oldUnit)
    {
        var label = boss.Units[oldUnit].Label;
        if (HasReelToMove(file))
            return Files.Mount(file, label.Length > 0 ? label : $"{Files.AliasOf(file)}");
        var isDescribed =
            boss.State.Suco.IsSystemFile(file) || InterRunAssignment.Has(boss.State.Load.FilesDescribed, file);
        return isDescribed ? Files.AssureScratch(file, "SCRATCH") : [];
    }
}
