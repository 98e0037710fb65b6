namespace BossActors.Supervisor;

/// <summary><c>RS RERUN</c>: starts a principal program again from a rerun point, with its tapes where they were (manual II.5).</summary>
internal readonly struct Repositioner(Boss boss)
{
    private SucoState State => boss.State.Suco;

    private FileTable Files => boss.Files;

    public Step[] Begin(SucoMessage.Rerun message)
    {
        var point = message.Point ?? State.RerunPoints;
        var unit = message.DumpUnit ?? (State.DumpFile != 0 && point <= State.RerunPoints ? Files[State.DumpFile].Unit : null);
        if (unit is not { } dump || point == 0) return new Suco(boss).Refuse("NO SUCH RERUN POINT");
        if (Files.FileOn(dump) is { } file && !Files.IsOpenToPrincipal(file)) return new Suco(boss).Refuse($"UNIT {dump:00} NOT AVAILABLE");

        // The search moves the dump tape, so a principal program cannot be left on it. Its files stay as they are.
        new SucoDialogue(boss).AbandonTapeWork(User.Principal);
        State.Spinning = false;
        return [Steps.Of(StepKind.Evict), Steps.Rewind(dump), .. Next(dump, point)];
    }

    public Step[] Evict()
    {
        if (boss.State.Principal is { } principal) new Residency(boss).Remove(principal);
        return [];
    }

    public Step[] Examine(int unit, int point)
    {
        var block = new SystemSearch(boss).Block;
        if (RerunHeader.Read(block) is not { } header) return [.. block.Length == 0 ? [] : new[] { Steps.BackOneBlock(unit) }, .. new Suco(boss).Refuse("NO SUCH RERUN POINT")];

        var blocks = RerunPoints.Blocks(header.First, header.Size).ToList();
        if (header.Number != point) return [Steps.SkipBlocks(unit, blocks.Count), .. Next(unit, point)];

        var files = new RerunFiles(boss, header, unit);
        var residency = new Residency(boss);
        var program = residency.Describe(header.Name, User.Principal, header.First, header.Size, header.Needs);
        program.Next = header.Next;
        if ((residency.Refusal(header.Name, header.Needs) ?? files.Refusal ?? residency.MakeRoom(program)) is { } refusal)
            return [Steps.SkipBlocks(unit, blocks.Count), Steps.ReadBlock(unit), Steps.Of(StepKind.PassRerunPoints, unit, text: refusal)];

        // The tape is left after this point, so the points beyond it are given up.
        State.RerunPoints = point;
        boss.State.Load = new() { Program = program, RerunHeader = { block.Select(word => word.Bits) } };
        return
        [
            .. blocks.Select(area => Steps.Tape(unit, TapeFunction.BlockRead, area.Address)),
            .. files.Restore(),
            Steps.Type($"{header.Name} RERUN FROM POINT {point}"),
            Steps.Of(StepKind.Reposition),
        ];
    }

    /// <summary>Goes on to the end of the rerun points before refusing, so that none of them is written over.</summary>
    public Step[] Pass(int unit, string refusal) => RerunHeader.Read(new SystemSearch(boss).Block) is { } header
        ? [Steps.SkipBlocks(unit, RerunPoints.Blocks(header.First, header.Size).Count()), Steps.ReadBlock(unit), Steps.Of(StepKind.PassRerunPoints, unit, text: refusal)]
        : [Steps.BackOneBlock(unit), .. new Suco(boss).Refuse(refusal)];

    public Step[] Restart()
    {
        var load = boss.State.Load;
        var header = RerunHeader.Read([.. load.RerunHeader.Select(bits => new Word(bits))]) ?? throw new InvalidDataException("The rerun header is gone.");
        (boss.State.Principal, load.Program) = (load.Program, null);
        for (var i = 0; i < ExecutiveMap.TableWords; i++)
        {
            if (boss.State.Principal.Holds(header.Tables[i].Address)) boss.Core[ExecutiveMap.TypeInTable + i] = header.Tables[i];
        }

        boss.State.Frames.Clear();
        boss.Cpu.RestoreEnvironment([.. header.Environment.Select(word => word.Bits)]);
        boss.State.Holding = false;
        return [];
    }

    private static Step[] Next(int unit, int point) => [Steps.ReadBlock(unit), Steps.Of(StepKind.FindRerunPoint, unit, point)];
}
