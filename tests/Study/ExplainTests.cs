namespace BossActors.Tests;

public sealed class ExplainTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_worst_wait_is_explained_by_who_held_the_channel_and_by_the_rule_and_is_named_starvation()
    {
        await Record(false);

        var worst = (await Boss("explain", "last", "--top", "1").Succeed()).Out;

        // FILLER's third request waits for its own two, and then for all four that came after it.
        Assert.Contains(
            "FILLER asked for a scatter read on unit 5 in class 4. The synchronizer started it 6 s later.",
            worst
        );
        Assert.Contains("PUNCH (class 1) for 2 s in 2 functions", worst);
        Assert.Contains("passed over 2 times because class 1 goes before class 4", worst);
        Assert.Contains("passed over once because class 3 goes before class 4", worst);
        Assert.Contains("This is starvation: 4 requests", worst);
        Assert.DoesNotContain("inversion", worst);
    }

    [Fact]
    public async Task What_waits_at_a_given_time_is_explained_with_demands_and_priority_inversion()
    {
        var ready = await Record(true);

        var at = (await Boss("explain", "last", "--at", $"{ready + (800 * Duration.Millisecond)}us").Succeed()).Out;

        Assert.Equal(5, at.Split("A tape read request waited").Length - 1);
        Assert.Contains("MAIN asked for a scatter read on unit 2 in class 3, as a demand", at);
        Assert.Contains("because a demand (from class 3) goes before any request", at);
        Assert.Matches(
            "This is priority inversion: it waited 1[0-9.]+ s behind FILLER, of lower priority, since a function in hand cannot be pre-empted",
            at
        );
        Assert.Contains(
            "Nothing was waiting",
            (await Boss("explain", "last", "--at", $"{ready - (30 * Duration.Second)}us").Succeed()).Out
        );
    }

    [Fact]
    public async Task A_symbiont_that_loops_for_the_typewriter_is_told_from_one_that_loops_for_tape()
    {
        // The reader and the printer finish together, and each symbiont has a line to type.
        await scratch.Record(scratch["runs.db"], "full-load", "--set", "vars.minutes=1");

        var waits = (await Boss("explain", "last").Succeed()).Out.Split("The principal program waited for a symbiont");

        Assert.Contains("asking for the typewriter, which was busy", waits[1]);
        Assert.Contains("calls that only answered \"not ready\"", waits[2]);
    }

    [Fact]
    public async Task A_printer_that_waits_for_tape_is_said_to_miss_its_cycle()
    {
        // Ten lines take 857 ms to print, and a block takes 2 s to come.
        var deck = scratch.Write("deck.txt", string.Join('\n', Decks.Numbered(50)));
        await scratch.Record(
            scratch["runs.db"],
            "list-deck",
            "--set",
            $"reader.deck={deck}",
            "--set",
            "tape.non-stop-gap=2s",
            "--set",
            "tape.start-stop-gap=2s"
        );

        var explained = (await Boss("explain", "last", "--top", "10").Succeed()).Out;

        Assert.Equal(4, scratch.Summary().Devices["printer"].MissedCycles);
        Assert.Contains("The printer missed its cycle", explained);
        Assert.Contains("TAPEPRNT, which drives it, was waiting for tape.", explained);
    }

    [Fact]
    public async Task Diff_finds_the_choice_at_which_two_policies_part()
    {
        await Record(false);
        var first = scratch.Summary();
        await Boss("rerun", "last", "--from", "ready", "--set", "dispatch.policy=fifo", "--out", scratch["out"])
            .Succeed();

        var diff = (await Boss("diff", first.Digest[..8], "last").Succeed()).Out;

        Assert.Matches(@"setting dispatch.policy +boss +fifo +\*", diff);
        Assert.DoesNotContain("setting seed", diff);
        Assert.Matches(
            $"both .* tape9 finishes 'scatter read'\n  {first.Run} .* chooses the symbiont's request for unit 6 over .*\n  {scratch.Summary().Run} .* chooses the symbiont's request for unit 5 over",
            diff
        );
        Assert.Equal(diff, (await Boss("diff", "last").Succeed()).Out);
        await Boss("diff", first.Run).Fail(2, "is not a rerun");
        Assert.Contains("the same from start to end", (await Boss("diff", "last", "last").Succeed()).Out);
    }

    [Fact]
    public async Task Diff_finds_the_card_in_which_two_decks_differ()
    {
        foreach (var third in new[] { "THREE", "THRICE" })
            await scratch.Record(
                scratch["runs.db"],
                "list-deck",
                "--set",
                $"reader.deck={scratch.Write("deck.txt", $"ONE\nTWO\n{third}\n")}",
                "--set",
                "seed=1"
            );
        var ids = (await Boss("runs").Succeed()).Out.Split('\n')[1..3].Select(line => line[..8]).ToArray();

        var diff = (await Boss("diff", ids[0], ids[1]).Succeed()).Out;

        Assert.Contains("in the data of a function", diff);
        Assert.Matches($"{ids[1]} .* reader finishes", diff);
        Assert.Matches(@"file printer.txt +14 bytes.* 15 bytes", diff);
    }

    private Task<CommandResult> Boss(params string[] arguments) =>
        Scratch.Boss([.. arguments, "--store", scratch["runs.db"]]);

    /// <summary>Records the contest, and returns the time at which it begins.</summary>
    private async Task<long> Record(bool demands)
    {
        await scratch.Run(Contest.Write(scratch, demands), "--store", scratch["runs.db"]).Succeed();
        using var store = Store.Open(scratch["runs.db"], create: false);
        return RecordedRun.Find(store, "last").Checkpoint("ready").Time;
    }
}
