using Akka.Actor;

namespace BossActors.Tests;

[Collection(nameof(TwoNodes))]
[Trait("Suite", "Long")]
public sealed class PlacedRunTests(TwoNodes nodes) : IDisposable
{
    private const string Everything =
        "placement={ tapes = tape-room, reader = paper-room, punch = paper-room, printer = paper-room, typewriter = paper-room, arrivals = paper-room }";
    private readonly Scratch scratch = new();

    public static TheoryData<string> Examples => [.. Host.Scenarios.Examples.Names];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Examples))]
    public async Task An_example_with_every_device_elsewhere_gives_the_files_and_the_digest_of_a_local_run(string name)
    {
        var flags = name == "full-load" ? Runs.Set("vars.minutes=1") : [];
        var result = await scratch.Run(
            Repository.Example(name),
            ["--join", nodes.Paper.Address, "--set", Everything, .. flags]
        );

        var cluster = await scratch.MatchesLocalRun(result, Repository.Example(name), flags);
        Assert.Empty(cluster.Recoveries);
        Assert.All(cluster.Actors, actor =>
            Assert.Equal(
                (actor.Key.StartsWith("tape", StringComparison.Ordinal) ? nodes.Tapes : nodes.Paper).Address,
                actor.Value
            )
        );
        var functions = scratch.Summary().Devices.Values.Sum(device => device.Count);
        Assert.InRange(cluster.Nodes.Sum(node => node.Sent), functions, long.MaxValue);
        Assert.InRange(cluster.Nodes.Sum(node => node.Received) + cluster.Foreseen, functions, long.MaxValue);
        Assert.InRange(cluster.Foreseen, 1, long.MaxValue);
        Assert.InRange(cluster.WaitedSeconds, double.Epsilon, scratch.Summary().WallSeconds);
        Assert.Contains($"{cluster.Messages:N0} messages crossed", result.Out);
        Assert.Matches($"{nodes.Tapes.Address} +16 tape drives, 2 synchronizers", result.Out);
    }

    [Fact]
    public async Task Synchronizers_can_be_apart_from_their_devices()
    {
        var (scenario, flags) = (Repository.Example("bad-night"), Runs.Set("jitter=0.05", "checkpoint-interval=20s"));
        var result = await scratch.Run(
            scenario,
            [
                "--join",
                nodes.Tapes.Address,
                .. flags,
                .. Runs.Set(
                    "placement={ tapes = tape-room, tape2 = paper-room, tape7 = home, tape-write-synchronizer = home }",
                    "placement={ reader = tape-room, reader-synchronizer = paper-room, punch-synchronizer = paper-room }"
                ),
            ]
        );

        var cluster = await scratch.MatchesLocalRun(result, scenario, flags);
        Assert.Empty(cluster.Recoveries);
        Assert.Equal(
            [nodes.Tapes.Address, nodes.Paper.Address, "home", "home", nodes.Paper.Address, "home"],
            new[]
            {
                "tape-read-synchronizer",
                "tape2",
                "tape7",
                "tape-write-synchronizer",
                "punch-synchronizer",
                "punch",
            }.Select(actor => cluster.Actors[actor])
        );
    }

    [Theory, InlineData("tapes.3 = big.tap", ""), InlineData("", "mount 3 big.tap")]
    public async Task A_reel_of_20_MB_goes_to_a_node_once_and_its_copy_comes_back_once(string setting, string order)
    {
        const int Blocks = 2560,
            Words = 500 * 4;
        var random = new Random(1);
        var reel = TapeFile
            .Of(
                Enumerable
                    .Range(0, Blocks)
                    .Select(_ => Enumerable.Range(0, Words).Select(_ => new Word(random.Next(1 << 25))).ToArray())
            )
            .ToArray();
        await File.WriteAllBytesAsync(scratch["big.tap"], reel);
        scratch.Write(
            "copy.utm",
            $"""
            DUMP   01 DUMP
                    USE  3,4,5
            BLOCK   LA   8,{Caller.Tape(3, (int)TapeFunction.BlockRead, "BUFFER")}
                    SLJ  RTRQ
                    NOP
                    SLJ  RTVF
                    J    $-1
                    LA   8,{Caller.Tape(4, (int)TapeFunction.GatherWrite, "PARTS")}
                    SLJ  WTRQ
                    NOP
                    SLJ  WTVF
                    J    $-1
                    NOP
                    LA   8,DONE
                    BA   8,(1)
                    SA   8,DONE
                    C    8,({Blocks})
                    JL   BLOCK
                    SLJ  EOJ
            DONE    + 0
            PARTS   + {500 << 15}+BUFFER
                    + {500 << 15}+BUFFER+500
                    + {500 << 15}+BUFFER+1000
                    + {500 << 15}+BUFFER+1500
                    - 1
            BUFFER  RES  {Words}
                    END  BLOCK
            """
        );
        scratch.Write(
            "script.txt",
            $"{Bench.Boot}{order}\nwait 1m\ntype RS KILL 0 CALL COPY 2\nexpect EOJ COPY\nmount 4 blank\nwait 1m\n"
        );
        var scenario = scratch.Write(
            "scenario.conf",
            $"programs = copy.utm\noperator.file = script.txt\ncheckpoint-interval = 30s\nplacement.tapes = tape-room\n{setting}"
        );

        var cluster = await scratch.MatchesLocalRun(
            await scratch.Run(scenario, "--join", nodes.Tapes.Address),
            scenario
        );

        Assert.True(reel.Length > 20_000_000);
        Assert.Empty(cluster.Recoveries);
        Assert.Contains(Directory.GetFiles(scratch["out/tapes"]), file =>
            File.ReadAllBytes(file).AsSpan().StartsWith(reel)
        );

        // Each block crosses as it is read and as it is written, and each reel crosses once as a whole.
        Assert.InRange((double)cluster.Nodes.Single().Bytes / reel.Length, 4, 4.2);
    }

    [Fact]
    public async Task A_run_can_be_resumed_and_run_again_on_a_cluster_and_replayed_at_home()
    {
        string[] store = ["--store", scratch["runs.db"], "--out", scratch["out"]],
            join = ["--join", nodes.Tapes.Address];
        var scenario = Repository.Example("two-rooms");
        using var stop = new CancellationTokenSource();
        var stopped = await Runs.Boss(["run", scenario, .. store, .. join], [("EOJ SORT", stop.Cancel)], stop.Token);
        Assert.Equal(ExitCode.Interrupted, stopped.ExitCode);
        Assert.EndsWith($"--join {nodes.Tapes.Address}\n", stopped.Out);

        Assert.True(
            (
                await scratch.MatchesLocalRun(await Scratch.Boss(["resume", "last", .. store, .. join]), scenario)
            ).Messages > 1000
        );
        var replay = await Scratch.Boss(["replay", "last", .. store]);
        Assert.Equal(0, replay.ExitCode);
        Assert.StartsWith("Without --join, the placement is left aside", replay.Out);
        Assert.True(
            (
                await scratch.MatchesLocalRun(
                    await Scratch.Boss(["rerun", "last", "--from", "start-AUDIT", .. store, .. join]),
                    scenario
                )
            ).Messages > 1000
        );
    }

    [Fact]
    public async Task The_node_of_a_device_elsewhere_answers_while_the_processor_is_busy()
    {
        var scenario = Scenario.Read(ScenarioSource.FromDisk(Repository.Example("list-deck"), [Everything]));
        var settings = new MemberSettings(Endpoints.Parse("", nodes.Tapes.Address), null);
        var silent = new Terminal(TextWriter.Null, TextWriter.Null, false);
        await using var placed = await PlacedRun.Join(new(settings), quiet: true, scenario, silent, default);
        var holder = new ProcessorHolder(placed, nodes.Tapes.Address);
        using var simulation = new Simulation(placed.System, scenario, null, [holder], placed);

        await simulation.RunThrough();

        Assert.Equal(Outcome.Done, simulation.Operator.Outcome);
        Assert.True(holder.Answers > 0);
    }

    [Fact]
    public async Task A_role_that_no_node_has_is_named_before_anything_is_written()
    {
        var result = await scratch.Run(
            Repository.Example("two-rooms"),
            "--join",
            nodes.Paper.Address,
            "--set",
            "placement.printer=paper-rom"
        );

        Assert.Equal(ExitCode.SystemFailed, result.ExitCode);
        Assert.Contains(
            "no node has the role 'paper-rom'; did you mean 'paper-room'?\nboss: the cluster has paper-room, tape-room;",
            result.Error
        );
        Assert.False(Directory.Exists(scratch["out"]));
    }

    /// <summary>
    /// At each typed line it keeps the processor's thread until a node has answered. The answer can come only if the
    /// network needs nothing of that thread.
    /// </summary>
    private sealed class ProcessorHolder(PlacedRun placed, string node) : IRunObserver
    {
        public int Answers { get; private set; }

        public void Attach(Simulation simulation) => simulation.Events.Typed += Hold;

        private void Hold(TypedLine line)
        {
            var reception = placed.System.ActorSelection($"akka.tcp://boss@{node}/user/{Membership.Reception}");
            var hello = new Hello { Version = new MemberSettings(null, null).Version };
            Assert.True(reception.Ask<Hello>(hello).Wait(Tools.Patience));
            Answers++;
        }
    }
}
