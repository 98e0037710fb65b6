using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class InterRunAssignmentTests
{
    private const string Next = "$ NEXT TWO\n";
    private static readonly string Begin = Bench.Call("ONE");

    /// <summary>Writes AAAA on file 2 and BBBB on file 3, and saves both.</summary>
    private static readonly string Saver = Job(
        Next
            + Card("A", 2, "OUTPUT")
            + Card("B", 3, "SCRACH")
            + Card("A", null, "SAVE", 2)
            + Card("B", null, "SAVE", 3),
        $"{Put(2, "AAAA")}; {Put(3, "BBBB")}; {Close(2)}; {Close(3)}"
    );

    [Fact, Manual("III.I.2.b", "III.I.2.f", "III.I.5.a", "III.I.5.b", "III.I.6.c", "III.I.6.d", "III.I.6.e")]
    public async Task Clean_up_dismounts_what_was_protected_and_not_closed_and_releases_the_rest()
    {
        var cards =
            Card("A", 2, "INPUT")
            + Card("A", 3, "ALT", 2)
            + Card("B", 4, "INEX")
            + Card("B", 5, "ALT", 4)
            + Card("C", 6, "OUTPUT")
            + Card("D", 7, "SCRACH");

        var run = await With("one", Job(cards)).Run($"{Begin}expect WHATS NEXT");

        Assert.Equal(
            ["A-01 02 NOT CLOSED DISMOUNT", "DISMOUNT 03", "C-01 06 NOT CLOSED DISMOUNT", "WHATS NEXT"],
            After(run, "EOJ ONE")
        );
        Assert.Equal(
            [
                new(2, 0, "dismounted"),
                new(3, 0, "dismounted"),
                new(4, 0),
                new(5, 0, "dismounted"),
                new(6, 0, "dismounted"),
                new(7, 0),
            ],
            Enumerable.Range(2, 6).Select(run.Entry)
        );
        Assert.Equal(
            [2, 2, 1, 1, 0],
            new[] { 2, 3, 4, 6, 7 }.Select(unit => run.Count(unit, TapeFunction.RewindWithInterlock))
        );
    }

    [Fact, Manual("III.I.5.b", "III.I.7")]
    public async Task A_symbionts_files_are_on_its_channel_and_are_cleaned_up_when_it_is_killed()
    {
        var bench = With("one", Job(DumpCard + Card("MINE", 3, "OUTPUT"), Stop))
            .Program("sym", Symbiont("$ SYM R\n" + Card("ITS", 2, "OUTPUT"), "NOP"));
        var script = $"{Begin}expect IN USE\ntype RS KILL 0 CALL SYM 8\nexpect IN USE\n";
        Assert.Equal(new(2, 8, "protected"), (await bench.Run(script)).Entry(2));

        var run = await bench.Run($"{script}type RS KILL 8 CALL 0\nwait 9s");

        Assert.Equal(["ITS-01 02 NOT CLOSED DISMOUNT"], run.Said());
        Assert.Equal([new(2, 0, "dismounted"), new(3, 2, "protected")], new[] { 2, 3 }.Select(run.Entry));
    }

    [
        Theory,
        Manual("III.I.2.c", "III.I.2.d", "III.I.6.c", "III.I.6.d", "III.I.6.e", "III.I.6.f", "III.I.6.i", "III.I.6.j")
    ]
    [InlineData("INPUT", "MOUNT X-01 ON 02", true)]
    [InlineData("INEX", "MOUNT X-01 ON 02", true)]
    [InlineData("OUTPUT", "MOUNT BLANK 02", false)]
    [InlineData("SCRACH", "MOUNT SCRATCH 02", false)]
    [InlineData("DUMP", "MOUNT SCRATCH 02", false)]
    [InlineData("DIAG", "MOUNT SCRATCH 02", false)]
    public async Task A_dismounted_unit_gets_a_message_and_no_tape_action_and_only_input_is_asked_for_otherwise(
        string operation,
        string message,
        bool input
    )
    {
        var bench = With("one", Job(Next + Card("A", 2, "OUTPUT"), Close(2)))
            .Program("two", Job(Card("X", 2, operation), Stop));

        var dismounted = await bench.Run($"{Begin}expect EOJ\nexpect IN USE");
        Assert.Equal([message], After(dismounted, "EOJ ONE"));
        Assert.Equal([TapeFunction.Rewind, TapeFunction.RewindWithInterlock], dismounted.On(2));
        Assert.DoesNotContain("dismounted", dismounted.Entry(2).Bits);

        var mounted = await bench.Run($"{Bench.Call("TWO")}expect IN USE");
        Assert.Equal(input ? [message] : [], mounted.Said());
        Assert.Equal([input ? TapeFunction.RewindWithInterlock : TapeFunction.Rewind], mounted.On(2));
    }

    [Fact, Manual("III.I.6.g")]
    public async Task The_alternate_of_an_output_needs_a_scratch_reel_if_it_is_dismounted()
    {
        var run = await With("one", Job(Next + Card("A", 3, "OUTPUT"), Close(3)))
            .Program("two", Job(Card("X", 2, "OUTPUT") + Card("", 3, "ALT", 2), Stop))
            .Run($"{Begin}expect EOJ\nexpect IN USE");

        Assert.Equal(["MOUNT SCRATCH 03"], After(run, "EOJ ONE"));
    }

    [Fact, Manual("III.I.2.a", "III.I.5.c", "III.I.6.b", "III.I.6.h", "III.I.7")]
    public async Task ASSIGN_cards_name_the_old_table_so_two_saved_files_can_change_places_with_no_handling()
    {
        var two = Job(
            Card("A", null, "ASSIGN", 2, 3) + Card("B", null, "ASSIGN", 3, 2),
            $"{Get(2)}; {Get(3)}; {Close(2)}; {Close(3)}"
        );

        var run = await With("one", Saver).Program("two", two).Run($"{Begin}expect WHATS NEXT");

        Assert.Equal(["EOJ ONE", "GOT BBBB", "GOT AAAA", "DISMOUNT 02", "EOJ TWO", "WHATS NEXT"], run.Said());
    }

    [Fact, Manual("III.I.5.d", "III.I.5.g")]
    public async Task Free_units_fall_back_into_their_canonical_entries_and_stay_dismounted()
    {
        var two = Job(
            "$ NEXT THREE\n"
                + Card("A", null, "ASSIGN", 2, 9)
                + Card("B", null, "ASSIGN", 3, 8)
                + Card("B", null, "SAVE", 8),
            Close(9)
        );

        var run = await With("one", Saver)
            .Program("two", two)
            .Program("three", Job(Card("B", null, "ASSIGN", 8, 8), Stop))
            .Run($"{Begin}expect EOJ TWO\nexpect IN USE");

        Assert.Equal(
            [new(2, 0, "dismounted"), new(8, 0), new(3, 2), new(9, 0)],
            new[] { 2, 3, 8, 9 }.Select(run.Entry)
        );
        Assert.Equal(
            ["IN USE 00 02-03 FREE 01 04-15", "IN USE 00 02-03 FREE 01 04-15", "IN USE 00 03 FREE 01-02 04-15"],
            run.Messages.Where(line => line.StartsWith("IN USE", StringComparison.Ordinal))
        );
    }

    [Fact, Manual("III.I.5.d")]
    public async Task The_canonical_table_is_an_installation_option()
    {
        var run = await With("one", Job(Card("A", 1, "OUTPUT"), Open(1)))
            .Set("tape.canonical-units = [0, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]")
            .Run($"{Begin}expect EOJ");

        Assert.Equal("POST A-01 ON 15", run.Said()[0]);
    }

    [Fact, Manual("III.I.5.a", "III.I.5.e", "III.I.5.f", "III.I.5.g")]
    public async Task The_phases_come_in_their_order_whatever_the_order_of_the_cards()
    {
        var cards =
            Card("LATER", null, "SAVE", 9)
            + Card("IN", 5, "ALT", 4)
            + Card("IN", 4, "INPUT")
            + Card("GONE", null, "ASSIGN", 7, 7);

        var run = await With("one", Job(Next + Card("A", 2, "OUTPUT")))
            .Program("two", Job(cards, Stop))
            .Run($"{Begin}expect EOJ\nexpect IN USE");

        Assert.Equal(
            [
                "A-01 02 NOT CLOSED DISMOUNT",
                "GONE ASSIGN 07 07 NOT SAVED",
                "MOUNT IN-01 ON 04",
                "MOUNT LATER-01 ON 09",
                "MOUNT IN-02 ON 05",
            ],
            After(run, "EOJ ONE")
        );
        Assert.Equal("IN USE 00 04-05 09 FREE 01-03 06-08 10-15", run.Messages[^1]);
    }

    [Fact, Manual("III.I.2.a", "III.I.6.h")]
    public async Task SAVE_of_a_file_not_in_use_has_its_reel_mounted_a_job_early()
    {
        var run = await With("one", Job(Next + Card("LIB", null, "SAVE", 6)))
            .Program("two", Job(Card("LIB", null, "ASSIGN", 6, 2) + Card("LIB", 2, "INPUT"), $"{Get(2)}; {Close(2)}"))
            .Reels("lib", "AAAA")
            .Run($"{Begin}expect EOJ TWO");

        Assert.Equal(["MOUNT LIB-01 ON 06", "EOJ ONE", "GOT AAAA", "DISMOUNT 06", "EOJ TWO"], run.Said());
    }

    [Fact, Manual("III.I.6.h")]
    public async Task SAVE_alone_carries_a_file_through_a_job_that_does_not_use_it()
    {
        var run = await With("one", Saver)
            .Program("two", Job("$ NEXT THREE\n" + Card("A", null, "SAVE", 2) + Card("B", null, "SAVE", 3)))
            .Program("three", Job(Card("A", null, "ASSIGN", 2, 4) + Card("B", null, "ASSIGN", 3, 5), Get(4)))
            .Run($"{Begin}expect EOJ THREE");

        Assert.Equal(["EOJ ONE", "EOJ TWO", "GOT AAAA", "EOJ THREE"], run.Said());
    }

    [Fact, Manual("III.I.5.b", "III.I.6.h")]
    public async Task A_file_that_a_symbiont_saves_is_left_alone_while_it_runs_and_can_be_assigned_once_it_is_killed()
    {
        var run = await With("one", Job(Next + DumpCard, Stop))
            .Program("two", Job())
            .Program("three", Job(Card("ITS", null, "ASSIGN", 4, 2), Stop))
            .Program("sym", Symbiont("$ SYM R\n" + Card("ITS", 4, "OUTPUT") + Card("ITS", null, "SAVE", 4), "NOP"))
            .Run(
                $"{Begin}expect IN USE\ntype RS KILL 0 CALL SYM 8\nexpect IN USE\ntype GO\nexpect WHATS NEXT\ntype RS KILL 8 CALL THREE 2\nexpect IN USE"
            );

        Assert.Equal(["EOJ ONE", "EOJ TWO", "WHATS NEXT"], run.Said());
        Assert.Equal(new(4, 2, "protected"), run.Entry(2));
    }

    [Fact, Manual("III.I.2.h")]
    public async Task An_ASSIGN_of_a_file_that_was_not_saved_is_passed_over()
    {
        var run = await With("one", Job(Card("OLD", null, "ASSIGN", 4, 2) + Card("OLD", 2, "INPUT"), Get(2)))
            .Reels("old", "AAAA")
            .Run($"{Begin}expect EOJ");

        Assert.Equal(["OLD ASSIGN 04 02 NOT SAVED", "MOUNT OLD-01 ON 02", "GOT AAAA", "EOJ ONE"], run.Said());
    }

    public static TheoryData<string, string, string> Delays =>
        new()
        {
            { Card("Z", null, "ASSIGN", 2, 4) + Card("B", null, "ASSIGN", 3, 3), "Z ASSIGN 02 04 DISAGREE", "" },
            { Card("A", null, "ASSIGN", 2, 4), "03 SAVED NOT ASSIGNED", "" },
            { Card("B", null, "ASSIGN", 3, 3), "02 SAVED NOT ASSIGNED", "DISMOUNT 02" },
        };

    [Theory, Manual("III.I.2.g", "III.I.2.m", "III.I.6.b")]
    [MemberData(nameof(Delays))]
    public async Task A_doubt_about_a_saved_file_waits_for_the_operator_who_may_go_on_or_give_it_to_another_program(
        string cards,
        string message,
        string then
    )
    {
        var bench = With("one", Saver)
            .Program("two", Job(cards))
            .Program(
                "three",
                Job(Card("A", null, "ASSIGN", 2, 2) + Card("B", null, "ASSIGN", 3, 3), $"{Get(2)}; {Get(3)}")
            );
        var script = $"{Begin}expect {message}\nwait 20s\n";

        var onward = await bench.Run($"{script}type GO\nexpect EOJ TWO");
        Assert.Equal(new[] { message, then, "EOJ TWO" }.Where(line => line.Length > 0), After(onward, "EOJ ONE"));
        Assert.True(onward.WaitedAfter(message));

        var other = await bench.Run($"{script}type RS KILL 0 CALL THREE 2\nexpect EOJ");
        Assert.Equal([message, "GOT AAAA", "GOT BBBB", "EOJ THREE"], After(other, "EOJ ONE"));
    }

    public static TheoryData<string, int> Conflicts =>
        new()
        {
            { Card("A", 2, "SCRACH") + Card("B", 2, "OUTPUT"), 2 },
            { Card("A", 0, "SCRACH"), 0 },
            { DumpCard + Card("A", 1, "SCRACH"), 1 },
            { Card("A", 3, "ALT", 2), 3 },
            { Card("A", 2, "INEX") + Card("B", 4, "SCRACH") + Card("A", 3, "ALT", 2, 4), 3 },
        };

    [Theory, Manual("III.I.2.k", "III.I.5.e", "III.I.6.g")]
    [MemberData(nameof(Conflicts))]
    public async Task Conflicting_cards_wait_for_the_operator(string cards, int file)
    {
        var run = await With("one", Job(cards)).Run($"{Begin}expect CONFLICT\nwait 20s\ntype GO\nexpect EOJ");

        Assert.Equal([$"{file:00} HAS USAGE CONFLICT", "EOJ ONE"], run.Said()[^2..]);
        Assert.True(run.WaitedAfter(run.Said()[^2]));
    }

    [Fact, Manual("III.I.2.i")]
    public async Task A_file_that_a_symbiont_has_is_an_erroneous_request()
    {
        var run = await With("one", Job(Next + DumpCard, Stop))
            .Program("two", Job(Card("WORK", 4, "SCRACH")))
            .Program("sym", Symbiont("$ SYM R\n" + Card("ITS", 4, "SCRACH"), "NOP"))
            .Run(
                $"{Begin}expect IN USE\ntype RS KILL 0 CALL SYM 8\nexpect IN USE\ntype GO\nexpect REQUEST\nwait 20s\ntype RS KILL 8 CALL TWO 2\nexpect EOJ"
            );

        Assert.Equal(["WORK 04 ON 04 ERRONEOUS REQUEST", "EOJ TWO"], After(run, "EOJ ONE"));
    }

    private static List<string> After(BenchRun run, string message) =>
        [.. run.Said().SkipWhile(line => line != message).Skip(1)];
}
