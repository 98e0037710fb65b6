namespace BossActors.Supervisor;

/// <summary>
/// The designation run, DECO, which writes a system tape; and the reading of its blocks (manual III.C).
/// </summary>
internal static class SystemTape
{
    /// <summary>The name in the symbol blocks that end the tape: all ones [R].</summary>
    public const string Sentinel = "))))))))";

    private const int MostSegments = 19,
        SymbolWords = 3;

    public static bool IsProgramName(string name) =>
        name.Length is > 0 and <= 8
        && name != "0"
        && name.All(character => char.IsAsciiLetterOrDigit(character) || character == '-');

    /// <summary>
    /// Assembles programs, after the standard symbionts that the installation can run and that none of them replaces.
    /// </summary>
    /// <param name="symbols">For the programs, and not for the standard symbionts.</param>
    public static ImmutableArray<ProgramFile> Assemble(
        Installation installation,
        IEnumerable<(string Path, byte[] Source)> sources,
        int model = Model.Present,
        IReadOnlyList<GivenSymbol>? symbols = null
    )
    {
        var programs = sources
            .Select(source => ProgramFile.Assemble(source.Path, source.Source, installation, symbols))
            .ToList();
        var standard = StandardSymbionts
            .Of(model)
            .Where(symbiont => !programs.Exists(program => program.Name == ProgramFile.NameOf(symbiont.Name)))
            .Select(symbiont => ProgramFile.Assemble(symbiont.Name, symbiont.Source, installation));
        return [.. standard, .. programs];
    }

    public static List<Word[]> Write(Installation installation, IEnumerable<ProgramFile> programs)
    {
        var tape = new Writer();
        tape.Blocks.Add(ExecutiveImage.BootBlock(installation));
        tape.Add(ExecutiveImage.Exec, [], ExecutiveImage.ExecWords(installation), ExecutiveMap.IdleLoop, []);
        tape.Add(ExecutiveImage.Suco, [], ExecutiveImage.SucoWords(), ExecutiveMap.SucoSpin, []);

        HashSet<string> names = [ExecutiveImage.Exec, ExecutiveImage.Suco];
        foreach (var program in programs)
        {
            foreach (var (number, segment) in program.Code.Segments.Index())
            {
                if (!names.Add(segment.Name))
                    throw new InputException(
                        program.Place,
                        $"the system tape already has something called {segment.Name}"
                    );
                var relocations = segment
                    .Words.Where(word => program.Preamble.Alignment > 0 && word.Relocated is not null)
                    .Select(word => new Reference(word.Address, word.Relocated.GetValueOrDefault()).Word);
                tape.Add(
                    segment.Name,
                    number > 0 ? [] : [program.Preamble.ToWords(), .. relocations.Chunk(ScatWord.MaxCount)],
                    segment.Words.Select(word => (word.Address, word.Value)),
                    segment.Transfer,
                    segment.Covers
                );
            }
        }

        tape.Add(Sentinel, [], [], 0, []);
        tape.Add(Sentinel, [], [], 0, []);
        return tape.Blocks;
    }

    /// <summary>The name in a symbol block, or null if the block is of another kind.</summary>
    public static string? NameIn(ReadOnlySpan<Word> block) =>
        block.Length == 2 + SymbolWords + ExecutiveMap.TableWords
        && block[0] == new ScatWord(SymbolWords, ExecutiveMap.Transfer).Word
            ? CharacterSet.Decode(block[2], block[3]).TrimEnd()
            : null;

    /// <summary>The pairs of SCAT word and segment in a symbol block or an information block.</summary>
    public static IEnumerable<(Address First, ReadOnlyMemory<Word> Words)> SegmentsIn(Word[] block)
    {
        for (var at = 0; at < block.Length; at++)
        {
            var scat = new ScatWord(block[at]);
            var count = Math.Min(scat.Count, block.Length - at - 1);
            yield return (scat.Address, block.AsMemory(at + 1, count));
            at += count;
        }
    }

    private sealed class Writer
    {
        private Address transfer;
        private ImmutableArray<Address> covers = [];

        public List<Word[]> Blocks { get; } = [];

        /// <param name="transparent">Blocks for SUCO, which a minus SCAT word hides from BOOT.</param>
        public void Add(
            string name,
            Word[][] transparent,
            IEnumerable<(Address Address, Word Word)> words,
            Address start,
            ImmutableArray<Address> coverValues
        )
        {
            // A symbol block carries the transfer address and cover values of the program before it.
            Blocks.Add([
                new ScatWord(SymbolWords, ExecutiveMap.Transfer).Word,
                new(transfer),
                .. CharacterSet.Encode(name, 2),
                new ScatWord(ExecutiveMap.TableWords, ExecutiveMap.Covers).Word,
                .. Enumerable.Range(0, ExecutiveMap.TableWords).Select(i => new Word(covers.ElementAtOrDefault(i))),
            ]);
            transfer = start;
            covers = coverValues;
            Blocks.AddRange(
                transparent.Select(block => (Word[])[new ScatWord(block.Length, 0).Word.Negated, .. block])
            );

            List<Word> block = [];
            var segments = 0;
            var scatAt = 0;
            var next = -1;
            foreach (var (address, word) in words)
            {
                if (
                    block.Count + (address == next ? 1 : 2) > ExecutiveMap.BlockBufferWords
                    || (address != next && segments == MostSegments)
                )
                {
                    Blocks.Add([.. block]);
                    block = [];
                    segments = 0;
                    next = -1;
                }

                if (address != next)
                {
                    scatAt = block.Count;
                    segments = segments + 1;
                    block.Add(new(address));
                }

                block.Add(word);
                block[scatAt] = new ScatWord(block.Count - scatAt - 1, block[scatAt].Address).Word;
                next = address + 1;
            }

            if (block.Count > 0)
                Blocks.Add([.. block]);
        }
    }
}
