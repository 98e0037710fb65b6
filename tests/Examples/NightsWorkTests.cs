namespace BossActors.Tests;

public sealed class NightsWorkTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(11)]
    [InlineData(20_000)]
    public Task Any_deck_is_listed_and_sorted(int count)
    {
        var cards = Decks.Random(count, seed: count);
        return Check(scratch.Write("deck.txt", string.Concat(cards.Select(card => card + "\n"))), cards);
    }

    [SkippableFact]
    public Task A_real_deck_of_1969_is_listed_and_sorted()
    {
        var path = Repository.Sample("film-log-1969.txt");
        return Check(path, [.. File.ReadAllLines(path).Select(line => line.TrimEnd())]);
    }

    [Fact]
    public async Task Symbionts_overlap_with_the_principal_programs_and_the_primes_are_right()
    {
        var run = await Bench.Example("night-shift");

        Assert.Equal(
            ["EOJ PRIMES", "EOJ SORT", "EOJ COPY", "EOJ AUDIT"],
            run.Messages.Where(line => line.StartsWith("EOJ", StringComparison.Ordinal))
        );
        Assert.True(
            run.Messages.IndexOf("EOJ PRIMES") > run.Messages.FindIndex(line => line.Contains("CARDTAPE DONE"))
        );
        var words = run
            .Messages.Single(line => line.Contains("PRIMES THROUGH"))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var primes = Enumerable
            .Range(2, int.Parse(words[^1]) - 1)
            .Count(n => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(d => n % d != 0));
        Assert.True(primes > 1000);
        Assert.Equal(primes, int.Parse(words[0]));
    }

    [Fact]
    public async Task A_bad_night_gives_the_same_output()
    {
        var run = await Bench.Example("bad-night");

        var sorted = Decks.Sorted(File.ReadAllLines(Repository.Example("night-shift", "stock.txt")));
        Assert.Equal(sorted, run.Punched);
        Assert.Equal(sorted, run.Printed);
        Assert.All(new[] { "reader", "punch", "printer", "tape3" }, device =>
            Assert.True(run.Summary.Devices[device].Errors > 0, device)
        );
        Assert.Superset(
            new HashSet<string>
            {
                "04 FAULT",
                "05 CARDTAPE CHECK READER",
                "06 TAPEPNCH CHECK PUNCH",
                "07 TAPEPRNT CHECK PRINTER",
            },
            run.Messages.ToHashSet()
        );
    }

    private async Task Check(string deck, string[] cards)
    {
        var listed = await scratch.Run(Repository.Example("list-deck"), "--set", $"reader.deck={deck}");
        Assert.Equal(0, listed.ExitCode);

        // Only a deck with no cards is worth a warning.
        Assert.Equal(cards.Length == 0, listed.Error.Contains("boss: ", StringComparison.Ordinal));
        Assert.Equal(cards, scratch.Lines("out/printer.txt"));

        Assert.Equal(
            0,
            (await scratch.Run(Repository.Example("night-shift"), "--set", $"reader.deck={deck}")).ExitCode
        );
        Assert.Equal(Decks.Sorted(cards), scratch.Lines("out/punch.txt"));
        Assert.Equal(Decks.Sorted(cards), scratch.Lines("out/printer.txt"));
    }
}
