namespace BossActors.Supervisor;

/// <summary>An entry point: a word for the return address, then the word that stands for the routine.</summary>
internal sealed record EntryPoint(string Name, Routine Routine, Address Address, Dispatchers Needs);

/// <summary>The names that the supervisor defines for every program.</summary>
internal static class SupervisorNames
{
    public static readonly ImmutableArray<EntryPoint> EntryPoints =
    [
        .. new (string Name, Routine Routine, Dispatchers Needs)[]
        {
            ("CDRQ", Routine.CardRequest, Dispatchers.Reader),
            ("CDRL", Routine.CardRelease, Dispatchers.Reader),
            ("PCRQ", Routine.PunchRequest, Dispatchers.Punch),
            ("PCVF", Routine.PunchVerify, Dispatchers.Punch),
            ("PCRL", Routine.PunchRelease, Dispatchers.Punch),
            ("PRRQ", Routine.PrintRequest, Dispatchers.Printer),
            ("PRVF", Routine.PrintVerify, Dispatchers.Printer),
            ("PRRL", Routine.PrintRelease, Dispatchers.Printer),
            ("RTRQ", Routine.ReadRequest, default),
            ("RTVF", Routine.ReadVerify, default),
            ("RTRL", Routine.ReadRelease, default),
            ("WTRQ", Routine.WriteRequest, default),
            ("WTVF", Routine.WriteVerify, default),
            ("WTRL", Routine.WriteRelease, default),
            ("EOJ", Routine.EndOfJob, default),
            ("ERR", Routine.Error, default),
            ("OPEN", Routine.Open, default),
            ("CLOSE", Routine.Close, default),
            ("SWAP", Routine.Swap, default),
            ("RERUN", Routine.RerunPoint, default),
            ("DUMP", Routine.DiagnosticDump, default),
        }.Select((entry, i) => new EntryPoint(entry.Name, entry.Routine, ExecutiveMap.Entries + (2 * i), entry.Needs)),
        new("IOLX", Routine.LoadCover, ExecutiveMap.LoadCover, default),
    ];

    /// <summary>
    /// The tables, indexed by channel, through which symbionts call the tape dispatchers (manual IV.A.6).
    /// </summary>
    public static readonly ImmutableArray<(string Name, Routine Routine)> SymbiontLinks =
    [
        ("RTSRQ", Routine.ReadRequest),
        ("RTSVF", Routine.ReadVerify),
        ("WTSRQ", Routine.WriteRequest),
        ("WTSVF", Routine.WriteVerify),
    ];

    public static Address AddressOf(Routine routine) => EntryPoints.First(entry => entry.Routine == routine).Address;

    public static Dispatchers NeededBy(IReadOnlySet<string> names) =>
        EntryPoints
            .Where(entry => names.Contains(entry.Name))
            .Aggregate(Dispatchers.None, (all, entry) => all | entry.Needs);

    /// <summary>
    /// Whether a word is the second of a release calling sequence for the reader, the punch or the printer.
    /// </summary>
    public static bool IsPaperRelease(Word word) =>
        EntryPoints.Any(entry =>
            entry.Routine is Routine.CardRelease or Routine.PunchRelease or Routine.PrintRelease
            && entry.Address == word.Bits
        );

    public static Dictionary<string, int> For(Installation installation)
    {
        var names = new Dictionary<string, int>
        {
            ["LOAD"] = ExecutiveMap.Load,
            ["LODX"] = ExecutiveMap.LoadAndExecute,
            ["ERROR"] = AddressOf(Routine.Error),
            ["TCD"] = ExecutiveMap.Transfer,
            ["TPSWICH"] = ExecutiveMap.TapeSwitch,
            ["PATCHSW"] = ExecutiveMap.PatchSwitch,
            ["RTSC"] = ExecutiveMap.StoreChannelSwitch,
            ["WTTT"] = ExecutiveMap.ChannelStore,
            ["CDQF"] = ExecutiveMap.ReaderMode,
            ["PCQF"] = ExecutiveMap.PunchReservation,
            ["PRQF"] = ExecutiveMap.PrinterReservation,
            ["RTQF"] = ExecutiveMap.ReadReservations + TapeSide.PrincipalReadSlot,
            ["WTQF"] = ExecutiveMap.WriteReservations + TapeSide.PrincipalWriteSlot,
            ["RTSQF"] = ExecutiveMap.SymbiontReservations,
            ["WTSQF"] = ExecutiveMap.SymbiontReservations + ExecutiveMap.TableWords,
            ["TAB2"] = ExecutiveMap.TypeInTable,
            ["TAPES"] = ExecutiveMap.TapeTable,
            ["ALIAS"] = ExecutiveMap.AliasTable,
            ["MPRL"] = ExecutiveMap.ReleaseEntries,
            ["KEYREL"] = (int)Contingency.KeyboardRelease,
            ["CDCH"] = installation.ReaderChannel,
            ["PCCH"] = installation.PunchChannel,
            ["PRCH"] = installation.PrinterChannel,
        };
        foreach (var entry in EntryPoints)
            names[entry.Name] = entry.Address;
        foreach (var (name, address) in ExecutiveTables.Names.OrderBy(name => name.Value))
            names[name] = address;
        for (var i = 0; i < SymbiontLinks.Length; i++)
            names[SymbiontLinks[i].Name] = ExecutiveMap.SymbiontLinks + (i * ExecutiveMap.TableWords);
        return names;
    }
}
