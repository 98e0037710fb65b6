namespace BossActors.Supervisor;

/// <summary>What a symbiont that has claimed its file finds in AR4 after a verify.</summary>
[Flags]
internal enum TapeFlags
{
    None = 0,
    GivenUp = 1,
    ReelChanged = 2,
}

/// <summary>Sees that the operator and the program both learn of a block that was not read or written [R].</summary>
internal readonly struct TapeLosses(Boss boss)
{
    /// <summary>The file on a unit, as the operator knows it.</summary>
    public string NameOn(int unit)
    {
        if (boss.Files.FileOn(unit) is not { } file)
            return "FILE";
        var alias = boss.Files.AliasOf(file);
        return alias.Name.Length > 0 && boss.Files[file].Channel != FileEntry.Free ? $"{alias}" : $"FILE {file:00}";
    }

    /// <summary>A dispatcher is done with a request, whether or not its function worked.</summary>
    public void NoteEnd(TapeRequest request, Completion completion)
    {
        var function = new FunctionSpecification(new(request.Function));
        var owner = OwnerOf(function.Unit, request.User);
        if (function.Reads)
            owner?.WordsRead = completion.Words;

        var indicators = (Indicators)completion.Indicators;
        if (!request.GivenUp || (indicators & Indicators.Errors) == 0 || boss.Has(Quirks.TapeLossIsSilent))
            return;
        if (request.User == User.Supervisor)
        {
            boss.Typing.TypeOut($"{function.Unit:00} GIVEN UP");
            boss.State.TapeFailed = true;
            return;
        }

        boss.Typing.TypeOut($"{function.Unit:00} GIVEN UP {NameOn(function.Unit)} INCOMPLETE");
        boss.Core[ExecutiveMap.ChannelStore + function.Unit] = Word.Of(
            minus: true,
            (int)(indicators & Indicators.Errors)
        );

        // The manual's verifiers have no error return, so any other program would take the function for done.
        if (owner is null)
            boss.State.ToStop |= 1 << request.User;
        else
            owner.TapeFlags |= (int)TapeFlags.GivenUp;
    }

    public void ReelChanged(int unit, int user)
    {
        boss.Typing.TypeOut($"{unit:00} REEL CHANGED {NameOn(unit)} INCOMPLETE");
        OwnerOf(unit, user)?.TapeFlags |= (int)TapeFlags.ReelChanged;
    }

    /// <summary>Stops the program that is about to have the processor, if it has lost a block.</summary>
    public void StopLoser()
    {
        var cpu = boss.Cpu;
        var principalRuns = boss.TopFrame is null && !boss.Runner.IsBusy;
        var program = principalRuns ? boss.State.Principal : boss.Releases.Running;
        if (program is null || (boss.State.ToStop & (1 << program.Channel)) == 0)
            return;
        if (cpu.ContingencyPending || cpu.ProcessorErrorPending)
            return;
        boss.State.ToStop &= ~(1 << program.Channel);
        new StopLoop(boss).Enter(cpu.Counter, $"{program.Name} STOPPED AT {Octal.Address(cpu.Counter)}");
    }

    private Resident? OwnerOf(int unit, int user) =>
        boss.Releases.On(user) is { HasHeldUnit: true } symbiont && symbiont.HeldUnit == unit ? symbiont : null;
}
