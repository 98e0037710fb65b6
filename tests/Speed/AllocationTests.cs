namespace BossActors.Tests;

/// <summary>A function needs no new object. Only a reel or a listing does, for each further chunk.</summary>
public sealed class AllocationTests
{
    [Fact]
    public async Task Under_full_load_not_one_function_in_fifty_allocates()
    {
        var scenario = Scenario.Read(ScenarioSource.FromDisk(Repository.Example("full-load"), []));
        var meter = new Meter();

        // The meter reads its own thread, which no other test may share.
        await using var actors = new OwnedActors();
        using var simulation = new Simulation(actors.System, scenario, null, [], remote: null, keepsChronicle: false);
        await simulation.RunThrough(60 * Duration.Second);
        simulation.Watch(meter);
        await simulation.RunThrough(120 * Duration.Second);

        // The reader, the punch and the printer alone do 1,700 in a minute.
        Assert.InRange(meter.Functions, 1700, int.MaxValue);
        Assert.InRange(meter.Allocating, 0, meter.Functions / 50);
    }

    private sealed class Meter : IRunObserver
    {
        private long allocated;

        public int Functions { get; private set; }

        /// <summary>How often anything was allocated between the ends of two functions.</summary>
        public int Allocating { get; private set; }

        public void Attach(Simulation simulation) => simulation.Events.Finished += (_, _) => Read();

        private void Read()
        {
            var now = GC.GetAllocatedBytesForCurrentThread();
            Functions++;
            Allocating += now == allocated ? 0 : 1;
            allocated = now;
        }
    }
}
