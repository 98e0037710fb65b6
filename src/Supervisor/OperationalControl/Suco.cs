namespace BossActors.Supervisor;

/// <summary>Supervisor control: ends one job, and admits, loads and starts the next (manual III.E).</summary>
internal readonly struct Suco(Boss boss)
{
    private SucoState State => boss.State.Suco;

    private LoadState Load => boss.State.Load;

    public static Step[] Call(string name, int channel) =>
        [new Step.Find(name), new Step.Admit(channel, AssignTapes: true)];

    public void EndOfJob()
    {
        var name = boss.State.Principal?.Name ?? ExecutiveImage.Suco;
        var next = boss.State.Principal?.Next ?? "";
        Step[] finish = boss.Has(Quirks.TroubleBlocksSuco) ? [] : [new Step.AwaitTapes()];
        Step[] end = [.. finish, new Step.Hold(), new Step.Milestone($"end-{name}"), new Step.TypeOut($"EOJ {name}")];
        State.Spinning = false;
        if (boss.State.Mode != Mode.Suco)
        {
            boss.Runner.Begin([.. end, new Step.Kill(User.Principal)]);
            return;
        }

        // To wait for the operator would hold up the tasks [X].
        State.Spinning = boss.Tasks is { IsUnderWay: true } && next.Length == 0;
        Step[] otherwise = State.Spinning ? [new Step.Leave()] : Steps.WhatsNext();
        var nextJob = next.Length > 0 ? Call(next, User.Principal) : otherwise;
        boss.Runner.Begin([.. end, .. Steps.Load(ExecutiveImage.Suco), new Step.Kill(User.Principal), .. nextJob]);
    }

    /// <summary>Why the program that was searched for cannot be loaded, or null if it can.</summary>
    /// <param name="leaving">A bit for each channel whose program will have been killed by then.</param>
    public Refusal? Refusal(int channel, int leaving = 0)
    {
        var preamble = Preamble.Read(Load.Preamble);
        var residency = new Residency(boss, leaving);
        if (!Load.Found || Load.Preamble.Count == 0)
            return new SystemSearch(boss).Failure;
        if (preamble.IsSymbiont == (channel == User.Principal))
            return (preamble.IsSymbiont ? RefusalKind.IsSymbiont : RefusalKind.IsNotSymbiont).Of(Load.Name);
        if (Load.Name == Workload.ProgramName && boss.Tasks?.Workload.Channel is { } own && own != channel)
            return RefusalKind.WrongChannel.Of(Load.Name, own);
        var program = Describe(preamble, channel);
        return residency.DispatcherRefusal(Load.Name, preamble.Needs) ?? residency.AllocationRefusal(program);
    }

    /// <summary>Decides whether the program that was searched for can be loaded, and if so plans the rest.</summary>
    public Step[] Admit(int channel, bool assignTapes)
    {
        if (Refusal(channel) is { } refusal)
            return Refuse(refusal);
        var preamble = Preamble.Read(Load.Preamble);
        var program = Describe(preamble, channel);
        program.Next = assignTapes ? preamble.Next : "";
        new Residency(boss).Allocate(program);

        program.Relocations.Add(Load.Relocations);
        Load.Program = program;
        Load.Offset = program.First - preamble.First;
        var last = Math.Max(program.First, program.End - 1);
        Step[] underSuco =
        [
            new Step.TypeOut($"{program.Name} {Octal.Address(program.First)}-{Octal.Address(last)}"),
            .. preamble.Undefined.Select(use => use.Symbol).Distinct().SelectMany(SucoDialogue.AskFor),
            .. preamble.IsSymbiont && preamble.Assignments.IsEmpty
                ? []
                : new[] { new Step.Assign(AssignmentStage.Inquiry) },
            new Step.ClearCore(program.First, program.Size, SpareHeld: true),
        ];
        return [.. assignTapes ? underSuco : [], new Step.LoadFound(), new Step.Start()];
    }

    /// <summary>
    /// Clears a stretch of core, but for what the HOLD card of the program being loaded keeps (III.E.3).
    /// </summary>
    public Step[] ClearCore(Address first, int count, bool spareHeld)
    {
        var preamble = spareHeld ? Preamble.Read(Load.Preamble) : null;
        var holdFirst = preamble?.HoldFirst ?? 0;
        var holdLast = preamble?.HoldLast ?? 0;
        for (var address = first; address < first + count; address++)
        {
            if (address < holdFirst || address > holdLast)
                boss.Core[address] = Word.Zero;
        }

        return [];
    }

    public Step[] Start()
    {
        var program = Load.Program;
        Load.Program = null;
        boss.State.LastRefusal = "";
        var started = new Step.Milestone($"start-{program.Name}");
        if (program.Channel == User.Principal)
        {
            boss.State.Principal = program;
            State.Spinning = false;
            State.Job = ++State.Jobs;
            boss.State.Frames.Clear();
            boss.Cpu.RestoreEnvironment([ExecutiveMap.Work, .. new int[boss.Cpu.Environment().Length]]);
            return [started, new Step.Transfer()];
        }

        program.Entry = boss.Core[ExecutiveMap.Transfer].Address;
        program.Starting = true;
        boss.State.Symbionts.Add(program);
        return [started, new Step.Leave()];
    }

    /// <summary>
    /// Goes back to the principal program, or to the spin loop that stands in for one, or else asks for one.
    /// </summary>
    public Step[] Leave()
    {
        if (boss.State.Principal is not { } principal)
        {
            boss.State.Frames.Clear();
            return State.Spinning ? [new Step.Resume(ExecutiveMap.SucoSpin)] : Steps.WhatsNext();
        }

        if (!State.PrincipalDumped)
        {
            if (State.PrincipalStop is { } stop)
                boss.State.Frames.Add(stop);
            boss.Cpu.Counter = State.PrincipalCounter;
            boss.State.Holding = false;
            State.PrincipalStop = null;
            return [];
        }

        return [.. new PrincipalDump(boss).Restore(principal), new Step.Leave()];
    }

    /// <summary>Says why a program cannot be had, and waits for the operator to think again.</summary>
    public Step[] Refuse(Refusal refusal)
    {
        State.HeldMessage = "";
        return Reject(refusal);
    }

    /// <summary>Says why a message cannot be obeyed, and goes back to what was being done or asks again.</summary>
    public Step[] Reject(Refusal refusal)
    {
        if (!boss.Has(Quirks.DefaultScriptIgnoresRefusal))
            boss.State.LastRefusal = refusal.Message;
        var said = new Step.TypeOut(refusal.Message);
        var suspension = new Suspension(boss);
        if (suspension.IsInForce)
            return [said, .. suspension.Undo()];
        if (boss.State.Mode != Mode.Suco)
            return boss.State.Principal is null ? [said] : [said, new Step.Leave()];
        return refusal.IsShortage ? [said, new Step.AwaitOperator(Prompt.Shortage)] : [said, .. Steps.WhatsNext()];
    }

    private Resident Describe(Preamble preamble, int channel)
    {
        var program = new Residency(boss).Describe(Load.Name, channel, preamble.First, preamble.Size, preamble.Needs);
        program.Alignment = preamble.Alignment;
        return program;
    }
}
