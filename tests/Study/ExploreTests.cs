using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>The lessons try the invariants that they are about; these try the rest.</summary>
public sealed class ExploreTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("night-shift", 12)]
    [InlineData("payroll", 4)]
    [InlineData("list-deck", 30)]
    public async Task Nothing_is_found_in_a_sound_example(string example, int seeds) =>
        Assert.Contains(
            $"Nothing was found in the scenario as it is and {seeds} seeds",
            (await Explore(Repository.Example(example), "--seeds", $"{seeds}").Succeed()).Out
        );

    [Fact]
    public async Task A_store_outside_the_program_is_shown_with_its_source_line()
    {
        var found = await Find("START   SA   8,*FAR\n        SLJ  EOJ\nFAR     + 070000");

        Assert.Contains("a program writes outside its own core", found);
        Assert.Matches(@"stores into 70000\n +stores: [0-7]+ MAIN:START +main.utm:2: START +SA +8,\*FAR", found);
    }

    [Fact]
    public async Task A_program_that_stops_has_made_no_progress()
    {
        var found = await Find("START   NOP\n        J    $");

        Assert.Matches("no progress:\n.* MAIN is in a stop loop", found);
    }

    [Fact]
    public async Task Output_that_depends_on_timing_is_found_and_the_command_reproduces_it()
    {
        // The clock is read after the loader has waited for tape.
        var found = await Find(
            """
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
            """
        );
        var settings = Regex.Matches(found, @"--set (\S+)").Select(match => match.Groups[1].Value).ToArray();

        Assert.Contains("With seed 1", found);
        Assert.Contains("the run without jitter has another printer.txt", found);
        Assert.Equal(found, File.ReadAllText(scratch["out/explore.txt"]));
        var (plain, shaken) = (await Run(), await Run(settings));
        Assert.NotEqual(plain.Printed, shaken.Printed);

        Task<BenchRun> Run(params string[] overrides) =>
            BenchRun.Of(Scenario.Read(ScenarioSource.FromDisk(scratch["hunt.conf"], overrides)));
    }

    private Task<CommandResult> Explore(string scenario, params string[] flags) =>
        Scratch.Boss(["explore", scenario, "--out", scratch["out"], .. flags]);

    private async Task<string> Find(string source)
    {
        scratch.Write("main.utm", $"        USE  3\n{source}\n        END  START");
        return (await Explore(scratch.Write("hunt.conf", "programs = [main.utm]"), "--seeds", "4").Fail(1)).Out;
    }
}
