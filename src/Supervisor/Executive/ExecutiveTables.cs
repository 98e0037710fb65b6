namespace BossActors.Supervisor;

/// <summary>
/// The words of the executive that BOOT fills in. They are not on the system tape, so a tape of any age has them.
/// </summary>
internal readonly struct ExecutiveTables(Boss boss)
{
    public static readonly ImmutableDictionary<string, int> Names = new Dictionary<string, int>
    {
        ["IOBASE"] = ExecutiveMap.DispatcherBases,
        ["IOACT"] = ExecutiveMap.ActiveFunctions,
        ["CCOPS"] = ExecutiveMap.OperationTable,
        ["CCSAVE"] = ExecutiveMap.SavedRegisters,
        ["CLAIMR"] = AddressOf(Routine.ClaimToRead),
        ["CLAIMW"] = AddressOf(Routine.ClaimToWrite),
        ["YIELD"] = AddressOf(Routine.Yield),
    }.ToImmutableDictionary();

    public void Write()
    {
        if (boss.Tasks is not null)
            TaskCalls.WriteEntries(boss.Core);
        if (boss.Has(Quirks.ExecutiveLacksTables))
            return;
        var core = boss.Core;
        core.Write(ExecutiveMap.OperationTable, OperationTable.Words());
        for (var routine = Routine.ClaimToRead; routine <= Routine.Yield; routine++)
            core[AddressOf(routine)] = ExecutiveImage.StandFor(routine);

        var next = ExecutiveMap.DispatcherArea;
        var present = (Dispatchers)core[ExecutiveMap.DispatchersPresent].Bits;
        foreach (var (kind, words) in ExecutiveMap.DispatcherSizes(present))
        {
            core[ExecutiveMap.DispatcherBases + boss.Machine.Channels.ChannelOf(kind)] = new(next);
            next += words;
        }
    }

    /// <param name="function">Zero if the channel has none.</param>
    public void ShowActive(int channel, int function)
    {
        if (!boss.Has(Quirks.ExecutiveLacksTables))
            boss.Core[ExecutiveMap.ActiveFunctions + channel] = new(function);
    }

    private static Address AddressOf(Routine claim) => ExecutiveMap.Claims + (claim - Routine.ClaimToRead);
}
