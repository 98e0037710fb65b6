using System.Text.RegularExpressions;

namespace BossActors.Tests;

[Collection(nameof(TwoNodes))]
[Trait("Suite", "Long")]
public sealed class ClusterStudyTests(TwoNodes nodes) : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_sweep_gives_the_files_of_a_local_one_with_inputs_of_any_size_and_runs_that_fail()
    {
        var (large, empty) = (
            scratch.Write("large.txt", string.Join('\n', Enumerable.Range(0, 200_000))),
            scratch.Write("empty.txt", "")
        );
        string[] sweep =
        [
            "sweep",
            Repository.Example("list-deck"),
            "--vary",
            $"tapes.12={large},{empty}",
            "--vary",
            "limit=5s,1h",
            "--seeds",
            "2",
            "--set",
            "jitter=0.1",
        ];

        var result = await Scratch
            .Boss([.. sweep, "--out", scratch["out"], "--join", nodes.Paper.Address])
            .Fail(1, "4 of the runs failed");

        await Scratch.Boss([.. sweep, "--out", scratch["local"]]).Fail(1);
        Recordings.AssertSameFiles(scratch["local"], scratch["out"]);
        Assert.Equal(
            8,
            Regex.Matches(result.Out, @"(\d+) on 127\.").Sum(node => int.Parse(node.Groups[1].Value, null))
        );
    }

    [Fact]
    public async Task A_sweep_over_policies_brings_its_Gantt_charts_home()
    {
        string[] sweep = ["sweep", Repository.Example("tasks"), "--vary", "dispatch.processor=fifo,edf"];

        await Scratch.Boss([.. sweep, "--out", scratch["out"], "--join", nodes.Paper.Address]).Succeed();

        await Scratch.Boss([.. sweep, "--out", scratch["local"]]).Succeed();
        Recordings.AssertSameFiles(scratch["local"], scratch["out"]);
    }

    [Fact]
    public async Task A_hunt_finds_what_a_local_one_does()
    {
        // It prints the clock, which jitter in the loader's tape reads moves. Seeds alone are tried.
        scratch.Write("clock.utm", $" USE 3\n{ExploreTests.PrintsTheTime}\n END START");
        string[] explore =
        [
            "explore",
            scratch.Write("hunt.conf", "programs = [clock.utm]"),
            "--tries",
            "0",
            "--seeds",
            "6",
        ];

        // A finding names its own file, so both must write to the same folder.
        await Scratch.Boss([.. explore, "--out", scratch["out"]]).Fail(1);
        Directory.Move(scratch["out"], scratch["local"]);

        var result = await Scratch.Boss([.. explore, "--out", scratch["out"], "--join", nodes.Tapes.Address]).Fail(1);

        Recordings.AssertSameFiles(scratch["local"], scratch["out"]);
        Assert.Matches("(?s)the output differs.*Runs by node", result.Out);
    }

    [Theory, InlineData("sweep"), InlineData("explore")]
    public async Task A_policy_of_one_s_own_is_refused_before_anything_is_written(string command)
    {
        await Scratch
            .Boss(command, Repository.Example("own-policy"), "--out", scratch["out"], "--join", nodes.Tapes.Address)
            .Fail(2, "dispatch.assembly", "a node never loads code from a peer");

        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    public async Task A_node_loads_no_assembly_and_reads_no_file_of_its_own_whatever_home_asks()
    {
        var source = ScenarioSource.FromDisk(Repository.Example("own-policy"), []);
        Scenario.Read(source);
        var onDisk = scratch.Write("private.txt", "PRIVATE");
        var member = await Membership.Visit(
            new(Endpoints.Parse("", nodes.Tapes.Address), null),
            1,
            CancellationToken.None
        );
        var silent = new Terminal(TextWriter.Null, TextWriter.Null, false);
        await using var pool = new ClusterPool(new(member, silent, Tools.Patience));
        SortedDictionary<int, string> messages = [];

        await pool.Run(
            source,
            [
                new() { Number = 0 },
                new()
                {
                    Number = 1,
                    Overrides = { "dispatch.assembly=", "dispatch.policy=boss", $"reader.deck={onDisk}" },
                },
            ],
            result => messages.Add(result.Number, result.Message),
            CancellationToken.None
        );

        Assert.Contains("a node never loads code from a peer", messages[0]);
        Assert.Contains($"'{onDisk}' is not among the files of this run", messages[1]);
    }
}
