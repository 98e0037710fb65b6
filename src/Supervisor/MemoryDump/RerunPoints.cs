namespace BossActors.Supervisor;

/// <summary>The first block of a rerun point: all that a restart needs besides the program's own words.</summary>
/// <param name="Tables">TAB2, the tape assignment table and the alias table, which lie together in core.</param>
/// <param name="Blocks">How far along each unit's tape was.</param>
internal sealed record RerunHeader(
    int Number, string Name, string Next, Address First, int Size, Dispatchers Needs, int DumpFile, int DiagnosticFile, Word[] Environment, Word[] Tables, Word[] Blocks)
{
    public const int TableWords = 4 * ExecutiveMap.TableWords;
    private const int EnvironmentWords = 23, FirstWords = 11, Length = FirstWords + EnvironmentWords + TableWords + DeviceId.TapeUnits;
    private static readonly Word Mark = CharacterSet.Encode("RRUN")[0];

    public static RerunHeader? Read(Word[] block) => block.Length != Length || block[0] != Mark ? null : new(
        block[1].Bits, CharacterSet.Decode(block[2], block[3]).TrimEnd(), CharacterSet.Decode(block[4], block[5]).TrimEnd(),
        block[6].Address, block[7].Field(16, 1), (Dispatchers)block[8].Bits & Dispatchers.All, block[9].Field(4, 1), block[10].Field(4, 1),
        block[FirstWords..(FirstWords + EnvironmentWords)], block[(FirstWords + EnvironmentWords)..^DeviceId.TapeUnits], block[^DeviceId.TapeUnits..]);

    public FileEntry Entry(int file) => new(Tables[ExecutiveMap.TapeTable - ExecutiveMap.TypeInTable + file]);

    public FileAlias Alias(int file) => FileAlias.Read(Tables.AsSpan(ExecutiveMap.AliasTable - ExecutiveMap.TypeInTable + (2 * file)));

    public Word[] ToWords() =>
    [
        Mark, new(Number), .. CharacterSet.Encode(Name, 2), .. CharacterSet.Encode(Next, 2), new(First), new(Size), new((int)Needs),
        new(DumpFile), new(DiagnosticFile), .. Environment, .. Tables, .. Blocks,
    ];
}

/// <summary>
/// <c>SLJ RERUN</c>: adds a rerun point to the dump tape. The manual asks for this (II.5) and gives no design, so all of it is [R].
/// The tape holds each point as a header and the program's words, then a block that is no header; it rests just before that block.
/// </summary>
internal readonly struct RerunPoints(Boss boss)
{
    /// <summary>The blocks in which a stretch of core is dumped.</summary>
    public static IEnumerable<ScatWord> Blocks(Address first, int size) =>
        Enumerable.Range(0, (size + ScatWord.MaxCount - 1) / ScatWord.MaxCount)
            .Select(block => new ScatWord(Math.Min(ScatWord.MaxCount, size - (block * ScatWord.MaxCount)), first + (block * ScatWord.MaxCount)));

    public static Step[] EndMark(int unit) => [Steps.WriteCore(unit, ExecutiveMap.EmptyList, 1)];

    public Step[] Write(Address returnLine, bool interruptsPrevented)
    {
        var suco = boss.State.Suco;
        if (suco.DumpFile == 0 || boss.State.Principal is not { } program) return [Steps.Type("NO DUMP TAPE")];

        var cpu = Cpu.Restore(boss.Cpu.Save());
        (cpu.Counter, cpu.InterruptsPrevented) = (returnLine, interruptsPrevented);
        var header = new RerunHeader(++suco.RerunPoints, program.Name, program.Next, program.First, program.Size, (Dispatchers)program.Dispatchers,
            suco.DumpFile, suco.DiagnosticFile,
            [.. cpu.Environment().Select(bits => new Word(bits))],
            boss.Core.Read(ExecutiveMap.TypeInTable, RerunHeader.TableWords),
            [.. boss.State.Units.Select(unit => Word.Of(false, unit.Blocks))]).ToWords();
        boss.Core.Write(ExecutiveMap.BlockBuffer, header);

        var unit = boss.Files[suco.DumpFile].Unit;
        return
        [
            Steps.WriteCore(unit, ExecutiveMap.BlockBuffer, header.Length),
            Steps.WriteCore(unit, program.First, program.Size),
            .. EndMark(unit),
            Steps.BackOneBlock(unit),
            Steps.Milestone($"rerun-point-{suco.RerunPoints}"),
            Steps.Type($"RERUN POINT {suco.RerunPoints} ON {unit:00}"),
        ];
    }
}
