using System.Text;
using static BossActors.Tests.JobText;

namespace BossActors.Tests;

/// <summary>
/// Calls and kills symbionts at random while the standard ones work, so that those are moved up and down in core again
/// and again.
/// </summary>
public sealed class RandomSymbiontTests
{
    private static readonly (string Name, int Channel, int File)[] Workers =
    [
        ("CARDTAPE", 5, 2),
        ("TAPEPNCH", 6, 3),
        ("TAPEPRNT", 7, 4),
    ];

    [Theory, Manual("III.A", "III.H.2.b", "III.H.2.c")]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    public async Task No_two_programs_overlap_and_the_survivors_output_is_unchanged(int seed)
    {
        var random = new Random(seed);
        string[] read = Decks.Random(900, seed),
            punched = Decks.Random(400, seed + 100),
            printed = Decks.Random(900, seed + 200);
        var bench = With("job", Job(DumpCard, Stop, "RES 600"))
            .Deck(read)
            .Set("limit = 1h\ntapes { 3 = punch.txt, 4 = print.txt }")
            .File("punch.txt", string.Concat(punched.Select(line => line + "\n")))
            .File("print.txt", string.Concat(printed.Select(line => line + "\n")));

        // The bystander for channel 12 is absolute, so that calling it pushes the others down.
        for (var channel = 8; channel <= 12; channel++)
        {
            var (kind, origin) =
                channel == 12 ? ("A", $"ORIG {random.Next(20000, 31000)}") : (random.Next(2) == 0 ? "R" : "H", "");
            bench.Program(
                $"by{channel}",
                Symbiont($"$ SYM {kind}", Say($"BY{channel} LIVES"), $"RES {random.Next(1, 900)}", origin)
            );
        }

        var victim = seed % 2 == 0 ? Workers[random.Next(Workers.Length)].Channel : 0;
        var (script, alive) = Script(random, victim);
        var watch = new Watch();
        var run = await bench.Run(script, watch);

        Assert.Empty(watch.Overlaps);
        Assert.True(watch.MovesAtWork >= 6, $"Only {watch.MovesAtWork} moves of a working symbiont.");
        Assert.Equal(
            alive.Order().Select(channel => $"BY{channel} LIVES"),
            run.Messages.Where(line => line.EndsWith("LIVES", StringComparison.Ordinal))
        );
        foreach (
            var (channel, input, output) in new[]
            {
                (5, read, run.Items("unit02")),
                (6, punched, run.Punched),
                (7, printed, run.Printed),
            }
        )
            Assert.Equal(channel == victim ? input[..Math.Min(output.Length, input.Length - 1)] : input, output);
    }

    private static (string Script, List<int> Alive) Script(Random random, int victim)
    {
        var script = new StringBuilder($"{Bench.Call("JOB")}expect IN USE\n");
        List<int> alive = [];
        foreach (var (name, channel, file) in Workers.OrderBy(_ => random.Next()))
        {
            if (alive.Count < 3)
                Call(8 + alive.Count, []);
            script.Append($"type RS KILL 0 CALL {name} {channel}\nexpect DEFINE FILE\ntype RS {file}\nexpect READY\n");
        }

        script.Append("type S5 GO\ntype S6 GO\ntype S7 GO\n");
        for (var round = 0; round < 12; round++)
        {
            var channel = round % 3 == 1 ? 12 : random.Next(8, 13);
            List<int> kills =
            [
                .. alive.Where(other => other == channel || random.Next(3) == 0),
                .. round == 6 && victim != 0 ? [victim] : Array.Empty<int>(),
            ];
            script.Append($"wait {random.Next(1, 1_000_000)}us\n");
            if (kills.Contains(channel) && random.Next(2) == 0)
            {
                script.Append($"type RS KILL {string.Join(',', kills)} CALL 0\n");
                alive.RemoveAll(kills.Contains);
            }
            else
            {
                Call(channel, kills);
            }
        }

        script.Append(
            $"expect {string.Join(" and ", Workers.Where(worker => worker.Channel != victim).Select(worker => $"{worker.Name} DONE"))}\n"
        );
        foreach (var channel in alive.Order())
            script.Append($"type S{channel} X\nexpect LIVES\n");
        return ($"{script}type GO\nexpect EOJ JOB", alive);

        void Call(int channel, List<int> kills)
        {
            script.Append(
                $"type RS KILL {string.Join(',', kills.DefaultIfEmpty(0))} CALL BY{channel} {channel}\nexpect BY{channel}\n"
            );
            alive.RemoveAll(kills.Contains);
            alive.Add(channel);
        }
    }

    /// <summary>Looks at where the programs are whenever a function ends.</summary>
    private sealed class Watch : IRunObserver
    {
        private readonly Dictionary<int, int> lastSeen = [];
        private Simulation simulation;

        public List<string> Overlaps { get; } = [];

        /// <summary>How often a symbiont was in a new place when its device next did something.</summary>
        public int MovesAtWork { get; private set; }

        public void Attach(Simulation simulation)
        {
            this.simulation = simulation;
            simulation.Events.Finished += Finished;
        }

        private void Finished(Interrupt interrupt, Word specification)
        {
            var end = Observed.Floor;
            foreach (var program in simulation.Boss.Residents.OrderBy(program => program.First))
            {
                if (program.First < end || program.First + program.Size > simulation.Machine.Core.Size)
                    Overlaps.Add($"{program.Name} at {interrupt.Time}");
                end = program.First + program.Size;
                if (program.Channel != interrupt.Ticket.Channel)
                    continue;
                if (lastSeen.GetValueOrDefault(program.Channel, program.First) != program.First)
                    MovesAtWork++;
                lastSeen[program.Channel] = program.First;
            }
        }
    }
}
