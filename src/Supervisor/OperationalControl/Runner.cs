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

    /// <summary>The step that is being done, or is next.</summary>
    public Step? Current => state.Steps is [var head, ..] ? head.ToStep() : null;

    /// <summary>What the operator is being asked, if anything. The accounts ask after every routine.</summary>
    public Step.AwaitOperator? Question =>
        state.Steps is [{ Kind: StepKind.Prompt }, ..] ? Current as Step.AwaitOperator : null;

    public Prompt? Prompt => Question?.Prompt;

    private bool PrincipalHasTapeWork =>
        boss.TapeRead.HasWorkFor(User.Principal) || boss.TapeWrite.HasWorkFor(User.Principal);

    /// <summary>Starts a job in place of whatever was being done.</summary>
    public void Begin(params ReadOnlySpan<Step> steps)
    {
        state.Steps.Clear();
        Push(steps);
    }

    /// <summary>The step that goes on from where the processor is now.</summary>
    public Step.Resume ResumeHere() => new(boss.Cpu.Counter, boss.Cpu.InterruptsPrevented, state.Holding);

    /// <summary>Does a job, then goes on from where the processor is now.</summary>
    public void Interpose(params ReadOnlySpan<Step> steps) => Push([.. steps, ResumeHere()]);

    /// <summary>Ends the wait for the operator.</summary>
    public void Continue(params ReadOnlySpan<Step> steps)
    {
        state.Steps.RemoveAt(0);
        Push(steps);
    }

    /// <summary>Marks the end of a job's steps. If one of its tape functions fails, the rest are skipped.</summary>
    public Step[] Guard(TapeJob job, params Step[] steps) =>
        boss.Has(Quirks.TapeLossIsSilent) ? steps : [.. steps, new Step.Catch(job)];

    public void Abandon()
    {
        state.Steps.Clear();
        state.Holding = false;
    }

    public void Work()
    {
        if (Current is not { } step)
        {
            boss.Cpu.Counter = ExecutiveMap.IdleLoop;
            state.Holding = false;
            return;
        }

        state.Steps.RemoveAt(0);
        if (step is Step.Tape { IsRequested: false } tape)
            step = Request(tape);
        var next = Perform(step);
        Insert(next ?? [step]);
        if (next is null)
            boss.Cpu.Waiting = true;
        else
            boss.Accounts.ChargeStep();
    }

    /// <summary>Does some steps before those that are waiting.</summary>
    public void Push(params ReadOnlySpan<Step> steps)
    {
        Insert(steps);
        boss.Cpu.Counter = ExecutiveMap.Work;
        boss.Cpu.InterruptsPrevented = false;
        boss.Cpu.Waiting = false;
    }

    private void Insert(ReadOnlySpan<Step> steps)
    {
        for (var i = 0; i < steps.Length; i++)
            state.Steps.Insert(i, StoredStep.From(steps[i]));
    }

    private Step[]? Perform(Step step) =>
        step switch
        {
            Step.TypeOut(var message) => Do(() => boss.Typing.TypeOut(message)),
            Step.AwaitTypewriter => Until(!boss.Typing.IsBusy),
            Step.AwaitOperator question => AwaitOperator(question.FreesSymbionts),
            Step.ResumeDialogue => new Suspension(boss).Resume(),
            Step.Milestone(var name) => Do(() => boss.Observer?.Milestone(name)),
            Step.Hold(var printerOnly) => Hold(printerOnly),
            Step.Resume resume => Resume(resume),
            Step.Catch => [],
            Step.Tape tape => AwaitEnd(tape),
            Step.AwaitTapes => Until(!PrincipalHasTapeWork),
            Step.Seek(var unit, var blocks) => Seek(unit, blocks),
            Step.SkipBlocks(var unit, var count) => SkipBlocks(unit, count),
            Step.WriteCore(var unit, var first, var count) => WriteCore(unit, first, count),
            Step.Find(var name) => new SystemSearch(boss).Find(name),
            Step.Examine => new SystemSearch(boss).Examine(),
            Step.TakePreamble => new SystemSearch(boss).TakePreamble(),
            Step.LoadFound => new Loader(boss).LoadFound(),
            Step.Distribute => new Loader(boss).Distribute(),
            Step.LoadSegment(var returnAddress) => new PrincipalCalls(boss).LoadSegment(returnAddress),
            Step.Transfer => new Loader(boss).Transfer(),
            Step.Booted(var keys) => new Boot(boss).Finish(keys),
            Step.Patch => new CardLoader(boss).Begin(patching: true),
            Step.ReadCard => new CardLoader(boss).ReadCard(),
            Step.EndOfDeck => new CardLoader(boss).EndOfDeck(),
            Step.CheckCall call => new Calls(boss).Check(call.Kills, call.Channel, call.AssignTapes),
            Step.Kill(var channel) => new Residency(boss).End(channel),
            Step.Pack => Do(() => new Residency(boss).Allocate(null)),
            Step.Admit(var channel, var assignTapes) => new Suco(boss).Admit(channel, assignTapes),
            Step.ClearCore clear => new Suco(boss).ClearCore(clear.First, clear.Count, clear.SpareHeld),
            Step.Start => new Suco(boss).Start(),
            Step.Leave => new Suco(boss).Leave(),
            Step.PrincipalRestored => Do(() => state.Suco.PrincipalDumped = false),
            Step.Assign(var stage) => new InterRunAssignment(boss).Begin(stage),
            Step.TakeAssignmentCard card => new InterRunAssignment(boss).Take(card.Number, card.HasWaited),
            Step.Summarize => [new Step.TypeOut(boss.Files.Summary())],
            Step.FileCall(var routine, var file) => new PermanentAssignment(boss.Files).Perform(routine, file),
            Step.Unload unload => new ReelRequests(boss).Unload(unload.Unit, unload.IsDismounted, unload.Message),
            Step.Announce(var unit, var message) => new ReelRequests(boss).Announce(unit, message),
            Step.AwaitAnnouncement(var unit, var message) => new ReelRequests(boss).AwaitAnnouncement(unit, message),
            Step.Post(var unit, var label) => new ReelRequests(boss).Post(unit, label),
            Step.PrintCore(var print, var next) => print.PrintLine(boss, next),
            Step.AwaitPrinter => Until(boss.Printer.IsIdle),
            Step.WriteDiagnosticDump(var returnLine, var next) => new DiagnosticDump(boss).Write(returnLine, next),
            Step.WriteRerunPoint point => new RerunPoints(boss).Write(point.ReturnLine, point.InterruptsPrevented),
            Step.PointWritten(var number) => new RerunPoints(boss).Written(number),
            Step.FindRerunPoint(var unit, var point) => new Repositioner(boss).Examine(unit, point),
            Step.ReadRerunPoint(var unit) => new Repositioner(boss).ReadProgram(unit),
            Step.RestoreFiles(var unit) => new Repositioner(boss).RestoreFiles(unit),
            Step.Restart => new Repositioner(boss).Restart(),
            Step.Evict => new Model1Repositioner(boss).Evict(),
            Step.PassRerunPoints(var unit, var refusal) => new Model1Repositioner(boss).Pass(unit, refusal),
            _ => throw new InvalidDataException($"Unknown step {step}."),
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
        var othersAreIdle = boss.TapeRead.IsIdle && boss.TapeWrite.IsIdle && boss.Punch.IsIdle && boss.Reader.IsIdle;
        return Until(boss.Printer.IsIdle && (printerOnly || othersAreIdle));
    }

    private Step[] Resume(Step.Resume step)
    {
        boss.Cpu.Counter = step.Counter;
        boss.Cpu.InterruptsPrevented = step.InterruptsPrevented;
        state.Holding = step.Holding;
        return [];
    }

    private TapeDispatcher DispatcherFor(Step.Tape step) =>
        new FunctionSpecification(step.Function).Writes ? boss.TapeWrite : boss.TapeRead;

    private Step.Tape Request(Step.Tape step) =>
        step with
        {
            IsRequested = DispatcherFor(step).Place(User.Supervisor, step.Function) is not null,
        };

    private Step[]? AwaitEnd(Step.Tape step)
    {
        if (!step.IsRequested || DispatcherFor(step).HasWorkFor(User.Supervisor))
            return null;
        var failed = state.TapeFailed || (step.ExpectedWords != 0 && state.LastBlockWords != step.ExpectedWords);
        state.TapeFailed = false;
        return failed ? SkipToCatch() : [];
    }

    private Step[] SkipToCatch()
    {
        while (Current is { } step)
        {
            state.Steps.RemoveAt(0);
            if (step is Step.Catch(var job))
                return new TapeFailures(boss).Handle(job);
        }

        return [];
    }

    private static Step[] SkipBlocks(int unit, int count) =>
        count <= 0 ? [] : [Steps.SkipBlock(unit), new Step.SkipBlocks(unit, count - 1)];

    private Step[] Seek(int unit, int blocks)
    {
        var at = boss.Units[unit].Blocks;
        if (at == blocks)
            return [];
        var move =
            blocks == 0 ? Steps.Rewind(unit)
            : at < blocks ? Steps.SkipBlock(unit)
            : Steps.BackOneBlock(unit);
        return [move, new Step.Seek(unit, blocks)];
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
            new Step.WriteCore(unit, first + block, count - block),
        ];
    }
}
