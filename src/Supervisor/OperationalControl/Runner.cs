namespace BossActors.Supervisor;

/// <summary>
/// Works off the steps of the supervisor's long jobs, one each time the processor comes to its word, so that interrupts
/// are taken between them and a checkpoint can fall anywhere. A step returns the steps that take its place, or null if
/// it must wait.
/// </summary>
internal sealed class Runner(Boss boss)
{
    private readonly BossState state = boss.State;

    public bool IsBusy => state.Steps.Count > 0;

    public Prompt? Prompt => state.Steps is [{ Kind: StepKind.Prompt } head, ..] ? (Prompt)head.A : null;

    /// <summary>Starts a job in place of whatever was being done.</summary>
    public void Begin(params ReadOnlySpan<Step> steps)
    {
        state.Steps.Clear();
        Push(steps);
    }

    /// <summary>Does a job, then goes on from where the processor is now.</summary>
    public void Interpose(params ReadOnlySpan<Step> steps) =>
        Push([.. steps, Steps.Resume(boss.Cpu.Counter, boss.Cpu.InterruptsPrevented, state.Holding)]);

    /// <summary>Ends the wait for the operator.</summary>
    public void Continue(params ReadOnlySpan<Step> steps)
    {
        state.Steps.RemoveAt(0);
        Push(steps);
    }

    /// <summary>Marks the end of a job's steps. If one of its tape functions fails, the rest are skipped.</summary>
    public Step[] Guard(TapeJob job, params Step[] steps) =>
        boss.Has(Quirks.TapeLossIsSilent) ? steps : [.. steps, Steps.Of(StepKind.Catch, (int)job)];

    public void Abandon()
    {
        state.Steps.Clear();
        state.Holding = false;
    }

    public void Work()
    {
        if (state.Steps is not [var step, ..])
        {
            (boss.Cpu.Counter, state.Holding) = (ExecutiveMap.IdleLoop, false);
            return;
        }

        state.Steps.RemoveAt(0);
        var next = Perform(step);
        Insert(next ?? [step]);
        if (next is null)
            boss.Cpu.Waiting = true;
        else
            boss.Accounts.ChargeStep();
    }

    private void Push(ReadOnlySpan<Step> steps)
    {
        Insert(steps);
        (boss.Cpu.Counter, boss.Cpu.InterruptsPrevented, boss.Cpu.Waiting) = (ExecutiveMap.Work, false, false);
    }

    private void Insert(ReadOnlySpan<Step> steps)
    {
        for (var i = 0; i < steps.Length; i++)
            state.Steps.Insert(i, steps[i]);
    }

    private Step[]? Perform(Step step) =>
        step.Kind switch
        {
            StepKind.Type => Do(() => boss.Typing.TypeOut(step.Text)),
            StepKind.Milestone => Do(() => boss.Observer?.Milestone(step.Text)),
            StepKind.Tape => Tape(step),
            StepKind.WriteCore => WriteCore(step.A, step.B, step.C),
            StepKind.SkipBlocks => step.B <= 0 ? [] : [Steps.SkipBlock(step.A), Steps.SkipBlocks(step.A, step.B - 1)],
            StepKind.AwaitTapes => Until(
                !boss.TapeRead.HasWorkFor(User.Principal) && !boss.TapeWrite.HasWorkFor(User.Principal)
            ),
            StepKind.AwaitPrinter => Until(boss.Printer.IsIdle),
            StepKind.AwaitTypewriter => Until(!boss.Typing.IsBusy),
            StepKind.Hold => Hold(step.A != 0),
            StepKind.Resume => Do(() =>
                (boss.Cpu.Counter, boss.Cpu.InterruptsPrevented, state.Holding) = (step.A, step.B != 0, step.C != 0)
            ),
            StepKind.Prompt => AwaitOperator(freesSymbionts: step.B != 0),
            StepKind.Find => new SystemSearch(boss).Find(step.Text),
            StepKind.Examine => new SystemSearch(boss).Examine(),
            StepKind.TakePreamble => new SystemSearch(boss).TakePreamble(),
            StepKind.LoadFound => new Loader(boss).LoadFound(),
            StepKind.LoadSegment => new PrincipalCalls(boss).LoadSegment(step.A),
            StepKind.Distribute => new Loader(boss).Distribute(),
            StepKind.Transfer => new Loader(boss).Transfer(),
            StepKind.Booted => new Boot(boss).Finish((Contingency)step.A),
            StepKind.Patch => new CardLoader(boss).Begin(patching: true),
            StepKind.ReadCard => new CardLoader(boss).ReadCard(),
            StepKind.EndOfDeck => new CardLoader(boss).EndOfDeck(),
            StepKind.Kill => new Residency(boss).End(step.A),
            StepKind.Pack => Do(() => new Residency(boss).MakeRoom(null)),
            StepKind.Admit => new Suco(boss).Admit(step.A, assignTapes: step.B != 0),
            StepKind.ClearCore => new Suco(boss).ClearCore(step.A, step.B, step.C != 0),
            StepKind.Start => new Suco(boss).Start(),
            StepKind.Leave => new Suco(boss).Leave(),
            StepKind.Assign => new InterRunAssignment(boss).Begin((AssignmentStage)step.A),
            StepKind.AssignmentCard => new InterRunAssignment(boss).Take(step.A, hasWaited: step.B != 0),
            StepKind.Summarize => [Steps.Type(boss.Files.Summary())],
            StepKind.FileCall => new PermanentAssignment(boss.Files).Perform((Routine)step.A, step.B),
            StepKind.PrintCore => MemoryPrint.Print(boss, step),
            StepKind.RerunPoint => new RerunPoints(boss).Write(step.A, step.B != 0),
            StepKind.PointWritten => new RerunPoints(boss).Written(step.A),
            StepKind.Evict => new Model1Repositioner(boss).Evict(),
            StepKind.FindRerunPoint => new Repositioner(boss).Examine(step.A, step.B),
            StepKind.PassRerunPoints => new Model1Repositioner(boss).Pass(step.A, step.Text),
            StepKind.ReadRerunPoint => new Repositioner(boss).ReadProgram(step.A),
            StepKind.RestoreFiles => new Repositioner(boss).RestoreFiles(step.A),
            StepKind.Catch => [],
            StepKind.Seek => Seek(step.A, step.B),
            StepKind.CheckCall => new Calls(boss).Check(step.A, step.B, assignTapes: step.C != 0),
            StepKind.ResumeDialogue => new Suspension(boss).Resume(),
            StepKind.PrincipalRestored => Do(() => state.Suco.PrincipalDumped = false),
            StepKind.Unload => new ReelRequests(boss).Unload(step.A, isDismounted: step.B != 0, step.Text),
            StepKind.Announce => new ReelRequests(boss).Announce(step.A, step.Text),
            StepKind.AwaitAnnouncement => new ReelRequests(boss).AwaitAnnouncement(step.A, step.Text),
            StepKind.Post => new ReelRequests(boss).Post(step.A, step.Text),
            StepKind.Reposition => new Repositioner(boss).Restart(),
            StepKind.DiagnosticDump => new DiagnosticDump(boss).Write(step.A, step.B),
            _ => throw new InvalidDataException($"Unknown step {step.Kind}."),
        };

    private static Step[] Do(Action action)
    {
        action();
        return [];
    }

    private static Step[]? Until(bool done) => done ? [] : null;

    private Step[]? AwaitOperator(bool freesSymbionts)
    {
        if (freesSymbionts)
            state.Holding = false;
        return null;
    }

    private Step[]? Hold(bool printerOnly)
    {
        state.Holding = true;
        state.Parking |= !printerOnly && !boss.Has(Quirks.TroubleBlocksSuco);
        return Until(
            boss.Printer.IsIdle
                && (
                    printerOnly
                    || (boss.TapeRead.IsIdle && boss.TapeWrite.IsIdle && boss.Punch.IsIdle && boss.Reader.IsIdle)
                )
        );
    }

    private Step[]? Tape(Step step)
    {
        var function = new FunctionSpecification(new(step.A));
        var dispatcher = function.Writes ? boss.TapeWrite : boss.TapeRead;
        if (step.B == 0 && dispatcher.Place(User.Supervisor, function.Word) is not null)
            step.B = 1;
        if (step.B == 0 || dispatcher.HasWorkFor(User.Supervisor))
            return null;
        var failed = state.TapeFailed || (step.C != 0 && state.LastBlockWords != step.C);
        state.TapeFailed = false;
        return failed ? SkipToCatch() : [];
    }

    private Step[] SkipToCatch()
    {
        while (state.Steps is [var step, ..])
        {
            state.Steps.RemoveAt(0);
            if (step.Kind == StepKind.Catch)
                return new TapeFailures(boss).Handle((TapeJob)step.A);
        }

        return [];
    }

    private Step[] Seek(int unit, int blocks)
    {
        var at = boss.Units[unit].Blocks;
        if (at == blocks)
            return [];
        var move =
            blocks == 0 ? Steps.Rewind(unit)
            : at < blocks ? Steps.SkipBlock(unit)
            : Steps.BackOneBlock(unit);
        return [move, Steps.Seek(unit, blocks)];
    }

    private Step[] WriteCore(int unit, Address first, int count)
    {
        if (count <= 0)
            return [];
        var block = Math.Min(count, ScatWord.MaxCount);
        boss.Core[ExecutiveMap.OwnScat] = new ScatWord(block, first).Word;
        return
        [
            Steps.Tape(unit, TapeFunction.BlockWrite, ExecutiveMap.OwnScat),
            Steps.WriteCore(unit, first + block, count - block),
        ];
    }
}
