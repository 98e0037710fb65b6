using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BossActors.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> ExampleNames => [.. Repository.ExampleNames];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Every_command_has_an_example_and_the_docs_have_every_command_and_flag()
    {
        var reference = File.ReadAllText(Path.Combine(Repository.Root, "docs", "commands.md"));
        var manual = string.Concat(
            Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(File.ReadAllText)
        );
        var commands = Regex
            .Matches(
                (await Scratch.Boss("--help").Succeed()).Out.Split("Commands:")[1],
                "^  ([a-z-]+)",
                RegexOptions.Multiline
            )
            .Select(match => match.Groups[1].Value)
            .ToList();

        Assert.Subset(
            commands.ToHashSet(),
            "run new asm deco tape runs replay resume rerun dump export import sweep explore explain diff"
                .Split(' ')
                .ToHashSet()
        );
        foreach (var command in commands.Concat(["tape list", "tape from-text", "tape to-text"]))
        {
            var help = (await Scratch.Boss([.. command.Split(' '), "--help"]).Succeed()).Out;
            Assert.Contains($"Example: boss {command}", help);
            Assert.Contains($"`boss {command}", reference);
            Assert.All(Regex.Matches(help, "^  (--[a-z-]+)", RegexOptions.Multiline), flag =>
                Assert.Contains(flag.Groups[1].Value, manual)
            );
        }
    }

    [Fact]
    public async Task The_version_is_shown() =>
        Assert.Matches(@"^\d+\.\d+\.\d+", (await Scratch.Boss("--version").Succeed()).Out);

    [Theory]
    [InlineData("rnu x", "did you mean 'run'")]
    [InlineData("run", "boss run --help")]
    [InlineData("run x --sped 2", "did you mean '--speed'")]
    [InlineData("run x --speed fast", "--speed")]
    [InlineData("run x --speed 0", "--speed")]
    [InlineData("run x --seq localhost", "--seq")]
    [InlineData("run nowhere.conf", "no such file")]
    [InlineData("new x --from nightshift", "did you mean 'night-shift'")]
    public Task A_wrong_command_line_gets_a_message_and_code_2(string line, string message) =>
        Scratch.Boss(line.Split(' ')).Fail(2, message);

    [Fact]
    public async Task A_run_shows_the_typewriter_and_a_table_with_no_escape_codes_and_writes_the_summary_of_the_design()
    {
        var result = await scratch
            .Run(
                Repository.Example("list-deck"),
                "--set",
                $"reader.deck={scratch.Write("deck.txt", "\u001b[31mRED\nTWO")}"
            )
            .Succeed();
        var summary = JsonNode.Parse(File.ReadAllText(scratch["out/summary.json"]));

        Assert.Matches(
            @"(?s)WHATS NEXT.*> RS KILL 0 CALL SETUP 2.*CARDTAPE +symbiont.*printer +2 +0 +700\.0 +700 +100\.0%",
            result.Out
        );
        Assert.DoesNotContain('\u001b', result.Out + result.Error);
        Assert.All(
            "run outcome digest simulatedSeconds wallSeconds instructions skippedInstructions".Split(' '),
            name => Assert.NotNull(summary[name])
        );
        Assert.Equal(
            (2, 0, 700.0),
            (
                (int)summary["devices"]["reader"]["count"],
                (int)summary["devices"]["punch"]["count"],
                Math.Round((double)summary["devices"]["printer"]["perMinute"])
            )
        );
        Assert.Contains(summary["programs"].AsArray(), program =>
            (string)program["name"] == "TAPEPRNT" && (double)program["processorShare"] > 0
        );
    }

    [Theory, MemberData(nameof(ExampleNames))]
    public async Task A_copy_of_any_example_needs_nothing_outside_its_folder(string example)
    {
        await Scratch.Boss("new", scratch["deep/my job"], "--from", example).Succeed();
        if (example == "own-policy")
            Tools.Run("dotnet", "build", scratch["deep/my job"], "--disable-build-servers");

        var (copy, original) = (
            ScenarioSource.FromDisk(scratch["deep/my job"], []),
            ScenarioSource.FromDisk(Repository.Example(example), [])
        );

        Assert.Equal(
            Scenario.Read(original).Tapes[0].Content.ToArray(),
            Scenario.Read(copy).Tapes[0].Content.ToArray()
        );
        Assert.All(copy.Files.DiskPaths, path => Assert.StartsWith(scratch["deep/my job"], path));
    }

    [Fact]
    public async Task New_overwrites_nothing()
    {
        scratch.Write("job/deck.txt", "MINE");

        await Scratch.Boss("new", scratch["job"]).Fail(2, "deck.txt", "there already");

        Assert.Equal([scratch["job/deck.txt"]], Directory.GetFiles(scratch["job"]));
    }

    [Fact]
    public async Task The_library_gives_the_command_s_digest_and_files_and_takes_a_policy()
    {
        await scratch.Run(Repository.Example("list-deck"), "--set", "jitter=0.1").Succeed();

        var result = await Simulator.RunAsync(Repository.Example("list-deck"), new() { Set = { ["jitter"] = "0.1" } });
        var (fifo, own) = (
            await Simulator.RunAsync(Contest.Write(scratch), new() { Set = { ["dispatch.policy"] = "fifo" } }),
            await Simulator.RunAsync(scratch["contest.conf"], new() { Policy = () => new Oldest() })
        );

        Assert.Equal((null, scratch.Summary().Digest), (result.Failure, result.Digest));
        Assert.All(result.Files.Except(["summary.json"]), file =>
            Assert.Equal(File.ReadAllBytes(scratch[$"out/{file}"]), result.ReadBytes(file))
        );
        Assert.Equal(fifo.Digest, own.Digest);
        Assert.NotEqual(fifo.Digest, (await Simulator.RunAsync(scratch["contest.conf"])).Digest);
        Assert.Contains(
            "did you mean 'seed'",
            (
                await Assert.ThrowsAsync<ScenarioException>(() =>
                    Simulator.RunAsync(Repository.Example("hello"), new() { Set = { ["sead"] = "1" } })
                )
            ).Message
        );
    }

    private sealed class Oldest : IDispatchPolicy
    {
        public Reservation Choose(ReadOnlySpan<Reservation> waiting) => waiting.ToArray().MaxBy(one => one.Waited);
    }
}
