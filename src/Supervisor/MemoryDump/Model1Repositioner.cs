namespace BossActors.Supervisor;

/// <summary>
/// The parts of <c>RS RERUN</c> that model 1 did otherwise: it ended the running job before it searched.
/// </summary>
internal readonly struct Model1Repositioner(Boss boss)
{
    public Step[] Begin(int unit, int point)
    {
        new Residency(boss).AbandonTapeWork(User.Principal);
        boss.State.Suco.Spinning = false;
        return [new Step.Evict(), Steps.Rewind(unit), .. Repositioner.ReadNext(unit, point)];
    }

    public Step[] Evict()
    {
        if (boss.State.Principal is { } principal)
            new Residency(boss).Remove(principal);
        return [];
    }

    public Step[] Missing(int unit, Word[] block) =>
        [
            .. block.Length == 0 ? [] : new[] { Steps.BackOneBlock(unit) },
            .. new Suco(boss).Refuse(Repositioner.NoSuchPoint),
        ];

    public Step[] Found(int unit, RerunHeader header, Resident program)
    {
        var files = new RerunFiles(boss, header, unit);
        var residency = new Residency(boss);
        var refusal = residency.DispatcherRefusal(header.Name, header.Needs)
            ?? files.Refusal
            ?? residency.Allocate(program);
        if (refusal is not null)
            return PassOver(unit, header, refusal);

        boss.State.Suco.RerunPoints = header.Number;
        boss.State.Load = new()
        {
            Program = program,
            RerunHeader = { new SystemSearch(boss).Block.Select(word => word.Bits) },
        };
        return
        [
            .. header.Areas.Select(area => Steps.Tape(unit, TapeFunction.BlockRead, area.Address)),
            .. files.Restore(),
            Repositioner.Announce(header),
            new Step.Restart(),
        ];
    }

    /// <summary>Goes on to the end of the rerun points before refusing, so that none of them is written over.</summary>
    public Step[] Pass(int unit, Refusal refusal) =>
        RerunHeader.Read(new SystemSearch(boss).Block) is { } header
            ? PassOver(unit, header, refusal)
            : [Steps.BackOneBlock(unit), .. new Suco(boss).Refuse(refusal)];

    private static Step[] PassOver(int unit, RerunHeader header, Refusal refusal) =>
        [
            new Step.SkipBlocks(unit, header.Areas.Count()),
            Steps.ReadBlock(unit),
            new Step.PassRerunPoints(unit, refusal),
        ];
}
