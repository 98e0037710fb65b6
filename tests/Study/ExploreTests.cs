using System.Text.Json;

namespace BossActors.Tests;

/// <summary>The command, its files and its verdicts. The races themselves are in tests/Search.</summary>
public sealed class ExploreTests : IDisposable
{
    /// <summary>The clock is read after the loader has waited for tape.</summary>
    internal const string PrintsTheTime = """
        START   RCK  8
                SA   8,LINE
                LA   8,(01300000+LINE)
                SLJ  PRRQ
                NOP
                SLJ  PRVF
                NOP
                J    $-2
                SLJ  EOJ
        LINE    RES  32
        """;

    private const string StoresFar = "START   SA   8,*FAR\n        SLJ  EOJ\nFAR     + 070000";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, InlineData("night-shift"), InlineData("payroll"), InlineData("list-deck")]
    public async Task Nothing_is_found_in_a_sound_example_and_no_more_is_claimed_than_was_searched(string example)
    {
        var said = (await Explore(Repository.Example(example), "--seeds", "3", "--tries", "16").Succeed()).Out;

        Assert.Contains("Nothing was found in the scenario as it is and 3 seeds", said);
        Assert.Contains("The budget of 16 tries ran out among the schedules with 1 moved interrupt", said);
        Assert.DoesNotContain("No fault in any", said);
        Assert.Equal(0, Json().GetProperty("completeDepth").GetInt32());
    }

    [Fact]
    public async Task A_program_that_the_script_leaves_at_work_may_get_less_far()
    {
        // A line that ends late misses the printer's cycle, which costs more than the delay itself.
        const string PrintsForEver = """
            START   LA   8,(01300000+LINE)
                    SLJ  PRRQ
                    NOP
                    SLJ  PRVF
                    NOP
                    J    $-2
                    J    START
            LINE    RES  32
            """;
        var script =
            """operator = "press CLEAR REWIND LOAD RUN\nexpect WHATS NEXT\ntype RS KILL 0 CALL MAIN 2\nwait 30s" """;

        var said = (await Explore(Job(PrintsForEver), "--tries", "64", "--seeds", "2", "--set", script).Succeed()).Out;

        Assert.Contains("Nothing was found", said);
    }

    [Fact]
    public async Task A_store_outside_the_program_is_a_note_unless_it_is_declared()
    {
        var said = (await Explore(Job(StoresFar), "--depth", "1", "--seeds", "1").Succeed()).Out;
        var declared = (
            await Explore(Job(StoresFar), "--tries", "0", "--seeds", "1", "--set", "shared=[\"67777..70001\"]")
                .Succeed()
        ).Out;

        Assert.Matches(@"Note: MAIN stores into 70000, .* main.utm:2: START +SA +8,\*FAR", said);
        Assert.Contains("No fault in any schedule with up to 1 moved interrupt", said);
        Assert.DoesNotContain("Note", declared);
    }

    [Fact]
    public async Task A_program_that_stops_has_made_no_progress() =>
        Assert.Matches(
            "no progress:\n.* MAIN is in a stop loop",
            (await Explore(Job("START   NOP\n        J    $")).Fail(1)).Out
        );

    [Fact]
    public async Task A_wrong_answer_with_no_delay_is_called_that()
    {
        var job = Job(
            "START LA 1,(TEXT,1)\n LA 2,(077777777)\n BA 2,(077777777)\n + 037777\n J $-4\n J $\nTEXT + 'SUM 41~'"
        );

        var said = (await Explore(job, "--set", $"operator=\"\"\"{Bench.Call("MAIN")}expect SUM 42\"\"\"").Fail(1)).Out;

        Assert.Matches("a wrong answer is typed:\n.*\n +expected: SUM 42\n +actual: SUM 41", said);
    }

    [Fact]
    public async Task A_finding_s_file_reproduces_it_from_anywhere_with_the_flags_of_the_search()
    {
        var elsewhere = scratch.Write("far away/main.utm", $"        USE  3\n{PrintsTheTime}\n        END  START");
        var scenario = scratch.Write("here/hunt.conf", "printer.lines-per-minute = 600");

        var said = (
            await Explore(scenario, "--set", $"programs=[\"{elsewhere}\"]", "--set", "printer.page-lines=9").Fail(1)
        ).Out;

        Assert.Equal(said, File.ReadAllText(scratch["out/explore.txt"]));
        var finding = Json().GetProperty("findings")[0];
        var again = await BenchRun.Of(
            Scenario.Read(
                ScenarioSource.FromDisk(
                    scratch.Write("moved/f.conf", File.ReadAllText(scratch["out/finding-1.conf"])),
                    []
                )
            )
        );
        Assert.Equal(finding.GetProperty("actual").GetString(), Assert.Single(again.Printed));
        Assert.NotEqual(finding.GetProperty("expected").GetString(), again.Printed[0]);
        Assert.Equal(
            (9, 100_000),
            (again.Simulation.Scenario.Devices.Printer.PageLines, again.Simulation.Scenario.Devices.Printer.Cycle)
        );
    }

    [Fact]
    public async Task Seeds_alone_still_find_what_is_wide() =>
        Assert.Contains("With seed 1", (await Explore(Job(PrintsTheTime), "--tries", "0").Fail(1)).Out);

    [Fact]
    public async Task The_result_is_the_same_on_any_number_of_cores()
    {
        var one = (
            await Explore(Job(PrintsTheTime), "--all", "--tries", "200", "--seeds", "2", "--jobs", "1").Fail(1)
        ).Out;
        var three = (
            await Explore(Job(PrintsTheTime), "--all", "--tries", "200", "--seeds", "2", "--jobs", "3").Fail(1)
        ).Out;

        Assert.Equal(one, three);
    }

    [Fact]
    public async Task The_page_keeps_a_program_s_output_as_text()
    {
        await Explore(Job(PrintsTheTime.Replace("LINE    RES  32", "LINE    + 0\n        + '<B>&'\n        RES  30")))
            .Fail(1);

        Assert.Contains("&lt;B&gt;&amp;", File.ReadAllText(scratch["out/explore.html"]));
    }

    [Theory]
    [InlineData("COUNT <= 2", "the invariant COUNT <= 2 is broken at .*: COUNT is 3")]
    [InlineData("MAIN:COUNT != -1", null)]
    [InlineData("DIGITS < :12", "DIGITS is 12")]
    [InlineData("COUNT + COUNT+1 >= 0", null)]
    public async Task A_run_fails_at_the_instruction_that_breaks_an_invariant(string invariant, string failure)
    {
        var job = Job(
            "START LA 8,(3)\n SA 8,COUNT\n SZ COUNT\n LA 8,(:12)\n SA 8,DIGITS\n SZ DIGITS\n SLJ EOJ\nCOUNT + 0\nDIGITS + 0"
        );

        var run = await scratch.Run(job, "--set", $"invariants=[\"{invariant}\"]");
        var search = await Explore(job, "--set", $"invariants=[\"{invariant}\"]", "--tries", "4", "--seeds", "1");

        Assert.Equal(failure is null ? (0, 0) : (1, 1), (run.ExitCode, search.ExitCode));
        Assert.Matches(failure ?? "^$", run.Error.Replace("boss: ", ""));
        Assert.Matches(failure ?? "Nothing was found", search.Out);
    }

    [Theory]
    [InlineData("invariants=[\"FAR\"]", "must have one of ==")]
    [InlineData("invariants=[\"FAT > 0\"]", "did you mean 'FAR'")]
    [InlineData("invariants=[\"1 > 0\"]", "names no word")]
    [InlineData("shared=[\"SIDE:FAR\"]", "is not a label")]
    public Task A_bad_claim_is_refused(string set, string cause) =>
        Explore(Job(StoresFar), "--set", set).Fail(2, cause);

    private JsonElement Json() => JsonDocument.Parse(File.ReadAllText(scratch["out/explore.json"])).RootElement;

    private Task<CommandResult> Explore(string scenario, params string[] flags) =>
        Scratch.Boss(["explore", scenario, "--out", scratch["out"], .. flags]);

    private string Job(string source)
    {
        scratch.Write("main.utm", $"        USE  3\n{source}\n        END  START");
        return scratch.Write("hunt.conf", "programs = [main.utm]");
    }
}
