namespace BossActors.Tests;

public sealed class SnapshotTests
{
    [Fact]
    public async Task A_run_of_faults_type_ins_and_stops_can_be_saved_and_restored_at_any_moment()
    {
        var program = new Caller()
            .Say("RUNNING")
            .Do("J $")
            .Await("CDRQ", times: 3)
            .Call("RTRQ", Caller.Tape(2, 5, "B1"))
            .Await("RTVF", Caller.Tape(2, 5, "B1"))
            .Call("PCRQ", Caller.Item("PC", 2))
            .Await("PCVF", Caller.Item("PC", 2))
            .Do("+ 017*040000");
        var scenario = program
            .On()
            .WithTape(2)
            .Deck(Decks.Numbered(9))
            .Set(
                """
                attendant.handling-time = 1s
                faults = [{ kind = reader-jam, nth = 3 }, { kind = tape-read-error, unit = 2, nth = 1 }, { kind = tape-fault, unit = 2, nth = 2 }, { kind = punch-error, nth = 1 }]
                """
            )
            .Build(
                $"{Bench.Call("TEST")}expect RUNNING\npress STOP\ntype MO 00460 00660\ntype G\ntype G\nexpect CONTING\ntype G\nexpect TEST DONE"
            );
        var straight = await BenchRun.Of(scenario);
        Assert.Equal("ready ready error accepted ready accepted error", program.Trail(straight).Lines());

        Snapshot snapshot = null;
        for (var (random, over) = (new Random(1), false); !over; )
        {
            using var simulation = new Simulation(Bench.Actors, scenario, snapshot);
            await simulation.RunThrough(simulation.Now + random.Next(1, 400_000));
            (snapshot, over) = (await simulation.Save(), simulation.IsOver);
        }

        Assert.Equal(straight.End.State, snapshot.State);
    }
}
