using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class CardLoaderTests : IDisposable
{
    private const int CardBytes = 160;
    private const string Keys = "press REWIND CLEAR LOAD REQUEST RUN\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, Manual("III.B.6", "III.D.2", "V.C.3")]
    [InlineData("REWIND CLEAR LOAD REQUEST RUN", false)]
    [InlineData("REWIND CLEAR LOAD STOP REQUEST RUN", true)]
    [InlineData("CLEAR REWIND LOAD REQUEST STOP RUN", true)]
    public async Task A_deck_from_boss_asm_is_loaded_and_run(string keys, bool reset)
    {
        var run = await Holding(await Punch(Job("", Say("FROM CARDS")))).Run($"press {keys}\nexpect EOJ");

        Assert.Equal(["FROM CARDS", "EOJ DECK"], run.Messages);
        Assert.Equal(reset, run.Core[30000] != Word.Zero);
    }

    [Fact, Manual("III.D.2")]
    public async Task A_deck_punched_for_a_smaller_executive_is_relocated_above_this_one()
    {
        var deck = await Punch(
            Job("", $"LA 8,*WHERE; C 8,(-77); JE $+2; SLJ ERR; {Say("MOVED")}", "WHERE: + VALUE; VALUE: - 77"),
            "--set",
            "dispatchers=[]"
        );

        var run = await Holding(deck).Run($"{Keys}expect EOJ");

        Assert.Equal(["MOVED", "EOJ DECK"], run.Messages);
        Assert.InRange(Array.IndexOf(run.Core.Words, Word.Of(true, 77)), Observed.Floor, Observed.Floor + 500);
    }

    [Fact, Manual("V.C.3")]
    public async Task A_deck_can_change_the_executive_and_then_load_from_the_system_tape()
    {
        var deck = await Punch(Job("", "LA 3,('JOB'); J LODX", "ORIG TAPES+2; + 9*04000000"));

        var run = await Holding(deck).Program("job", Job("", Put(2, "NINE"))).Run($"{Keys}expect EOJ");

        Assert.Equal(["NINE"], run.Items("unit09"));
    }

    [Theory, Manual("V.C.3")]
    [InlineData("ORIG 021000", "ONE MENDED", "TWO MENDED", "EOJ DECK")]
    [InlineData("", "ONE MENDED", "LOADER PATCH HAS NO ORIG")]
    public async Task A_deck_can_have_LODX_take_a_patch_from_cards_after_each_segment(
        string secondOrigin,
        params string[] typed
    )
    {
        static string Pass(string origin, string text, string next) =>
            Job(Source($"ORIG {origin}; TEXT: + '{text, -16}'"), $"LA 15,*(TEXT+3); SLJ SAY; {next}");
        static string Patch(string origin, string text) => Source($"{origin}; TEXT: + '{text, -16}'; END TEXT");
        byte[] decks =
        [
            .. await Punch(Job("", "LA 3,('ONE'); J LODX", "ORIG PATCHSW; + 1")),
            .. await Punch(Patch("ORIG 020000", "ONE MENDED~")),
            .. await Punch(Patch(secondOrigin, "TWO MENDED~")),
        ];

        var run = await Holding(decks)
            .Program("one", Pass("020000", "ONE~", "LA 3,('TWO'); J LODX"))
            .Program("two", Pass("021000", "TWO~", "NOP"))
            .Run($"{Keys}wait 30s");

        Assert.Equal(typed, run.Messages);
    }

    [Fact, Manual("III.D.2")]
    public async Task The_loader_goes_on_after_a_jam()
    {
        var run = await Holding(await Punch(Job("", Say("RAN"))))
            .Set("faults = [{ kind = reader-jam, nth = 3 }]")
            .Run($"{Keys}expect ERROR\nready reader\ntype GO\nexpect EOJ");

        Assert.Equal(["LOADER READER ERROR", "RAN", "EOJ DECK"], run.Messages);
    }

    [Fact, Manual("III.D.2")]
    public async Task A_deck_with_a_fixed_place_inside_this_executive_is_refused()
    {
        var deck = await Punch(Job(Source($"ORIG {Observed.Floor - 100}"), Say("RAN")), "--set", "dispatchers=[]");

        Assert.Equal(["DECK REFUSED OVERLAPS EXEC"], (await Holding(deck).Run($"{Keys}wait 20s")).Messages);
    }

    [Fact, Manual("III.D.2")]
    public async Task The_program_reads_the_cards_behind_its_deck_in_translated_mode()
    {
        var deck = await Punch(Job("", "READ: SLJ CDRQ; IMAGE: + 0; SLJ ERR; J READ; LX 4,IMAGE; LA 15,3,4; SLJ SAY"));

        var run = await Holding(deck)
            .File("data.txt", "FIRST CARD~\nSECOND CARD~\n")
            .Set("reader.deck = [deck.cbn, data.txt]")
            .Run($"{Keys}expect EOJ");

        Assert.Equal(["FIRST CARD", "EOJ DECK"], run.Messages);
    }

    [Fact, Manual("III.D.2")]
    public async Task A_card_with_a_stray_hole_is_not_loaded()
    {
        var deck = await Punch(Job("", Say("RAN")));
        deck[CardBytes + 25] ^= 0x10;

        Assert.Equal(["LOADER BAD CARD"], (await Holding(deck).Run($"{Keys}wait 20s")).Messages);
    }

    [Fact, Manual("III.D.2")]
    public async Task The_loader_waits_for_the_rest_of_a_deck()
    {
        var deck = await Punch(Job("", Say("RAN")));

        var run = await Holding(deck[..(2 * CardBytes)])
            .File("rest.cbn", deck[(2 * CardBytes)..])
            .Run($"{Keys}expect HOPPER\nload rest.cbn\ntype GO\nexpect EOJ");

        Assert.Equal(["LOADER HOPPER EMPTY", "RAN", "EOJ DECK"], run.Messages);
    }

    [Fact]
    public async Task A_symbiont_cannot_be_punched()
    {
        var result = await Scratch.Boss("asm", "cardtape", "--deck", scratch["deck.cbn"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("only a principal program of one segment", result.Error);
        Assert.False(File.Exists(scratch["deck.cbn"]));
    }

    private static Bench Holding(byte[] deck) => new Bench().File("deck.cbn", deck).Set("reader.deck = deck.cbn");

    private async Task<byte[]> Punch(string source, params string[] more)
    {
        var result = await Scratch.Boss([
            "asm",
            scratch.Write("deck.utm", source),
            "--deck",
            scratch["deck.cbn"],
            .. more,
        ]);
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        return File.ReadAllBytes(scratch["deck.cbn"]);
    }
}
