namespace BossActors.Supervisor;

/// <summary>Knows where the rerun points end, so that nothing is written over them or out of their reach [R].</summary>
internal readonly struct DumpTape(Boss boss)
{
    public int Unit => boss.Files[Suco.DumpFile].Unit;

    /// <summary>How many blocks the rerun points take.</summary>
    public int End => Suco.DumpTape?.Blocks ?? 0;

    private SucoState Suco => boss.State.Suco;

    /// <summary>Whether a unit still has the reel that the points were written on.</summary>
    public bool IsOn(int unit)
    {
        boss.Units.Look(unit);
        return Suco.DumpTape is { } tape && tape.Unit == unit && tape.Reel == boss.Units[unit].Reel;
    }

    /// <summary>
    /// The steps that take the tape to the end of the points. On another reel the points start afresh.
    /// </summary>
    public Step[] GoToEnd()
    {
        if (boss.Has(Quirks.DumpTapeIsNotPositioned))
            return [];
        if (IsOn(Unit))
            return [new Step.Seek(Unit, End)];
        Step[] warning = End > 0 ? [new Step.TypeOut("RERUN POINTS LOST")] : [];
        Suco.RerunPoints = 0;
        Suco.DumpTape = new() { Unit = Unit, Reel = boss.Units[Unit].Reel };
        return [.. warning, new Step.Seek(Unit, 0)];
    }

    /// <summary>The tape stands just after a point, which is now the last.</summary>
    public void EndHere(int unit, int point)
    {
        Suco.RerunPoints = point;
        Suco.DumpTape = new()
        {
            Unit = unit,
            Reel = boss.Units[unit].Reel,
            Blocks = boss.Units[unit].Blocks,
        };
    }
}
