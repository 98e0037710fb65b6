namespace BossActors.Supervisor;

/// <summary>
/// <c>RS RERUN</c>: starts a principal program again from a rerun point, with its tapes where they were (manual II.5).
/// The running job is ended only once the point has been found and judged.
/// </summary>
internal readonly struct Repositioner(Boss boss)
{
    public static readonly Refusal NoSuchPoint = RefusalKind.NoSuchPoint.Of();

    private SucoState State => boss.State.Suco;

    private FileTable Files => boss.Files;

    private bool IsModel1 => boss.Has(Quirks.SucoActsBeforeChecking);

    private RerunHeader Header =>
        RerunHeader.Read([.. boss.State.Load.RerunHeader.Select(bits => new Word(bits))])
        ?? throw new InvalidDataException("The rerun header is gone.");

    public static Step[] ReadNext(int unit, int point) => [Steps.ReadBlock(unit), new Step.FindRerunPoint(unit, point)];

    public static Step Announce(RerunHeader header) =>
        new Step.TypeOut($"{header.Name} RERUN FROM POINT {header.Number}");

    public Step[] Begin(SucoMessage.Rerun message)
    {
        var point = message.Point ?? State.RerunPoints;
        var named = message.DumpUnit
            ?? (State.DumpFile != 0 && point <= State.RerunPoints ? Files[State.DumpFile].Unit : null);
        if (named is not { } unit || point == 0)
            return new Suco(boss).Refuse(NoSuchPoint);
        if (!MayMove(unit))
            return new Suco(boss).Refuse(RefusalKind.UnitNotAvailable.Of(unit));
        if (IsModel1)
            return new Model1Repositioner(boss).Begin(unit, point);

        // What lies beyond the last point has been given up, or was never finished.
        if (new DumpTape(boss).IsOn(unit) && point > State.RerunPoints)
            return new Suco(boss).Refuse(NoSuchPoint);
        return boss.Runner.Guard(TapeJob.FindRerunPoint, [Steps.Rewind(unit), .. ReadNext(unit, point)]);
    }

    /// <summary>Looks at the block that has just been read.</summary>
    public Step[] Examine(int unit, int point)
    {
        var block = new SystemSearch(boss).Block;
        if (RerunHeader.Read(block) is not { } header)
            return IsModel1 ? new Model1Repositioner(boss).Missing(unit, block) : new Suco(boss).Refuse(NoSuchPoint);
        if (header.Number != point)
            return [new Step.SkipBlocks(unit, header.Areas.Count()), .. ReadNext(unit, point)];

        var residency = new Residency(boss, leaving: 1 << User.Principal);
        var program = residency.Describe(header.Name, User.Principal, header.First, header.Size, header.Needs);
        program.Next = header.Next;
        if (IsModel1)
            return new Model1Repositioner(boss).Found(unit, header, program);
        var refusal = residency.DispatcherRefusal(header.Name, header.Needs)
            ?? new RerunFiles(boss, header, unit).Refusal
            ?? residency.AllocationRefusal(program);
        if (refusal is not null)
            return new Suco(boss).Refuse(refusal);

        // The search is over, and nothing may be left to do when the program starts.
        boss.State.Steps.Clear();
        State.Spinning = false;
        boss.State.Load = new() { Program = program, RerunHeader = { block.Select(word => word.Bits) } };
        return [.. new Suspension(boss).Drop(), .. EndRunningJob(header), new Step.ReadRerunPoint(unit)];
    }

    public Step[] ReadProgram(int unit)
    {
        var header = Header;
        new Residency(boss).Allocate(boss.State.Load.Program);
        Step[] reading = [.. header.Areas.Select(area => Steps.ReadExactly(unit, area)), new Step.RestoreFiles(unit)];
        Step[] warning = header.Needs.HasFlag(Dispatchers.Reader)
            ? [new Step.TypeOut($"{header.Name} CARDS NOT REPOSITIONED")]
            : [];
        return [.. boss.Runner.Guard(TapeJob.Restart, reading), .. warning, Announce(header), new Step.Restart()];
    }

    public Step[] RestoreFiles(int unit)
    {
        // Even if the restart fails, this is the dump tape from now on.
        var tape = new DumpTape(boss);
        if (!tape.IsOn(unit))
            tape.EndHere(unit, Header.Number);
        return new RerunFiles(boss, Header, unit).Restore();
    }

    public Step[] Restart()
    {
        var header = Header;
        var program = boss.State.Load.Program;
        boss.State.Principal = program;
        boss.State.Load.Program = null;
        for (var i = 0; i < ExecutiveMap.TableWords; i++)
        {
            if (program.Holds(header.Tables[i].Address))
                boss.Core[ExecutiveMap.TypeInTable + i] = header.Tables[i];
        }

        if (!IsModel1)
            TakeUp(header);
        boss.State.Frames.Clear();
        boss.Cpu.RestoreEnvironment([.. header.Environment.Select(word => word.Bits)]);
        boss.Core.Tracer?.RegistersRestored();
        boss.State.Holding = false;
        return [];
    }

    /// <summary>The search moves the tape, so it must be the dump tape or one that nobody is using.</summary>
    private bool MayMove(int unit)
    {
        if (Files.FileOn(unit) is not { } file)
            return true;
        if (!Files.IsOpenToPrincipal(file) || new FileClaims(boss).HolderOf(unit) is not null)
            return false;
        var isJobs =
            boss.State.Principal is not null && Files[file].Channel == User.Principal && file != State.DumpFile;
        return IsModel1 || !isJobs;
    }

    /// <summary>The job that set the point keeps its files. Any other is cleared up after.</summary>
    private Step[] EndRunningJob(RerunHeader header)
    {
        if (boss.State.Principal is not { } running)
            return [];
        var isSameJob = new PointRecords(boss).Of(header) is { } point
            ? point.Job == State.Job
            : running.Name == header.Name;
        if (!isSameJob)
            return [new Step.Kill(User.Principal)];
        new Residency(boss).Remove(running);
        return [];
    }

    /// <summary>Sets the modes as they were, gives up the later points, and follows the reels from here.</summary>
    private void TakeUp(RerunHeader header)
    {
        if (header.Extras is { } extras)
        {
            boss.Core[ExecutiveMap.StoreChannelSwitch] = extras.StoreChannelSwitch;
            if (header.Needs.HasFlag(Dispatchers.Reader))
                boss.Core[ExecutiveMap.ReaderMode] = extras.ReaderMode;
        }

        foreach (var file in header.Files)
        {
            if (State.IsSystemFile(file))
                continue;
            var unit = boss.Units[Files[file].Unit];
            unit.User = User.Principal;
            unit.JobData = header.Blocks[header.Entry(file).Unit].IsMinus;
        }

        var tape = new DumpTape(boss);
        tape.EndHere(tape.Unit, header.Number);
        var records = new PointRecords(boss);
        State.Job = records.Of(header)?.Job ?? ++State.Jobs;
        records.Add(header);
        boss.State.LastRefusal = "";
    }
}
