namespace BossActors.Supervisor;

/// <summary>
/// CLAIMR, CLAIMW and YIELD, by which a symbiont with no tape assignment cards makes a file entry its own while it
/// works (manual III.I.7). The calls are [R]. A free entry gets the symbiont's channel. One that a principal program
/// keeps but is not using is only lent, and stays that program's in the table.
/// </summary>
internal readonly struct FileClaims(Boss boss)
{
    /// <summary>A bit for each unit that a symbiont has claimed.</summary>
    public int HeldUnits => boss.State.Symbionts.Where(each => each.HasHeldUnit).Sum(each => 1 << each.HeldUnit);

    private FileTable Files => boss.Files;

    public Resident? HolderOf(int unit)
    {
        var symbionts = boss.State.Symbionts;
        for (var i = 0; i < symbionts.Count; i++)
        {
            if (symbionts[i].HasHeldUnit && symbionts[i].HeldUnit == unit)
                return symbionts[i];
        }

        return null;
    }

    /// <summary>
    /// Whether a symbiont in core has named an entry, so that the operator may have a reel up for it.
    /// </summary>
    public bool IsNamed(int file) => boss.State.Symbionts.Any(symbiont => symbiont.HasFile && symbiont.File == file);

    /// <summary>
    /// AR8 has the entry's number, and index register 1 the return line. A claim that is granted skips a line.
    /// </summary>
    public void Take(Routine routine)
    {
        var cpu = boss.Cpu;
        var back = cpu.Index[1];
        if (boss.Releases.Running is not { } symbiont)
        {
            new StopLoop(boss).Enter(back, $"ERR {Octal.Address(back)} CALL FOR SYMBIONTS ONLY");
            return;
        }

        boss.Accounts.ChargeStep();
        var file = cpu.Ar[Cpu.Ar8].Magnitude;
        var holdsAlready = symbiont.HasHeldUnit && symbiont.File == file && routine != Routine.Yield;
        if (!holdsAlready)
            Yield(symbiont);
        symbiont.File = file;
        cpu.Counter = back;
        if (routine == Routine.Yield)
            return;
        if (holdsAlready || MayClaim(symbiont, file, writing: routine == Routine.ClaimToWrite))
        {
            Grant(symbiont, holdsAlready ? symbiont.HeldUnit : Files[file].Unit);
            cpu.Counter = back + 1;
            return;
        }

        boss.Typing.TypeOut(
            file < FileTable.Entries
                ? Files.ErroneousRequest(file, symbiont.Name)
                : $"{symbiont.Name} {file} ERRONEOUS REQUEST"
        );
    }

    /// <summary>Puts the symbionts' channels in the free entries whose units they hold.</summary>
    public void MarkEntries()
    {
        foreach (var symbiont in boss.State.Symbionts.Where(symbiont => symbiont.HasHeldUnit))
        {
            if (Files.FileOn(symbiont.HeldUnit) is not { } file || Files[file].Channel != FileEntry.Free)
                continue;
            Files[file] = Files[file].Released with { Channel = symbiont.Channel };
            Files.SetAlias(file, new("", 1));
        }
    }

    /// <summary>Tells of the file that a symbiont is killed in the middle of, and rewinds it.</summary>
    public Step[] CutShort(Resident symbiont)
    {
        if (!symbiont.HasHeldUnit)
            return [];
        var unit = symbiont.HeldUnit;
        var message = $"{symbiont.Name} KILLED {new TapeLosses(boss).NameOn(unit)} INCOMPLETE";
        Yield(symbiont);
        return [new Step.TypeOut(message), Steps.Rewind(unit)];
    }

    /// <summary>Stops a program that asks for a unit which a symbiont holds. G makes the request again.</summary>
    public bool StopsIntruder(int unit, Address back)
    {
        if (HolderOf(unit) is not { } holder || ReferenceEquals(holder, boss.Releases.Running))
            return false;
        var intruder = boss.Releases.Running ?? boss.State.Principal;
        var place = Octal.Address((back - 1) & Word.AddressMask);
        new StopLoop(boss).Enter(
            boss.Cpu.Counter,
            $"{intruder?.Name} STOPPED AT {place} {holder.Name} HAS UNIT {unit:00}"
        );
        return true;
    }

    /// <summary>
    /// At a verifier's ready return, gives a symbiont that holds a unit the <see cref="TapeFlags"/> in AR4, and the
    /// length of the last block read in AR2. Returns whether there was a flag, which is told only once.
    /// </summary>
    public bool TellOutcome()
    {
        if (boss.Releases.Running is not { HasHeldUnit: true } symbiont)
            return false;
        var flags = symbiont.TapeFlags;
        symbiont.TapeFlags = 0;
        boss.Cpu.Ar[Cpu.Ar4] = new(flags);
        boss.Cpu.Ar[Cpu.Ar2] = new(symbiont.WordsRead);
        return flags != 0;
    }

    private bool MayClaim(Resident symbiont, int file, bool writing)
    {
        var suco = boss.State.Suco;
        if (file is 0 or >= FileTable.Entries || file == suco.DumpFile)
            return false;
        var entry = Files[file];
        if (HolderOf(entry.Unit) is not null)
            return false;
        if (boss.TapeRead.HasWorkOn(entry.Unit) || boss.TapeWrite.HasWorkOn(entry.Unit))
            return false;
        if (file == suco.DiagnosticFile)
            return !writing && !boss.Runner.IsBusy;
        if (entry.Channel == FileEntry.Free || entry.Channel == symbiont.Channel)
            return true;
        if (entry.Channel != User.Principal)
            return false;

        var unit = boss.Units[entry.Unit];
        var isAlternate = FileTable
            .Numbers.Select(Files.EntryOf)
            .Any(other => other.HasAlternate && other.Alternate == file);
        if ((unit.User == User.Principal && unit.Blocks != 0) || entry.HasAlternate || isAlternate)
            return false;
        if (!writing)
            return entry.Saved || !entry.Input;
        boss.Units.Look(entry.Unit);
        return !(entry.Input || entry.Protected || unit.JobData);
    }

    private void Grant(Resident symbiont, int unit)
    {
        boss.Units.Look(unit);
        var state = boss.Units[unit];
        var untouched = state.User == symbiont.Channel;
        boss.Units.Forget(symbiont.Channel);
        if (untouched)
            state.User = symbiont.Channel;
        symbiont.HeldUnit = unit;
        symbiont.TapeFlags = 0;
        MarkEntries();

        var registers = boss.Cpu.Ar;
        registers[Cpu.Ar8] = new FileEntry { Unit = unit }.Word;
        registers[Cpu.Ar4] = new(untouched ? state.Length : 0);
        registers[Cpu.Ar2] = CharacterSet.Encode($"{unit:00}")[0];
    }

    private void Yield(Resident symbiont)
    {
        if (!symbiont.HasHeldUnit)
            return;
        var unit = symbiont.HeldUnit;
        symbiont.ClearHeldUnit();
        if (
            Files.FileOn(unit) is { } file
            && Files[file].Channel == symbiont.Channel
            && Files.AliasOf(file).Name.Length == 0
        )
            Files[file] = Files[file].Released with { Dismounted = !boss.Units.IsReady(unit) };
    }
}
