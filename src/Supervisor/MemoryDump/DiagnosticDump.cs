namespace BossActors.Supervisor;

/// <summary>
/// <c>SLJ DUMP</c>: adds the principal program's registers and core to the diagnostic tape, as lines of print in the
/// standard symbionts' blocks, so that the tape-to-print symbiont can list them. The manual asks for such a dump
/// (II.5); its form is [R].
/// </summary>
internal readonly struct DiagnosticDump(Boss boss)
{
    /// <param name="next">The address to go on from, or negative at the start.</param>
    public Step[] Write(Address returnLine, Address next)
    {
        if (boss.State.Suco.DiagnosticFile == 0 || boss.State.Principal is not { } program)
            return [Steps.Type("NO DIAG TAPE")];
        var unit = boss.Files[boss.State.Suco.DiagnosticFile].Unit;
        if (next < 0 && new FileClaims(boss).HolderOf(unit) is { } holder)
            return [Steps.Type($"{program.Name} NOT DUMPED {holder.Name} HAS UNIT {unit:00}")];
        if (next < 0)
            boss.Units.Look(unit);
        if (next >= program.End)
        {
            // The end block is backed over, so that the next dump continues the same file.
            return
            [
                .. RerunPoints.EndMark(unit),
                Steps.BackOneBlock(unit),
                Steps.Milestone($"dump-{program.Name}"),
                Steps.Type($"{program.Name} DUMPED ON {unit:00}"),
            ];
        }

        var print = new MemoryPrint('B', program.First, program.End - 1);
        var lines = next < 0 ? Heading(program.Name, returnLine) : [];
        for (next = Math.Max(next, program.First); lines.Count < BlockHeader.MostItems && next < program.End; )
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
            Steps.WriteCore(unit, ExecutiveMap.BlockBuffer, block.Length),
            Steps.Of(StepKind.DiagnosticDump, returnLine, next),
        ];
    }

    private List<string> Heading(string name, Address returnLine) =>
        [
            $"DUMP OF {name} CALLED FROM {Octal.Address((returnLine - 1) & Word.AddressMask)}",
            $"AR8-AR1 {string.Join(' ', boss.Cpu.Ar.Select(word => WordFormats.Show('O', word)))}",
            $"IR1-IR15 {string.Join(' ', boss.Cpu.Index.Skip(1).Select(Octal.Address))}",
        ];
}
