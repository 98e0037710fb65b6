using static BossActors.Tests.SymbiontBench;

namespace BossActors.Tests;

/// <summary>No item is lost, doubled or moved, whatever the operator and the attendant do.</summary>
public sealed class StandardSymbiontTests
{
    private const string SlowAttendant = "attendant.handling-time = 15s";

    private static readonly string FirstDeck = $"{Idle}{CardTape(2)}type S5 GO\nexpect CARDTAPE DONE\n";

    [Fact, Manual("III.H.1.c")]
    public async Task More_cards_go_after_the_first_deck_and_an_empty_hopper_changes_nothing()
    {
        var bench = WithCards(23).File("more.txt", "MORE 1\nMORE 2\n");

        var run = await bench.Run($"{FirstDeck}type S5 GO\nexpect DONE\nload more.txt\ntype S5 GO\nexpect DONE");

        Assert.Equal([.. Decks.Numbered(23), "MORE 1", "MORE 2"], run.Items("unit02"));
        Assert.Equal(["READY", "DONE 0023", "DONE 0000", "DONE 0002"], run.SaidBy("CARDTAPE"));
    }

    [Fact]
    public async Task A_deck_that_has_been_printed_is_not_printed_again_with_the_next()
    {
        var print = "type S7 GO\nexpect TAPEPRNT DONE\n";
        var bench = WithCards(4).File("more.txt", "MORE\n");

        var run = await bench.Run(
            $"{FirstDeck}{TapePrint(2)}{print}load more.txt\ntype S5 GO\nexpect CARDTAPE DONE\n{print}"
        );

        Assert.Equal([.. Decks.Numbered(4), "MORE"], run.Printed);
        Assert.Contains("NEW FILE", run.SaidBy("CARDTAPE"));
    }

    [Fact, Manual("IV.A.1.b")]
    public async Task Go_reads_no_card_until_those_in_stacker_0_are_back()
    {
        var bench = WithCards(300).Set($"faults = [{{ kind = reader-error, nth = 7 }}]\n{SlowAttendant}");

        var run = await bench.Run(
            $"{Idle}{CardTape(2)}type S5 GO\nexpect CHECK READER\ntype S5 GO\nexpect DONE\nwait 20s"
        );

        Assert.Equal(Decks.Numbered(300), run.Items("unit02"));
        Assert.Equal(["READY", "CHECK READER", "CHECK READER", "DONE 0300"], run.SaidBy("CARDTAPE"));
    }

    [Fact]
    public async Task Skip_does_without_one_card_and_the_file_is_not_called_done()
    {
        var bench = WithCards(12).Set("faults = [{ kind = reader-error, nth = 7 }]\nattendant.enabled = off");

        var run = await bench.Run($"{Idle}{CardTape(2)}type S5 GO\nexpect CHECK READER\ntype S5 SKIP\nwait 20s");

        Assert.Equal(Decks.Numbered(12).Where((_, index) => index != 6), run.Items("unit02"));
        Assert.Equal("INCOMPLETE", run.SaidBy("CARDTAPE")[^1]);
    }

    [Theory]
    [InlineData("expect CHECK PRINTER\ntype S7 GO")]
    [InlineData("type S7 GO")]
    [InlineData("expect CHECK PRINTER\nwait 14500ms\ntype S7 GO")]
    public async Task The_attendant_does_not_repeat_a_go_that_the_operator_has_typed(string answer)
    {
        var bench = Empty().WithLines(2, 40).Set($"faults = [{{ kind = printer-error, nth = 2 }}]\n{SlowAttendant}");

        var run = await bench.Run($"{Idle}{TapePrint(2)}type S7 GO\nwait 1s\n{answer}\nwait 1m");

        Assert.Equal(Decks.Numbered(40), run.Printed);
    }

    [Fact, Manual("IV.A.5.b")]
    public async Task The_attendant_puts_up_a_new_reel_at_the_end_of_one()
    {
        var bench = WithCards(55).Set("faults = [{ kind = tape-end, unit = 2, nth = 2 }]");

        var run = await bench.Run(FirstDeck);

        Assert.Equal(["READY", "END OF REEL 02", "DONE 0055"], run.SaidBy("CARDTAPE"));
        Assert.Equal(Decks.Numbered(55), run.Items("unit02").Concat(run.Items("unit02.2")));
    }

    [Theory, Manual("IV.A.4.e")]
    [InlineData(3, "DONE 0006")]
    [InlineData(2, "NOT A DATA TAPE")]
    public async Task A_block_must_be_as_long_as_its_header_says(int items, string verdict)
    {
        Word[] Block(params string[] words) =>
            [new BlockHeader(1, 3).Word, .. CharacterSet.Encode(string.Concat(words))];
        string[] second = ["DDDD", "EEEE", "FFFF"];
        var tape = TapeFile.Of([Block("AAAA", "BBBB", "CCCC"), Block(second[..items]), [Word.MinusZero]]);
        var bench = Empty().File("short.tap", tape.ToArray()).Set("tapes.2 = short.tap");

        var run = await bench.Run($"{Idle}{TapePrint(2)}type S7 GO\nwait 20s");

        Assert.Equal(verdict, run.SaidBy("TAPEPRNT")[^1]);
        Assert.Equal(items == 3 ? 6 : 3, run.Printed.Length);
    }
}
