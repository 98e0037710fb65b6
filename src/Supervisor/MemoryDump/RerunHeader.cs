namespace BossActors.Supervisor;

/// <summary>The first block of a rerun point: all that a restart needs besides the program's own words.</summary>
/// <param name="Tables">TAB2, the tape assignment table and the alias table, which lie together in core.</param>
/// <param name="Blocks">How far along each unit's tape was. Minus if the job had used the reel.</param>
/// <param name="Extras">Null on a tape that model 1 wrote.</param>
internal sealed record RerunHeader(
    int Number,
    string Name,
    string Next,
    Address First,
    int Size,
    Dispatchers Needs,
    int DumpFile,
    int DiagnosticFile,
    Word[] Environment,
    Word[] Tables,
    Word[] Blocks,
    RerunExtras? Extras
)
{
    public const int TableWords = 4 * ExecutiveMap.TableWords;

    private const int FirstWords = 11,
        EnvironmentWords = 23;
    private const int TablesAt = FirstWords + EnvironmentWords;
    private const int BlocksAt = TablesAt + TableWords;
    private const int ExtrasAt = BlocksAt + DeviceId.TapeUnits;

    private static readonly Word Mark = CharacterSet.Encode("RRUN")[0];

    /// <summary>The blocks that follow this one.</summary>
    public IEnumerable<ScatWord> Areas => RerunPoints.Blocks(First, Size);

    /// <summary>The entries that the job had, with the dump tape's but not the system tape's.</summary>
    public IEnumerable<int> Files => FileTable.Numbers.Skip(1).Where(file => Entry(file).Channel == User.Principal);

    public static RerunHeader? Read(Word[] block)
    {
        if (block.Length is not (ExtrasAt or (ExtrasAt + RerunExtras.Words)) || block[0] != Mark)
            return null;
        return new(
            Number: block[1].Bits,
            Name: CharacterSet.Decode(block[2], block[3]).TrimEnd(),
            Next: CharacterSet.Decode(block[4], block[5]).TrimEnd(),
            First: block[6].Address,
            Size: block[7].Field(16, 1),
            Needs: (Dispatchers)block[8].Bits & Dispatchers.All,
            DumpFile: block[9].Field(4, 1),
            DiagnosticFile: block[10].Field(4, 1),
            Environment: block[FirstWords..TablesAt],
            Tables: block[TablesAt..BlocksAt],
            Blocks: block[BlocksAt..ExtrasAt],
            Extras: block[ExtrasAt..] is [var serial, var stores, var mode] ? new(serial.Bits, stores, mode) : null
        );
    }

    public FileEntry Entry(int file) => new(Tables[ExecutiveMap.TapeTable - ExecutiveMap.TypeInTable + file]);

    public FileAlias Alias(int file) =>
        FileAlias.Read(Tables.AsSpan(ExecutiveMap.AliasTable - ExecutiveMap.TypeInTable + (2 * file)));

    public Word[] ToWords() =>
        [
            Mark,
            new(Number),
            .. CharacterSet.Encode(Name, 2),
            .. CharacterSet.Encode(Next, 2),
            new(First),
            new(Size),
            new((int)Needs),
            new(DumpFile),
            new(DiagnosticFile),
            .. Environment,
            .. Tables,
            .. Blocks,
            .. Extras?.ToWords() ?? [],
        ];
}

/// <param name="Serial">Tells the point from others of the same number.</param>
/// <param name="StoreChannelSwitch">The word RTSC.</param>
/// <param name="ReaderMode">The word CDQF.</param>
internal sealed record RerunExtras(int Serial, Word StoreChannelSwitch, Word ReaderMode)
{
    public const int Words = 3;

    public Word[] ToWords() => [new(Serial), StoreChannelSwitch, ReaderMode];
}
