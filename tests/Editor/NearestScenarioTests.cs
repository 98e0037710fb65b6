namespace BossActors.Tests;

/// <summary>The editor checks a program with <c>boss asm --scenario nearest</c>.</summary>
public sealed class NearestScenarioTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Program => scratch.Write("a course/week one/count.utm", "N + TIMES\n  END N\n");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a course/week one/scenario.conf", "count.utm")]
    [InlineData("a course/week one/other.conf", "./count.utm")]
    [InlineData("a course/scenario.conf", "week one/count.utm")]
    public async Task A_program_has_the_symbols_of_the_scenario_that_lists_it(string scenario, string listed)
    {
        scratch.Write("a course/week one/a-stranger.conf", "programs = [x.utm], symbols.TIMES = 1");
        scratch.Write("a course/week one/not-ours.conf", "server { listen 80; }");
        scratch.Write(scenario, $"programs = [\"{listed}\"], symbols {{ TIMES = 0765, ANOTHERS = 2 }}");

        var nearest = await Assemble("nearest").Succeed();

        Assert.Contains("00000765", nearest.Out);
        Assert.Equal("", nearest.Error);
        Assert.Equal(nearest, await Assemble(scratch[scenario]));
    }

    [Fact]
    public async Task The_usual_scenario_goes_before_the_others_and_a_flag_before_both()
    {
        scratch.Write("a course/week one/a.conf", "programs = [count.utm], symbols.TIMES = 0111");
        scratch.Write("a course/week one/scenario.conf", "programs = [count.utm], symbols.TIMES = 0222");

        Assert.Contains("00000222", (await Assemble("nearest")).Out);
        Assert.Contains("00000333", (await Assemble("nearest", "--set", "symbols.TIMES=0333")).Out);
    }

    [Fact]
    public Task With_no_scenario_it_is_assembled_alone() =>
        Assemble("nearest").Fail(2, "count.utm:1: TIMES is not defined");

    [Fact]
    public async Task Its_own_scenario_is_named_if_that_cannot_be_read()
    {
        scratch.Write("a course/week one/scenario.conf", "programs = [count.utm]\nsymbls.TIMES = 1");

        await Assemble("nearest").Fail(2, "scenario.conf:2", "did you mean");
    }

    private Task<CommandResult> Assemble(string scenario, params string[] more) =>
        Scratch.Boss(["asm", Program, "--scenario", scenario, .. more]);
}
