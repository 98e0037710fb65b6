namespace BossActors.Tests;

public sealed class PolicyTests : IDisposable
{
    private static readonly string OwnAssembly =
        $"dispatch.assembly={Repository.Example("own-policy", "bin/OwnPolicy.dll")}";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // The units are those of Contest: they arrive as 5 (class 4), 7 (class 2), 2 (class 3, the principal program's), 6
    // and 6 (class 1).
    [Theory]
    [InlineData("dispatch.policy=boss", false, "6 6 7 2 5")]
    [InlineData("dispatch.policy=fifo", false, "5 7 2 6 6")]
    [InlineData("dispatch.policy=round-robin", false, "6 7 2 5 6")]
    [InlineData("dispatch.policy=principal-first", false, "2 6 6 7 5")]
    [InlineData("dispatch.policy=boss", true, "2 6 6 7 5")]
    [InlineData("dispatch.demands=off", true, "6 6 7 2 5")]
    [InlineData("dispatch.read-classes={ punch = 4, printer = 3, principal = 2, other = 1 }", false, "5 2 7 6 6")]
    public async Task A_contest_worked_by_hand_is_served_in_the_policy_s_order(
        string setting,
        bool demands,
        string expected
    ) => Assert.Equal($"9 9 {expected}", await Order(demands, setting));

    // After each choice the others gain a class. 6 wins as 1 against 2, 3, 4; then 7 ties with the new 6 at 1 and is
    // older; then 6 is at 0 and 2 at 1.
    [Fact]
    public async Task A_user_s_own_policy_decides() =>
        Assert.Equal("9 9 6 7 6 2 5", await Order(false, OwnAssembly, "dispatch.policy=OwnPolicy.Ageing"));

    [Fact]
    public async Task What_a_user_s_policy_remembers_is_part_of_a_checkpoint()
    {
        var scenario = Scenario.Read(
            ScenarioSource.FromDisk(Contest.Write(scratch), [OwnAssembly, "dispatch.policy=Ageing"])
        );
        var whole = await BenchRun.Of(scenario);
        using var firstPart = new Simulation(Bench.Actors, scenario, null);
        await firstPart.RunThrough(
            whole.Functions.First(done => done.Function.Unit == 9).Interrupt.Time + (Duration.Second / 2)
        );

        using var rest = new Simulation(Bench.Actors, scenario, await firstPart.Save());
        await rest.RunThrough();

        Assert.Equal(whole.Simulation.Machine.DigestNow, rest.Machine.DigestNow);
    }

    [Fact]
    public async Task A_run_that_brings_its_own_policy_is_imported_only_on_trust()
    {
        await scratch.Record(scratch["a.db"], "list-deck", "--set", OwnAssembly, "--set", "dispatch.policy=Ageing");
        await Scratch.Boss("export", "last", "--store", scratch["a.db"], "--out", scratch["run.bossrun"]).Succeed();

        await Scratch.Boss("import", scratch["run.bossrun"], "--store", scratch["b.db"]).Fail(2, "--trust-code");
        await Scratch.Boss("import", scratch["run.bossrun"], "--store", scratch["b.db"], "--trust-code").Succeed();
        await Scratch.Boss("replay", "last", "--store", scratch["b.db"], "--out", scratch["again"]).Succeed();
    }

    [Theory]
    [InlineData("dispatch.policy=fifi", "did you mean 'fifo'")]
    [InlineData("dispatch.policy=My.Policy", "dispatch.assembly")]
    public Task A_policy_that_is_not_there_is_named(string setting, string hint) =>
        scratch.Run(Repository.Example("list-deck"), "--set", setting).Fail(2, hint);

    private async Task<string> Order(bool demands, params string[] settings)
    {
        var run = await BenchRun.Of(Scenario.Read(ScenarioSource.FromDisk(Contest.Write(scratch, demands), settings)));
        return string.Join(
            ' ',
            run.Functions.Where(done =>
                    done.Interrupt.Ticket.Channel == 4 && done.Function.Reads && done.Function.Unit > 1
                )
                .Select(done => done.Function.Unit)
        );
    }
}
