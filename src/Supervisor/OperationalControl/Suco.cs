namespace BossActors.Supervisor;

/// <summary>Supervisor control: ends one job, and admits, loads and starts the next (manual III.E).</summary>
internal readonly struct Suco(Boss boss)
{
    public const string NoDumpTape = "NO DUMP TAPE";

    private SucoState State => boss.State.Suco;

    private LoadState Load => boss.State.Load;

    public static Step[] Call(string name, int channel) => [Steps.Find(name), Steps.Of(StepKind.Admit, channel, b: 1)];

    public void EndOfJob()
    {
        var (name, next) = (boss.State.Principal?.Name ?? ExecutiveImage.Suco, boss.State.Principal?.Next ?? "");
        Step[] finish = boss.Has(Quirks.TroubleBlocksSuco) ? [] : [Steps.Of(StepKind.AwaitTapes)];
        Step[] end = [.. finish, Steps.Hold(), Steps.Milestone($"end-{name}"), Steps.Type($"EOJ {name}")];
        State.Spinning = false;
        boss.Runner.Begin(
            boss.State.Mode == Mode.Suco
                ?
                [
                    .. end,
                    .. Steps.Load(ExecutiveImage.Suco),
                    Steps.Kill(User.Principal),
                    .. next.Length > 0 ? Call(next, User.Principal) : Steps.WhatsNext(),
                ]
                : [.. end, Steps.Kill(User.Principal)]
        );
    }

    /// <summary>Why the program that was searched for cannot be loaded, or null if it can.</summary>
    /// <param name="leaving">A bit for each channel whose program will have been killed by then.</param>
    public string? Refusal(int channel, int leaving = 0)
    {
        var preamble = Preamble.Read(Load.Preamble);
        var residency = new Residency(boss, leaving);
        if (!Load.Found || Load.Preamble.Count == 0)
            return new SystemSearch(boss).Failure;
        if (preamble.IsSymbiont == (channel == User.Principal))
            return $"{Load.Name} REFUSED IS {(preamble.IsSymbiont ? "A" : "NOT A")} SYMBIONT";
        var program = Describe(preamble, channel);
        return residency.Refusal(Load.Name, preamble.Needs) ?? residency.LackOfRoom(program);
    }

    /// <summary>Decides whether the program that was searched for can be loaded, and if so plans the rest.</summary>
    public Step[] Admit(int channel, bool assignTapes)
    {
        if (Refusal(channel) is { } refusal)
            return Refuse(refusal);
        var preamble = Preamble.Read(Load.Preamble);
        var program = Describe(preamble, channel);
        program.Next = assignTapes ? preamble.Next : "";
        new Residency(boss).MakeRoom(program);

        program.Relocations.Add(Load.Relocations);
        (Load.Program, Load.Offset) = (program, program.First - preamble.First);
        Step[] underSuco =
        [
            Steps.Type(
                $"{program.Name} {Octal.Address(program.First)}-{Octal.Address(Math.Max(program.First, program.End - 1))}"
            ),
            .. preamble.Undefined.Select(use => use.Symbol).Distinct().SelectMany(SucoDialogue.AskFor),
            .. preamble.IsSymbiont && preamble.Assignments.IsEmpty ? [] : new[] { Steps.Of(StepKind.Assign) },
            Steps.Of(StepKind.ClearCore, program.First, program.Size, c: 1),
        ];
        return [.. assignTapes ? underSuco : [], Steps.Of(StepKind.LoadFound), Steps.Of(StepKind.Start)];
    }

    /// <summary>
    /// Clears a stretch of core, but for what the HOLD card of the program being loaded keeps (III.E.3).
    /// </summary>
    public Step[] ClearCore(Address first, int count, bool spareHeld)
    {
        var (holdFirst, holdLast) =
            spareHeld && Preamble.Read(Load.Preamble) is var preamble
                ? (preamble.HoldFirst, preamble.HoldLast)
                : (0, 0);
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
        var started = Steps.Milestone($"start-{program.Name}");
        if (program.Channel == User.Principal)
        {
            (boss.State.Principal, State.Spinning) = (program, false);
            State.Job = ++State.Jobs;
            boss.State.Frames.Clear();
            boss.Cpu.RestoreEnvironment([ExecutiveMap.Work, .. new int[boss.Cpu.Environment().Length]]);
            return [started, Steps.Of(StepKind.Transfer)];
        }

        (program.Entry, program.Starting) = (boss.Core[ExecutiveMap.Transfer].Address, true);
        boss.State.Symbionts.Add(program);
        return [started, Steps.Of(StepKind.Leave)];
    }

    /// <summary>
    /// Goes back to the principal program, or to the spin loop that stands in for one, or else asks for one.
    /// </summary>
    public Step[] Leave()
    {
        if (boss.State.Principal is not { } principal)
        {
            boss.State.Frames.Clear();
            return State.Spinning ? [Steps.Resume(ExecutiveMap.SucoSpin)] : Steps.WhatsNext();
        }

        if (!State.PrincipalDumped)
        {
            if (State.PrincipalStop is { } stop)
                boss.State.Frames.Add(stop);
            (boss.Cpu.Counter, boss.State.Holding, State.PrincipalStop) = (State.PrincipalCounter, false, null);
            return [];
        }

        return [.. new PrincipalDump(boss).Restore(principal), Steps.Of(StepKind.Leave)];
    }

    /// <summary>Says why a program cannot be had, and waits for the operator to think again.</summary>
    public Step[] Refuse(string message)
    {
        State.HeldMessage = "";
        return Reject(message);
    }

    /// <summary>Says why a message cannot be obeyed, and goes back to what was being done or asks again.</summary>
    public Step[] Reject(string message)
    {
        if (!boss.Has(Quirks.DefaultScriptIgnoresRefusal))
            boss.State.LastRefusal = message;
        var said = Steps.Type(message);
        var suspension = new Suspension(boss);
        if (suspension.IsInForce)
            return [said, .. suspension.Undo()];
        if (boss.State.Mode != Mode.Suco)
            return boss.State.Principal is null ? [said] : [said, Steps.Of(StepKind.Leave)];
        return [said, .. Residency.IsShortage(message) ? [Steps.Await(Prompt.Shortage)] : Steps.WhatsNext()];
    }

    private Resident Describe(Preamble preamble, int channel)
    {
        var program = new Residency(boss).Describe(Load.Name, channel, preamble.First, preamble.Size, preamble.Needs);
        program.Alignment = preamble.Alignment;
        return program;
    }
}
