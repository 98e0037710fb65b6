using static BossActors.Tests.OperatorControlTests;

namespace BossActors.Tests;

public sealed class ProcessorErrorTests
{
    public static TheoryData<string> Indicators => [.. "1 2 3 4 5 6 7 10 11 12 13 14 15 16 17 20 40 100".Split(' ')];

    [Theory, MemberData(nameof(Indicators)), Manual("VI.A", "VI.B")]
    public async Task Each_error_is_typed_out_with_its_place_and_indicator_and_the_keyboard_still_works(string code)
    {
        var bench = Program("@LOOP J $").Set($"faults = [{{ kind = processor-error, code = {code}, at = 1m }}]");

        var run = await bench.Run($"{Bench.Call("TEST")}expect PROC ERR\ntype O 00020\nwait 3s");

        Assert.Matches($"^[0-7]{{5}} PROC ERR {At(run, "LOOP")} 00 00 {code.PadLeft(5, '0')}$", run.Messages[^2]);
        Assert.Equal($"00020  000{At(run, "LOOP")}", run.Messages[^1]);
        Assert.Contains("stop loop", Situation.Describe(run.Simulation.Boss));
    }

    [Theory, Manual("VI.A", "VI.B")]
    [InlineData("J *(020000)", "20000 00 00 00001")]
    [InlineData("LA 8,*(020000)", "00 00 00002")]
    [InlineData("LA 8,(010300000+020000) | SLJ WTRQ | NOP", "00 00 00003")]
    [InlineData("LA 8,(011300000+017777) | SLJ RTRQ | NOP", "00 00 00004")]
    [InlineData("LA 8,(0700000+020000) | SLJ PCRQ | NOP", "00 00 00006")]
    [InlineData("LA 8,(01300000+020000) | SLJ PRRQ | NOP", "00 00 00007")]
    public async Task Reaching_outside_the_installed_core_is_an_access_error_of_whatever_did_it(
        string source,
        string ending
    )
    {
        var run = await Program($"{source} | J $")
            .WithTape(2)
            .Set("core = 8192")
            .Run($"{Bench.Call("TEST")}expect PROC ERR");

        Assert.EndsWith(ending, run.Messages[^1]);
    }

    [Fact, Manual("VI.A")]
    public async Task An_error_at_the_nth_instruction_strikes_just_there()
    {
        async Task<int> Counted(int nth)
        {
            var run = await Program("@LOOP IX 9,(1) | J LOOP")
                .Set($"faults = [{{ kind = processor-error, code = 40, nth = {nth} }}]")
                .Run($"{Bench.Call("TEST")}expect PROC ERR");
            return run.Simulation.Machine.Cpu.Index[9];
        }

        // The loop has two instructions.
        Assert.Equal(500, (await Counted(1_001_000) - await Counted(1_000_000)) & 32767);
    }

    [Fact, Manual("VI.B")]
    public async Task A_channels_error_counts_that_channels_functions_and_G_carries_on()
    {
        var program = new Caller();
        for (var i = 1; i <= 3; i++)
            program.Call("PRRQ", Caller.Item("PR", i)).Await("PRVF", Caller.Item("PR", i));

        var run = await program
            .On()
            .Set("faults = [{ kind = processor-error, code = 7, nth = 2 }]")
            .Run($"{Bench.Call("TEST")}expect 00 00 00007\nwait 5s\ntype G\nexpect DONE");

        var stopped = run.Log.Find(line => line.Text.Contains("PROC ERR")).Time;
        Assert.Equal(
            [true, true, false],
            run.OnUnit(DeviceId.Printer.Number).Select(done => done.Interrupt.Time < stopped)
        );
    }

    [Theory]
    [InlineData("processor-error, code = 100", "PROC ERR")]
    [InlineData("clock-failure", "CONTING.")]
    public async Task Errors_at_a_rate_come_about_that_often(string kind, string message)
    {
        var run = await Program("J $")
            .Set($"faults = [{{ kind = {kind}, rate = 0.0000001 }}]")
            .Run($"{Bench.Call("TEST")}wait 59m");

        var expected = run.Simulation.Machine.Cpu.Instructions * 1e-7;
        Assert.True(expected > 80);
        Assert.InRange(
            run.Messages.Count(line => line.Contains(message)),
            expected - (4 * Math.Sqrt(expected)),
            expected + (4 * Math.Sqrt(expected))
        );
    }
}
