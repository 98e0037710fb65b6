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

        // The search moves the dump tape, so a principal program cannot be left on it. Its files stay as they are.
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
        if (RerunHeader.Read(block) is not { } header) return [Steps.BackOneBlock(unit), .. new Suco(boss).Refuse("NO SUCH RERUN POINT")];

        var blocks = RerunPoints.Blocks(header.First, header.Size).ToList();
        if (header.Number != point) return [Steps.SkipBlocks(unit, blocks.Count), .. Next(unit, point)];

        // The tape is left after this point either way, so the points beyond it are given up.
        State.RerunPoints = point;
        var residency = new Residency(boss);
        var program = residency.Describe(header.Name, User.Principal, header.First, header.Size, header.Needs);
        program.Next = header.Next;
        if ((residency.Refusal(header.Name, header.Needs) ?? residency.MakeRoom(program)) is { } refusal)
            return [Steps.SkipBlocks(unit, blocks.Count), .. new Suco(boss).Refuse(refusal)];

        boss.State.Load = new() { Program = program, RerunHeader = { block.Select(word => word.Bits) } };
        return
        [
            .. blocks.Select(area => Steps.Tape(unit, TapeFunction.BlockRead, area.Address)),
            .. RestoreFiles(header, unit),
            Steps.Type($"{header.Name} RERUN FROM POINT {point}"),
            Steps.Of(StepKind.Reposition),
        ];
    }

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

    private List<Step> RestoreFiles(RerunHeader header, int dumpUnit)
    {
        var files = Files;
        var mounted = FileTable.Numbers.Where(file => files[file] is { Dismounted: false, Channel: not FileEntry.Free }).Select(file => (files[file].Unit, files.AliasOf(file))).ToHashSet();
        List<Step> mounts = [], skips = [];
        foreach (var file in FileTable.Numbers.Skip(1).Where(file => header.Entry(file).Channel == User.Principal))
        {
            var (entry, alias) = (header.Entry(file), header.Alias(file));
            files.Interchange(file, files.FileOn(entry.Unit) ?? file);
            files[file] = entry with { Dismounted = files[file].Dismounted };
            files.SetAlias(file, alias);
            if (entry.Unit == dumpUnit) State.DumpFile = file;
            if (entry.Unit == dumpUnit || file == State.DiagnosticFile) continue;

            var blocks = header.Blocks[entry.Unit].Bits;
            mounts.AddRange(mounted.Contains((entry.Unit, alias)) ? [Steps.Rewind(entry.Unit)]
                : entry.Input || (blocks > 0 && (entry.Protected || files[file].Dismounted)) ? files.Mount(file, alias)
                : [.. files.AssureScratch(file, "SCRATCH"), .. entry.Protected ? new[] { files.Post(file) } : []]);
            skips.Add(Steps.SkipBlocks(entry.Unit, blocks));
        }

        return [.. mounts, .. skips];
    }
}
