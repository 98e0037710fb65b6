using static BossActors.Tests.SymbiontBench;

namespace BossActors.Tests;

/// <summary>The search, turned on the standard symbionts. Twelve items fill one block and begin another.</summary>
public sealed class SymbiontSearchTests
{
    private const int Items = 12;

    [Theory]
    [InlineData("CARDTAPE", 5, 2)]
    [InlineData("TAPEPNCH", 6, 7)]
    [InlineData("TAPEPRNT", 7, 7)]
    public async Task A_symbiont_has_no_fault_with_one_interrupt_moved(string name, int channel, int file)
    {
        var scenario = WithCards(Items)
            .WithLines(7, Items)
            .Set("typewriter.characters-per-second = 500")
            .Build($"{Idle}{Load(name, channel, file)}type S{channel} GO\nexpect {name} DONE");
        var options = new ExploreOptions(Jitter: 0.25, Depth: 1, Tries: 800, Seeds: 1, FindsAll: false, Jobs: 2);
        var search = new Exploration(scenario, options, () => { }, default);
        await using var pool = new LocalPool(1);

        await search.Run(pool);

        Assert.Empty(search.Races);
        Assert.Equal(1, search.Search.CompleteDepth);
        Assert.InRange(search.Rejoined, 1, search.Tries);
    }
}
