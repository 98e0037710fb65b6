namespace BossActors.Tests;

/// <summary>The sentence for two orders of accesses, each of which is written as "who line r|w word value".</summary>
public sealed class InterleavingTests
{
    [Fact]
    public void A_word_that_is_changed_and_changed_back_is_named_with_the_check_that_it_deceives()
    {
        const string Before = "MAIN 1 r TOP 1, MAIN 2 r NODE 5";
        const string Side = "SIDE 11 w TOP 2, SIDE 12 w NODE 6, SIDE 13 w TOP 1";
        const string After = "MAIN 3 r TOP 1, MAIN 4 w NODE 7";

        var found = Interleaving.Between(Log(Before, Side, After), Log(Before, After, Side));

        Assert.Equal(
            "SIDE stored NODE (p.utm:12) between MAIN's load (p.utm:2) and its store (p.utm:4). "
                + "It changed TOP to 2 (p.utm:11) and back, so MAIN's check (p.utm:3) saw no change: the ABA problem",
            found.Sentence
        );
    }

    [Fact]
    public void A_check_that_sees_the_change_is_no_ABA()
    {
        var found = Interleaving.Between(
            Log("MAIN 1 r TOP 1, SIDE 11 w TOP 2, MAIN 2 r TOP 2"),
            Log("MAIN 1 r TOP 1, MAIN 2 r TOP 1, SIDE 11 w TOP 2")
        );

        Assert.Equal("SIDE stored TOP (p.utm:11) between MAIN's load (p.utm:1) and its load (p.utm:2)", found.Sentence);
    }

    [Fact]
    public void A_long_interruption_keeps_every_store_that_bears_on_the_victim()
    {
        const string Before = "MAIN 1 r FLAG 0, MAIN 2 r SUM 5";
        var chatter = string.Join(", ", Enumerable.Range(20, 12).Select(line => $"SIDE {line} r OTHER 0"));
        var side = $"SIDE 11 w FLAG 1, {chatter}, SIDE 40 w SUM 6";

        var found = Interleaving.Between(Log(Before, side, "MAIN 3 w SUM 7"), Log(Before, "MAIN 3 w SUM 7", side));

        Assert.Equal([11, 40, 3], found.Accesses.Where(access => access.Stores).Select(access => access.At));
    }

    [Fact]
    public void Of_two_readers_the_one_that_has_changed_places_with_the_store_is_blamed()
    {
        const string Onlooker = "MAIN 1 r GO 1";

        var found = Interleaving.Between(
            Log("PUNCH 11 w GO 1, PRINT 21 r GO 1", Onlooker),
            Log("PRINT 21 r GO 0, PUNCH 11 w GO 1", Onlooker)
        );

        Assert.Equal(
            "PRINT loaded GO (p.utm:21) only after PUNCH's store (p.utm:11), and not before it",
            found.Sentence
        );
    }

    [Theory]
    [InlineData("w", "between MAIN's store (p.utm:1) and its load (p.utm:2)")]
    [InlineData("r", "only after MAIN's load (p.utm:1), and not before it")]
    public void A_late_channel_overwrites_a_store_or_misses_a_load(string first, string where)
    {
        var found = Interleaving.Between(
            Log($"MAIN 1 {first} BUF 4, channel 0 w BUF 7, MAIN 2 r BUF 7"),
            Log($"channel 0 w BUF 7, MAIN 1 {first} BUF 4, MAIN 2 r BUF 4")
        );

        Assert.Equal($"Channel stored BUF {where}.", found.Headline);
    }

    private static List<SharedAccess> Log(params string[] parts) =>
        [.. string.Join(", ", parts).Split(", ").Select((text, i) => Access(text.Split(' '), time: 8 * i))];

    private static SharedAccess Access(string[] words, long time)
    {
        var who = words[0];
        var line = int.Parse(words[1], null);
        var depth = who switch
        {
            "MAIN" => 0,
            "channel" => SharedAccess.SystemDepth,
            _ => 1,
        };
        var address = 04000 + words[3].Sum(letter => letter);
        return new(time, who, depth, line, address, words[3], Stores: words[2] == "w", words[4])
        {
            Line = line == 0 ? null : new SourceLine(new Place("p.utm", line), ""),
        };
    }
}
