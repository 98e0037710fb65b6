namespace BossActors.Supervisor;

/// <summary>Takes tape units off line and puts them back (manual III.I.3).</summary>
internal readonly struct OffLineUnits(FileTable files)
{
    public Step[] TakeOff(int unit, int substitute)
    {
        if (files.FileOn(unit) is not { } needy || files.FileOn(substitute) is not { } spare) return [Steps.Type("EH")];
        if (files[spare].Channel != FileEntry.Free) return Steps.Delay(files.ErroneousRequest(spare, files.AliasOf(spare).Name));

        files.Interchange(needy, spare);
        files[needy] = files[needy] with { Channel = Math.Max(files[needy].Channel, User.Principal) };
        files[spare] = files[spare].Released with { Channel = FileEntry.OffLine };
        return [Steps.Type($"{unit:00} OFF-LINE")];
    }

    public Step[] PutOn(int unit)
    {
        if (files.FileOn(unit) is not { } file) return [Steps.Type("EH")];
        if (files[file].Channel != FileEntry.OffLine) return Steps.Delay(files.ErroneousRequest(file, files.AliasOf(file).Name));
        files[file] = files[file] with { Channel = User.Principal };
        return [];
    }
}
