namespace BossActors.Tests;

/// <summary>Work that a long run leaves to another core must come out as it does on the simulation's own thread.</summary>
public sealed class AnotherCoreTests
{
    [Theory]
    [InlineData("full-load", 0)]
    [InlineData("full-load", 100)]
    [InlineData("bad-night", 0)]
    [InlineData("night-shift", 30)]
    public async Task The_digest_the_tallies_and_the_diary_are_the_same(string example, int fromSecond)
    {
        var scenario = Scenario.Read(ScenarioSource.FromDisk(Repository.Example(example), []));
        using var alone = new Simulation(Bench.Actors, scenario, null);
        using var helped = new Simulation(Bench.Actors, scenario, null);

        await alone.RunThrough();
        await helped.RunThrough(fromSecond * Duration.Second);
        helped.UseAnotherCore();
        await helped.RunThrough();

        Assert.NotEmpty(alone.Chronicle.Waits.Worst);
        Assert.Equal((await alone.Save()).State, (await helped.Save()).State);
    }

    [Fact]
    public void A_failure_on_the_other_core_reaches_the_simulation()
    {
        using var begun = new ManualResetEventSlim();
        var backlog = new Backlog<Failing>(() => new(begun));

        backlog.Open.IsFull = true;
        Assert.False(backlog.Open.IsFull);
        begun.Wait();

        Assert.Throws<InvalidDataException>(backlog.Finish);
    }

    private sealed class Failing(ManualResetEventSlim begun) : IBatch
    {
        public bool IsFull { get; set; }

        public void WorkOff()
        {
            if (!IsFull)
                return;
            begun.Set();
            throw new InvalidDataException();
        }
    }
}
