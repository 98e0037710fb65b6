namespace BossActors.Supervisor;

/// <summary>
/// <c>SLJ DUMP</c>: adds the principal program's registers and core to the diagnostic tape, as lines of print in the
/// standard symbionts' blocks, so that the tape-to-print symbiont can list them. The manual asks for such a dump
/// (II.5); its form is [R].
/// </summary>
internal readonly struct DiagnosticDump(Boss boss)
{
    /// <param name="from">The address to go on from, or null at the start.</param>
    public Step[] Write(Address returnLine, Address? from)
    {
        if (boss.State.Suco.DiagnosticFile == 0 || boss.State.Principal is not { } program)
            return [new Step.TypeOut("NO DIAG TAPE")];
        var unit = boss.Files[boss.State.Suco.DiagnosticFile].Unit;
        if (from is null && new FileClaims(boss).HolderOf(unit) is { } holder)
            return [new Step.TypeOut($"{program.Name} NOT DUMPED {holder.Name} HAS UNIT {unit:00}")];
        if (from is null)
            boss.Units.Look(unit);
        if (from >= program.End)
        {
            // The end block is backed over, so that the next dump continues the same file.
            return
            [
                .. RerunPoints.EndMark(unit),
                Steps.BackOneBlock(unit),
                new Step.Milestone($"dump-{program.Name}"),
                new Step.TypeOut($"{program.Name} DUMPED ON {unit:00}"),
            ];
        }

        var print = new MemoryPrint('B', program.First, program.End - 1);
        var lines = from is null ? Heading(program.Name, returnLine) : [];
        var next = Math.Max(from ?? 0, program.First);
        while (lines.Count < BlockHeader.MostItems && next < program.End)
        {
            (var line, next) = print.LineAt(boss.Core, next);
            lines.Add(line);
        }

        Word[] block =
        [
            new BlockHeader(FunctionSpecification.PrintLine, lines.Count).Word,
            .. lines.SelectMany(line => CharacterSet.Encode(line, FunctionSpecification.PrintLine)),
        ];
        boss.Core.Write(ExecutiveMap.BlockBuffer, block);
        return
        [
            new Step.WriteCore(unit, ExecutiveMap.BlockBuffer, block.Length),
            new Step.WriteDiagnosticDump(returnLine, next),
        ];
    }

    private List<string> Heading(string name, Address returnLine) =>
        [
            $"DUMP OF {name} CALLED FROM {Octal.Address((returnLine - 1) & Word.AddressMask)}",
            $"AR8-AR1 {string.Join(' ', boss.Cpu.Ar.Select(word => WordFormats.Show('O', word)))}",
            $"IR1-IR15 {string.Join(' ', boss.Cpu.Index.Skip(1).Select(Octal.Address))}",
        ];
}
