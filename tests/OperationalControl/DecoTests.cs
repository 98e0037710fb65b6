using System.Buffers.Binary;
using static BossActors.Tests.JobText;

namespace BossActors.Tests;

/// <summary>
/// Reads the file that <c>boss deco</c> writes with none of the product's code, and holds it against manual III.C,
/// III.F and III.G.
/// </summary>
public sealed class DecoTests : IDisposable
{
    private const int Minus = 1 << 24,
        Covers = 80;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact, Manual("III.C.1")]
    public async Task The_tape_has_BOOT_then_EXEC_and_ends_in_sentinels()
    {
        var blocks = await Deco(("joba", Job()));

        Assert.Null(NameIn(blocks[0]));
        Assert.Equal("EXEC", NameIn(blocks[1]));
        Assert.Equal(
            ["EXEC", "SUCO", "CARDTAPE", "TAPEPNCH", "TAPEPRNT", "JOBA", "))))))))", "))))))))"],
            blocks.Select(NameIn).OfType<string>()
        );
        Assert.All(blocks[^2..], block => Assert.NotNull(NameIn(block)));
    }

    [Fact, Manual("III.A", "III.C.1")]
    public async Task A_tape_from_boss_deco_boots_and_runs_its_programs()
    {
        await Deco(("joba", Job("$ NEXT JOBB")), ("jobb", Job()));

        var run = await new Bench()
            .File("system.tap", File.ReadAllBytes(scratch["system.tap"]))
            .Set("tapes.0 = system.tap")
            .Run($"{Bench.Call("JOBA")}expect WHATS NEXT");

        Assert.Equal(["EOJ JOBA", "EOJ JOBB", "WHATS NEXT"], run.Said());
    }

    [Fact, Manual("III.C.2", "III.C.3", "III.C.4", "III.C.5", "III.C.6")]
    public async Task A_job_is_a_symbol_block_a_preamble_and_information_and_the_next_symbol_block_starts_it()
    {
        var blocks = await Deco(
            ("joba", Source("ORIG 5000; USE 3; + 11; GO: + TCD; SEG LINK,6001; ORIG 6000; USE 4; + 33; - 44; END GO")),
            ("jobb", Source("+ 0; END"))
        );

        var job = blocks.SkipWhile(block => NameIn(block) != "JOBA").ToList();
        var tcd = job[2][2];
        Assert.True(job[1][0] >= Minus);
        Assert.Equal([Scat(2, 5000), 11, tcd], job[2]);
        Assert.Equal(
            [Scat(3, tcd), 5001, .. Text("LINK    "), Scat(16, Covers), 0, 0, 0, 5000, .. new int[12]],
            job[3]
        );
        Assert.Equal([Scat(2, 6000), 33, Minus + 44], job[4]);
        Assert.Equal(
            [Scat(3, tcd), 6001, .. Text("JOBB    "), Scat(16, Covers), 0, 0, 0, 5000, 6000, .. new int[11]],
            job[5]
        );
    }

    [Fact, Manual("III.C.4")]
    public async Task An_information_block_has_at_most_19_pairs()
    {
        var blocks = await Deco(
            ("joba", Source($"ORIG 5000; {string.Concat(Enumerable.Range(0, 20).Select(i => $"+ {i}; RES 1;"))} END"))
        );

        var job = blocks.SkipWhile(block => NameIn(block) != "JOBA").ToList();
        Assert.Equal(Enumerable.Range(0, 19).SelectMany(i => new[] { Scat(1, 5000 + (2 * i)), i }), job[2]);
        Assert.Equal([Scat(1, 5038), 19], job[3]);
    }

    [Fact, Manual("III.F.1", "III.F.2", "III.G", "III.I.6.a")]
    public async Task The_preamble_of_a_principal_program_has_its_control_cards_and_four_words_for_each_tape_card()
    {
        var cards = $"$ NEXT PAYROLL\n$ HOLD 5010, 5020\n{Card("MASTER", 2, "INPUT", 3)}{Card("NEW", 4, "OUTPUT")}";

        var word = Preamble(await Deco(("joba", cards + Source("ORIG 5000; RES 29; + 1; END"))));

        Assert.Equal([1, 5000, 30, .. Text("PAYROLL "), 5010, 5020, 8], word[1..9]);
        Assert.Equal([.. Text("MAST"), .. Text("NEW ")], new[] { word[9], word[13] });
        Assert.Equal([0, 0], word[(9 + 8)..(11 + 8)]);
    }

    [Theory, Manual("III.F.3", "III.F.4", "III.G")]
    [InlineData("A", 1)]
    [InlineData("R", 2)]
    [InlineData("H", 3)]
    public async Task The_preamble_of_a_symbiont_has_its_kind_and_its_undefined_symbols(string kind, int code)
    {
        var source = Symbiont(
            $"$ SYM {kind}\n$ DEF K, LONGERNAME",
            "NOP",
            "+ K; + LONGERNAME",
            kind == "A" ? "ORIG 30000" : ""
        );

        var word = Preamble(await Deco(("joba", source)));

        Assert.Equal(code, word[1]);
        Assert.Equal([0, 0, 0, 0, 0, 0, 6], word[4..11]);
        Assert.Equal(
            [.. Text("K   "), Minus + Text("LONG")[0], Minus + Text("ERNA")[0], .. Text("ME  ")],
            word[11..12].Concat(word[13..16])
        );
        Assert.InRange(word[12] & 0x7FFF, word[2], word[2] + word[3] - 2);
        Assert.Equal(word[12] + 1, word[16]);
    }

    [Theory, Manual("III.F.2", "III.F.3", "III.F.4", "III.H.3.a", "III.I.4.f", "III.I.6.a")]
    [InlineData("$ HOLD 1,2\n$ HOLD 3,4", 2, "only one HOLD")]
    [InlineData("$ HOLD 9,2", 1, "the first and the last address")]
    [InlineData("$ NEXT", 1, "the name of a program")]
    [InlineData("$ NXET A", 1, "NEXT")]
    [InlineData("$ SYM Q", 1, "SYM takes R")]
    [InlineData("$ DEF FILE", 1, "only a symbiont")]
    [InlineData("$ SYM R\n$ NEXT A", 2, "cannot have a NEXT")]
    [InlineData("$ SYM R\nSPARE  03 ALT      2", 2, "cannot have an ALT")]
    [InlineData("$ DUMP 1", 1, "tape assignment card")]
    [InlineData("OLD 2 INPUT", 1, "columns 1-6")]
    [InlineData("OLD    02 SCRATCH", 1, "SCRACH")]
    [InlineData("OLD    16 INPUT", 1, "from 0 to 15")]
    [InlineData("OLD       INPUT", 1, "needs a file number")]
    [InlineData("OLD    02 SAVE     2", 1, "takes no file number")]
    [InlineData("OLD       ASSIGN   2", 1, "takes 2 numbers")]
    public async Task A_bad_card_is_named_with_its_line(string cards, int line, string cause)
    {
        var result = await Scratch.Boss("deco", scratch.Write("joba.utm", Job(cards)), "--out", scratch["system.tap"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains($"joba.utm:{line}: ", result.Error);
        Assert.Contains(cause, result.Error);
    }

    [Theory, Manual("III.H.1.c")]
    [InlineData("joba", "$ SYM R", "release calling sequence")]
    [InlineData("joba", "$ SYM A", "needs an ORIG")]
    [InlineData("exec", "", "already has something called EXEC")]
    [InlineData("muchtoolong", "", "1 to 8 letters")]
    public async Task A_program_that_could_not_be_called_is_refused(string name, string cards, string cause)
    {
        var result = await Scratch.Boss(
            "deco",
            scratch.Write($"{name}.utm", $"{cards}\nGO NOP\n END GO\n"),
            "--out",
            scratch["system.tap"]
        );

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    private static int Scat(int count, int address) => (count << 15) + address;

    private static int[] Text(string text) =>
        [
            .. text.Chunk(4)
                .Select(four =>
                    four.Aggregate(0, (word, character) => (word * 64) + Decks.Alphabet.IndexOf(character))
                ),
        ];

    private static string NameIn(int[] block) =>
        block.Length != 21 || block[4] != Scat(16, Covers)
            ? null
            : string.Concat(
                    block[2..4]
                        .SelectMany(word =>
                            new[] { 18, 12, 6, 0 }.Select(shift => Decks.Alphabet[(word >> shift) & 63])
                        )
                )
                .TrimEnd();

    /// <summary>JOBA's preamble block. With the SCAT word at 0, the other words have the manual's numbers.</summary>
    private static int[] Preamble(List<int[]> blocks) => blocks[blocks.FindIndex(block => NameIn(block) == "JOBA") + 1];

    private async Task<List<int[]>> Deco(params (string Name, string Source)[] programs)
    {
        var result = await Scratch.Boss([
            "deco",
            .. programs.Select(program => scratch.Write($"{program.Name}.utm", program.Source)),
            "--out",
            scratch["system.tap"],
        ]);
        Assert.Equal((0, ""), (result.ExitCode, result.Error));

        var file = File.ReadAllBytes(scratch["system.tap"]);
        List<int[]> blocks = [];
        for (
            var at = 0;
            at < file.Length && BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(at)) is > 0 and var length;
            at += length + 8
        )
            blocks.Add([
                .. file[(at + 4)..(at + 4 + length)]
                    .Chunk(4)
                    .Select(bytes => BinaryPrimitives.ReadInt32BigEndian(bytes)),
            ]);
        return blocks;
    }
}
