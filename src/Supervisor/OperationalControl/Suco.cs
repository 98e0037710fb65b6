namespace BossActors.Supervisor;

/// <summary>Supervisor control: ends one job, and admits, loads and starts the next (manual III.E).</summary>
internal readonly struct Suco(Boss boss)
{
    private SucoState State => boss.State.Suco;

    private LoadState Load => boss.State.Load;

    private int DumpUnit => boss.Files[State.DumpFile].Unit;

    public static Step[] Call(string name, int channel) => [Steps.Find(name), Steps.Of(StepKind.Admit, channel, b: 1)];

    public void EndOfJob()
    {
        var (name, next) = (boss.State.Principal?.Name ?? ExecutiveImage.Suco, boss.State.Principal?.Next ?? "");
        Step[] end = [Steps.Hold(), Steps.Milestone($"end-{name}"), Steps.Type($"EOJ {name}")];
        State.Spinning = false;
        boss.Runner.Begin(boss.State.Mode == Mode.Suco
            ? [.. end, .. Steps.Load(ExecutiveImage.Suco), Steps.Kill(User.Principal), .. next.Length > 0 ? Call(next, User.Principal) : Steps.WhatsNext()]
            : [.. end, Steps.Kill(User.Principal)]);
    }

    /// <summary>Writes the principal program on the dump tape and takes its core, while a symbiont is loaded or killed (III.A).</summary>
    public Step[] DumpPrincipal()
    {
        if (boss.State.Principal is not { } principal || State.PrincipalDumped || State.DumpFile == 0) return [];
        State.PrincipalDumped = true;
        return
        [
            .. RerunPoints.EndMark(DumpUnit),
            Steps.WriteCore(DumpUnit, principal.First, principal.Size),
            Steps.Of(StepKind.ClearCore, principal.First, principal.Size),
        ];
    }

    /// <summary>Decides whether the program that was searched for can be loaded, and if so plans the rest.</summary>
    public Step[] Admit(int channel, bool assignTapes)
    {
        var preamble = Preamble.Read(Load.Preamble);
        var residency = new Residency(boss);
        if (!Load.Found || Load.Preamble.Count == 0) return Refuse($"{Load.Name} NOT FOUND");
        if (preamble.IsSymbiont == (channel == User.Principal)) return Refuse($"{Load.Name} REFUSED IS {(preamble.IsSymbiont ? "A" : "NOT A")} SYMBIONT");

        var program = residency.Describe(Load.Name, channel, preamble.First, preamble.Size, preamble.Needs);
        (program.Alignment, program.Next) = (preamble.Alignment, assignTapes ? preamble.Next : "");
        if ((residency.Refusal(Load.Name, preamble.Needs) ?? residency.MakeRoom(program)) is { } refusal) return Refuse(refusal);

        program.Relocations.Add(Load.Relocations);
        (Load.Program, Load.Offset) = (program, program.First - preamble.First);
        Step[] underSuco =
        [
            Steps.Type($"{program.Name} {Octal.Address(program.First)}-{Octal.Address(Math.Max(program.First, program.End - 1))}"),
            .. preamble.Undefined.Select(use => use.Symbol).Distinct().SelectMany(SucoDialogue.AskFor),
            .. preamble.IsSymbiont && preamble.Assignments.IsEmpty ? [] : new[] { Steps.Of(StepKind.Assign) },
            Steps.Of(StepKind.ClearCore, program.First, program.Size, c: 1),
        ];
        return [.. assignTapes ? underSuco : [], Steps.Of(StepKind.LoadFound), Steps.Of(StepKind.Start)];
    }

    /// <summary>Clears a stretch of core, but for what the HOLD card of the program being loaded keeps (III.E.3).</summary>
    public Step[] ClearCore(Address first, int count, bool spareHeld)
    {
        var (holdFirst, holdLast) = spareHeld && Preamble.Read(Load.Preamble) is var preamble ? (preamble.HoldFirst, preamble.HoldLast) : (0, 0);
        for (var address = first; address < first + count; address++)
        {
            if (address < holdFirst || address > holdLast) boss.Core[address] = Word.Zero;
        }

        return [];
    }

    public Step[] Start()
    {
        var program = Load.Program;
        Load.Program = null;
        var started = Steps.Milestone($"start-{program.Name}");
        if (program.Channel == User.Principal)
        {
            (boss.State.Principal, State.Spinning) = (program, false);
            boss.State.Frames.Clear();
            boss.Cpu.RestoreEnvironment([ExecutiveMap.Work, .. new int[boss.Cpu.Environment().Length]]);
            return [started, Steps.Of(StepKind.Transfer)];
        }

        (program.Entry, program.Starting) = (boss.Core[ExecutiveMap.Transfer].Address, true);
        boss.State.Symbionts.Add(program);
        return [started, Steps.Of(StepKind.Leave)];
    }

    /// <summary>Goes back to the principal program, or to the spin loop that stands in for one, or else asks for one.</summary>
    public Step[] Leave()
    {
        if (boss.State.Principal is not { } principal)
        {
            boss.State.Frames.Clear();
            return State.Spinning ? [Steps.Resume(ExecutiveMap.SucoSpin)] : Steps.WhatsNext();
        }

        if (!State.PrincipalDumped)
        {
            if (State.PrincipalStop is { } stop) boss.State.Frames.Add(stop);
            (boss.Cpu.Counter, boss.State.Holding, State.PrincipalStop) = (State.PrincipalCounter, false, null);
            return [];
        }

        // Reading the dump backward leaves the tape where it was, just after the last rerun point.
        State.PrincipalDumped = false;
        var unit = DumpUnit;
        var blocks = RerunPoints.Blocks(principal.First, principal.Size).Reverse();
        return
        [
            .. blocks.Select(block => Steps.Tape(unit, TapeFunction.BlockReadBackward, block.Address + block.Count - 1)),
            Steps.BackOneBlock(unit),
            Steps.Of(StepKind.Leave),
        ];
    }

    public Step[] Refuse(string message)
    {
        State.HeldMessage = "";
        if (boss.State.Mode != Mode.Suco) return [Steps.Type(message)];
        return [Steps.Type(message), .. Residency.IsShortage(message) ? [Steps.Await(Prompt.Shortage)] : Steps.WhatsNext()];
    }
}
