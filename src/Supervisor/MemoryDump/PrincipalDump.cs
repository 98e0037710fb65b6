namespace BossActors.Supervisor;

/// <summary>Keeps the principal program on the dump tape while a symbiont is loaded or killed (manual III.A).</summary>
internal readonly struct PrincipalDump(Boss boss)
{
    private SucoState State => boss.State.Suco;

    private DumpTape Tape => new(boss);

    /// <summary>Writes the program after the rerun points, and takes its core.</summary>
    public Step[] Write()
    {
        if (boss.State.Principal is not { } principal || State.PrincipalDumped || State.DumpFile == 0)
            return [];
        State.PrincipalDumped = true;
        var unit = Tape.Unit;
        Step[] writing =
        [
            .. Tape.GoToEnd(),
            .. RerunPoints.EndMark(unit),
            new Step.WriteCore(unit, principal.First, principal.Size),
        ];
        return
        [
            .. boss.Runner.Guard(TapeJob.DumpPrincipal, writing),
            new Step.ClearCore(principal.First, principal.Size, SpareHeld: false),
        ];
    }

    /// <summary>
    /// Reads it back. Reading backward leaves the tape where it was, just after the last rerun point.
    /// </summary>
    public Step[] Restore(Resident principal)
    {
        var unit = Tape.Unit;
        var blocks = RerunPoints.Blocks(principal.First, principal.Size).Reverse().ToList();
        var reads = blocks.Select(block =>
            Steps.Tape(unit, TapeFunction.BlockReadBackward, block.Address + block.Count - 1)
        );
        if (boss.Has(Quirks.DumpTapeIsNotPositioned))
        {
            State.PrincipalDumped = false;
            return [.. reads, Steps.BackOneBlock(unit)];
        }

        if (!Tape.IsOn(unit))
            return [new Step.TypeOut($"{principal.Name} LOST DUMP TAPE CHANGED"), new Step.Kill(User.Principal)];
        Step[] reading = [new Step.Seek(unit, Tape.End + 1 + blocks.Count), .. reads, Steps.BackOneBlock(unit)];
        return [.. boss.Runner.Guard(TapeJob.RestorePrincipal, reading), new Step.PrincipalRestored()];
    }
}
