using static BossActors.Tests.JobText;

namespace BossActors.Tests;

/// <summary>OPEN, CLOSE and SWAP, and the two tables.</summary>
public sealed class PermanentAssignmentTests
{
    private static readonly string ToTheStop = $"{Bench.Call("JOB")}expect STOPPED";
    private static readonly string Stopped = $"{Say("STOPPED")}; {Stop}";

    [Fact, Manual("III.I.2.e", "III.I.4.a", "III.I.4.b")]
    public async Task OPEN_posts_a_reel_that_is_to_be_kept()
    {
        var cards =
            Card("NEW", 2, "OUTPUT")
            + Card("WORK", 3, "SCRACH")
            + Card("KEEP", 4, "SCRACH")
            + Card("KEEP", null, "SAVE", 4);

        var run = await With("job", Job(cards, $"{Open(2)}; {Open(3)}; {Open(4)}; {Put(2, "DATA")}; {Stopped}"))
            .Run(ToTheStop);

        Assert.Equal(["POST NEW-01 ON 02", "POST KEEP-01 ON 04", "STOPPED"], run.Said());
        Assert.Equal(["DATA"], run.Items("NEW-01"));
    }

    [Theory, Manual("III.I.2.b", "III.I.4.c", "III.I.7")]
    [InlineData("OUTPUT", false, true, 0)]
    [InlineData("OUTPUT", true, false, 2)]
    [InlineData("SCRACH", false, false, 0)]
    public async Task CLOSE_rewinds_dismounts_a_protected_reel_and_frees_the_entry_unless_it_is_saved(
        string operation,
        bool saved,
        bool dismounts,
        int channel
    )
    {
        var cards = Card("NEW", 2, operation) + (saved ? Card("NEW", null, "SAVE", 2) : "");

        var run = await With("job", Job(cards, $"{Put(2, "DATA")}; {Close(2)}; {Stopped}")).Run(ToTheStop);

        Assert.Equal(dismounts ? ["DISMOUNT 02", "STOPPED"] : ["STOPPED"], run.Said());
        Assert.Equal(dismounts ? TapeFunction.RewindWithInterlock : TapeFunction.Rewind, run.On(2).Last());
        Assert.Equal((channel, dismounts), (run.Entry(2).Channel, run.Entry(2).Bits.Contains("dismounted")));
    }

    [Fact, Manual("III.I.2.d", "III.I.4.d", "III.I.4.e")]
    public async Task SWAP_of_an_input_with_no_alternate_asks_for_the_next_reel_on_the_same_unit()
    {
        var run = await With("job", Job(Card("OLD", 2, "INPUT"), $"{Get(2)}; {Swap(2)}; {Get(2)}; {Stopped}"))
            .Reels("old", "AAAA", "BBBB")
            .Run(ToTheStop);

        Assert.Equal(["MOUNT OLD-01 ON 02", "GOT AAAA", "MOUNT OLD-02 ON 02", "GOT BBBB", "STOPPED"], run.Said());
        Assert.Equal(2, run.Count(2, TapeFunction.RewindWithInterlock));
        var table = Convert.ToInt32("220", 8);
        Assert.Equal("OLD   02", CharacterSet.Decode(run.Core.Read(table + (2 * 2), 2)));
    }

    [Theory, Manual("III.I.4.d", "III.I.6.c", "III.I.6.g")]
    [InlineData(3, "MOUNT OLD-02 ON 05,GOT AAAA,MOUNT OLD-03 ON 02,GOT BBBB,DISMOUNT 05,GOT CCCC", 0)]
    [InlineData(0, "MOUNT OLD-02 ON 05,GOT AAAA,MOUNT OLD-03 ON 02,GOT BBBB,MOUNT OLD-04 ON 05,GOT CCCC", 2)]
    [InlineData(2, "MOUNT OLD-02 ON 05,GOT AAAA,DISMOUNT 02,GOT BBBB,MOUNT OLD-03 ON 05,GOT CCCC", 0)]
    [InlineData(1, "GOT AAAA,MOUNT OLD-02 ON 02,GOT BBBB,MOUNT OLD-03 ON 02,GOT CCCC", 0)]
    public async Task SWAP_of_an_input_goes_to_the_alternate_and_frees_it_at_the_last_reel_and_a_wrong_count_does_no_harm(
        int reels,
        string messages,
        int alternatesChannel
    )
    {
        var job = Job(
            Card("OLD", 2, "INPUT", reels) + Card("OLD", 5, "ALT", 2),
            $"{Get(2)}; {Swap(2)}; {Get(2)}; {Swap(2)}; {Get(2)}; {Stopped}"
        );

        var run = await With("job", job).Reels("old", "AAAA", "BBBB", "CCCC").Run(ToTheStop);

        Assert.Equal(["MOUNT OLD-01 ON 02", .. messages.Split(','), "STOPPED"], run.Said());
        Assert.Equal(alternatesChannel, run.Entry(5).Channel);
    }

    [Theory, Manual("III.I.2.e", "III.I.4.d")]
    [InlineData(false, "MOUNT SCRATCH 02,POST NEW-02 ON 02,MOUNT SCRATCH 02,POST NEW-03 ON 02")]
    [InlineData(true, "MOUNT SCRATCH 02,POST NEW-02 ON 05,MOUNT SCRATCH 05,POST NEW-03 ON 02")]
    public async Task SWAP_of_an_output_asks_for_a_scratch_reel_and_posts_the_next(bool alternate, string messages)
    {
        var cards = Card("NEW", 2, "OUTPUT") + (alternate ? Card("", 5, "ALT", 2) : "");
        var statements =
            $"{Open(2)}; {Put(2, "AAAA")}; {Swap(2)}; {Put(2, "BBBB")}; {Swap(2)}; {Put(2, "CCCC")}; {Swap(2)}; {Stopped}";

        var run = await With("job", Job(cards, statements)).Set("attendant.handling-time = 10s").Run(ToTheStop);

        Assert.Equal(["POST NEW-01 ON 02", .. messages.Split(',')], run.Said()[..5]);
        Assert.Equal(["AAAA", "BBBB", "CCCC"], Enumerable.Range(1, 3).SelectMany(reel => run.Items($"NEW-0{reel}")));
    }

    [Fact, Manual("III.I.6.g", "III.I.7")]
    public async Task Several_outputs_share_one_alternate()
    {
        var cards = Card("A", 2, "OUTPUT") + Card("B", 3, "OUTPUT") + Card("", 5, "ALT", 2, 3);

        var run = await With("job", Job(cards, $"{Swap(2)}; {Swap(3)}; {Stopped}")).Run(ToTheStop);

        Assert.Equal(
            ["MOUNT SCRATCH 02", "POST A-02 ON 05", "MOUNT SCRATCH 03", "POST B-02 ON 02", "STOPPED"],
            run.Said()
        );
        Assert.Equal(
            [new(5, 2, "protected alternate", 5), new(2, 2, "protected alternate", 5), new(3, 2)],
            new[] { 2, 3, 5 }.Select(run.Entry)
        );
    }

    [Fact, Manual("III.I.6.c", "III.I.6.d", "III.I.6.e", "III.I.6.f", "III.I.6.g", "III.I.6.h", "III.I.7")]
    public async Task Each_card_sets_its_bits_in_the_table_at_0200()
    {
        var cards =
            Card("A", 2, "INPUT", 7)
            + Card("A", 3, "ALT", 2)
            + Card("B", 4, "INEX")
            + Card("C", 5, "OUTPUT")
            + Card("D", 6, "SCRACH")
            + Card("C", null, "SAVE", 5);

        var run = await With("job", Job(cards, Stopped)).Run(ToTheStop);

        Assert.Equal((0, 2), (run.Entry(0).Unit, run.Entry(0).Channel));
        Assert.Equal(
            [
                new(1, 0),
                new(2, 2, "protected input alternate", 3),
                new(3, 2, "input", 7),
                new(4, 2, "input"),
                new(5, 2, "protected saved"),
                new(6, 2),
            ],
            Enumerable.Range(1, 6).Select(run.Entry)
        );
    }

    [Fact, Manual("III.I.1")]
    public async Task A_program_can_make_its_own_assignments_in_the_tables()
    {
        var protect = $"LA 8,TAPES+9; OR 8,({(1 << 15) + (2 << 6)}); SA 8,TAPES+9; LA 3,('MINE  01'); SA 3,ALIAS+19";

        var run = await With("job", Job("", $"{protect}; {Open(9)}")).Run($"{Bench.Call("JOB")}expect WHATS NEXT");

        Assert.Equal(["POST MINE-01 ON 09", "EOJ JOB", "MINE-01 09 NOT CLOSED DISMOUNT", "WHATS NEXT"], run.Said());
    }

    [Theory, Manual("III.I.4.a")]
    [InlineData("TAPES+16")]
    [InlineData("TAPES+2+02000")]
    [InlineData("TAPES")]
    [InlineData("TAPES+1")]
    public async Task A_call_that_names_none_of_the_programs_files_stops(string word)
    {
        var run = await With("job", Job(DumpCard, $"SLJ CLOSE; WORD: + {word}"))
            .Run($"{Bench.Call("JOB")}expect ERR\ntype GO\nexpect EOJ");

        Assert.Equal(
            [$"ERR {Observed.Octal5(run.Address("JOB", "WORD"))} NOT A FILE OF THIS PROGRAM", "EOJ JOB"],
            run.Said()
        );
    }

    [Fact, Manual("III.I.2.l")]
    public async Task A_program_waits_for_a_unit_that_is_not_ready()
    {
        var run = await With("job", Job(Card("OLD", 2, "INPUT"), Get(2)))
            .Set("attendant.enabled = off")
            .Reels("old", "AAAA")
            .Run($"{Bench.Call("JOB")}expect NOT READY\nwait 5s\nmount 2 reel OLD-01\nexpect EOJ");

        Assert.Equal(["02 NOT READY", "GOT AAAA", "EOJ JOB"], run.Messages[^3..]);
    }
}
