using System.Text.RegularExpressions;
using static BossActors.Tests.SymbiontBench;

namespace BossActors.Tests;

/// <summary><c>boss origin</c>.</summary>
public sealed class OriginTests : IDisposable
{
    private const string Alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

    private readonly Asking asking = new();

    public void Dispose() => asking.Dispose();

    [Fact]
    public async Task A_line_of_the_night_shift_leads_back_through_the_sort_to_its_card()
    {
        await asking.Record(Repository.Example("night-shift")).Succeed();
        var deck = File.ReadAllLines(Repository.Example("night-shift", "stock.txt")).ToList();
        var printed = asking.Scratch.Lines("out/printer.txt");
        var punched = asking.Scratch.Lines("out/punch.txt");

        var line = await asking.Origin("printer:40");
        var figure = await asking.Origin($"punch:{punched.Length}:2-5");

        var columns = $"1-{printed[39].Length}";
        Assert.Contains(
            $"Columns {columns}: from card {deck.IndexOf(printed[39]) + 1} of the deck, columns {columns}",
            line
        );
        Assert.Matches("(?s)printer channel.*TAPEPRNT.*SORT.*CARDTAPE.*reader channel", line);
        Assert.Contains($"Columns 2-5: from card {deck.IndexOf(punched[^1]) + 1} of the deck, columns 2-5", figure);
    }

    [Fact]
    public async Task In_a_rerun_cards_keep_their_numbers_and_what_came_before_is_said_to()
    {
        await asking.Record(Repository.Example("hello"), "--set", "checkpoint-interval=1s").Succeed();
        var printed = asking.Scratch.Lines("out/printer.txt");
        var reads = (await asking.History("2000")).FindAll(row => row[5] == "reader channel");
        var deck = File.ReadAllLines(Repository.Example("hello", "deck.txt"));
        Assert.Equal(deck[^1], printed[^1]);

        await asking.Boss("rerun", "last", "--from", $"{reads[0][0]}us", "--out", asking.Scratch["again"]).Succeed();

        Assert.Contains($"from card {deck.Length} of the deck", await asking.Origin($"printer:{printed.Length}"));
        Assert.Contains("what was there when this run began", await asking.Origin("7777"));
    }

    /// <summary>Nothing in the content can tell these apart, so the reels and the deck must be followed.</summary>
    [Theory]
    [InlineData("")]
    [InlineData(
        "{ kind = reader-error, nth = 7 }, { kind = tape-write-error, nth = 2 }, { kind = tape-read-error, rate = 0.2 }"
    )]
    public async Task Cards_that_are_all_alike_keep_their_numbers(string faults)
    {
        var deck = asking.Scratch.Write("deck.txt", string.Concat(Enumerable.Repeat("THE SAME\n", 35)));
        string[] settings = [$"reader.deck={deck}", $"faults=[{faults}]", "checkpoint-interval=2s"];
        await asking
            .Record(Repository.Example("list-deck"), [.. settings.SelectMany(set => new[] { "--set", set })])
            .Succeed();

        foreach (var card in new[] { 1, 8, 21, 35 })
            Assert.Contains($"from card {card} of the deck", await asking.Origin($"printer:{card}"));
    }

    [Fact]
    public async Task A_reel_is_followed_to_the_shelf_and_back()
    {
        await asking.Record(Repository.Example("payroll")).Succeed();
        var first = File.ReadLines(Repository.Example("payroll", "master-1.txt")).First()[..8].Trim();

        var answer = await asking.Origin($"printer={first}");

        // The first reel of the new master file was taken down when it was full.
        Assert.Contains("from block 1 of the reel that was mounted", answer);
        Assert.Matches("(?s)REGISTER.*tape4 channel.*tape4 channel.*tape2 channel", answer);
    }

    [Fact]
    public async Task A_reel_that_was_given_is_named_with_its_block()
    {
        asking.Scratch.Write("lines.txt", string.Join('\n', Decks.Numbered(25)));
        var script = $"{Idle}{TapePrint(7)}type S7 GO\nexpect TAPEPRNT DONE\n";
        await asking
            .Record(asking.Write(script, "tapes.7 = lines.txt", ("setup", JobText.Job(JobText.DumpCard))))
            .Succeed();

        // A block has a word of its own, and then ten cards of 20 words (docs/files.md).
        Assert.Contains(
            "from block 3 of the reel that was on unit 7 at the start, words 42-43",
            await asking.Origin("printer:23:1-8")
        );
    }

    [Fact]
    public async Task A_total_comes_from_its_columns_of_every_card()
    {
        await RunOn(
            ["XX000001", "XX000020", "XX000300"],
            "LA 15,3,1\n SA 15,CARD+3\n LAD 8,CARD+1\n DA 8,SUM\n SA 8,SUM\n SAA 8,LINE+1"
        );

        var answer = await asking.Origin("printer=000321");

        Assert.Contains("Columns 3-8: from cards 1-3 of the deck, columns 3-8", answer);
        Assert.Contains("Columns 3-8: from SUM as it was loaded", answer);
        Assert.Contains(
            "From cards 1-2 of the deck, columns 3-8",
            await asking.Origin("SUM", "--at", await TimeOfStore(3))
        );
    }

    /// <summary>Each letter is on the card once, so the printed letter says which column it must have come from.</summary>
    [Theory]
    [InlineData("LA 15,3,1\n ASR 15,3\n SA 15,LINE+3")]
    [InlineData("LA 6,1,1\n ASL 6,1\n SA 6,LINE+1")]
    [InlineData("LA 12,1,1\n DSR 12,3\n SA 12,LINE+1")]
    [InlineData("LA 8,0,1\n BRR 8,12\n AND 8,(07777)\n SA 8,LINE")]
    [InlineData("LA 8,0,1\n AND 8,(077770000)\n LA 4,2,1\n AND 4,(07777)\n SA 4,CARD\n OR 8,CARD\n SA 8,LINE")]
    [InlineData("LA 8,0,1\n LA 4,3,1\n SA 4,CARD\n LX 2,(CARD)\n LF 8,*MIDDLE\n SA 8,LINE")]
    [InlineData("LA 8,0,1\n SA 8,LINE\n LA 8,4,1\n LX 2,(LINE)\n SA 8,*MIDDLE")]
    [InlineData("LA 8,1,1\n AND 8,(07777)\n SA 8,CARD\n LX 2,CARD\n SX 2,LINE")]
    public async Task Each_column_is_followed_through_shifts_masks_and_fields(string code)
    {
        await RunOn([Alphabet], code);
        var line = asking.Scratch.Lines("out/printer.txt")[0];
        var letters = line.Index().Where(one => char.IsAsciiLetter(one.Item)).ToList();
        Assert.True(letters.Count >= 2, line);

        foreach (var (i, letter) in new[] { letters[0], letters[1], letters[^1] })
        {
            var answer = await asking.Origin($"printer:1:{i + 1}");
            var column = Alphabet.IndexOf(letter) + 1;
            Assert.Equal(
                [$"From card 1 of the deck, column {column}"],
                Regex.Matches(answer, "From card.*").Select(m => m.Value)
            );
        }
    }

    [Fact]
    public async Task A_register_is_followed_through_the_save_area_of_the_symbiont_that_interrupted()
    {
        var found = asking.Scratch["found"];
        await Scratch
            .Boss("explore", Repository.Example(Path.Combine("lessons", "lost-update")), "--out", found)
            .Fail(1);
        await asking.Record(Path.Combine(found, "finding-1.conf")).Fail(1);

        var answer = await asking.Origin("typewriter=001100", "--top", "5");

        // The update that was lost is no origin of the balance.
        Assert.Contains("the literal (:100) in teller.utm", answer);
        Assert.Contains("+ :1000", answer);
        Assert.Contains("Columns 1-7: from TEXT as it was loaded", await asking.Origin("typewriter=BALANCE"));
        Assert.DoesNotContain("(:5)", answer);
        Assert.Matches(@"BOSS PRRL +AR8 <- SAVE\+2", answer);
    }

    [Fact]
    public async Task A_register_is_followed_past_a_type_in_subroutine_that_uses_it()
    {
        const string Source = """
                    USE  3
            START   LA   8,MINE
                    J    $
            ACCEPT  + 0
                    LA   8,OTHER
                    J    *ACCEPT
            MINE    + 5
            OTHER   + 6
                    ORIG TAB2+2
                    + 'Q'+ACCEPT
                    END  START
            """;
        await asking
            .Record(asking.Write($"{Bench.Call("P")}wait 1s\ntype RQ X\nwait 1s\n", "", ("p", Source)))
            .Succeed();

        Assert.Single(await asking.History("OTHER", "--reads"), row => row[5] == "P");
        Assert.Contains("From MINE as it was loaded (p.utm:7  + 5)", await asking.Origin("AR8"));
    }

    [Theory]
    [InlineData("printer:9999", "is not there")]
    [InlineData("printer:1:9-2", "the first before the last")]
    [InlineData("punch=NOTHING", "nothing that the punch put out")]
    [InlineData("typewriter=WHATS", "no message of a program")]
    [InlineData("printer:1 --at 5s", "a time of its own")]
    [InlineData("0-1000", "at most 128")]
    [InlineData("HELLO:START --at 1s", "is not loaded by")]
    [InlineData("NOSUCH", "NOSUCH")]
    public async Task A_bad_question_is_refused_with_its_cause(string arguments, string cause)
    {
        await asking.Record(Repository.Example("hello")).Succeed();

        await asking.Boss(["origin", "last", .. arguments.Split(' ')]).Fail(2, cause);
    }

    private async Task<string> TimeOfStore(int number) =>
        $"{(await asking.History("SUM")).FindAll(row => row[5] == "P")[number - 1][0]}us";

    /// <summary>Runs some code on each card, whose address is in index register 1, and prints LINE.</summary>
    private async Task RunOn(string[] cards, string code)
    {
        var source = $"""
                    USE  3
            START   SLJ  CDRQ
            IMAGE   + 0
                    SLJ  EOJ
                    J    START
                    LX   1,IMAGE
                    {code}
                    LA   8,(01300000+LINE)
                    SLJ  PRRQ
                    NOP
            AGAIN   LA   8,(01300000+LINE)
                    SLJ  PRVF
                    J    AGAIN
                    J    AGAIN
                    J    START
            MIDDLE  + 18,7,0,2
            SUM     + :0
            CARD    RES  4
            LINE    RES  32
                    END  START
            """;
        asking.Scratch.Write("deck.txt", string.Join('\n', cards));
        await asking
            .Record(asking.Write($"{Bench.Call("P")}expect EOJ\n", "reader.deck = deck.txt", ("p", source)))
            .Succeed();
    }
}
