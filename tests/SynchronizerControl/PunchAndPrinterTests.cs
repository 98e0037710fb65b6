using static BossActors.Tests.Caller;

namespace BossActors.Tests;

public sealed class PunchAndPrinterTests
{
    [Theory, Manual("IV.A.2.a", "IV.A.2.b", "IV.A.3.a", "IV.A.3.b", "IV.D.1", "IV.D.2")]
    [InlineData("PC")]
    [InlineData("PR")]
    public async Task Two_requests_are_accepted_and_the_third_deferred_and_ready_covers_all_before(string device)
    {
        var program = Three(device)
            .Do($"LA 4,{device}QF")
            .Mark("reserved")
            .Call($"{device}VF", Item(device, 1))
            .Await($"{device}VF", Item(device, 3))
            .Call($"{device}VF", Item(device, 1))
            .Call($"{device}VF", Item(device, 2));

        var (run, trail) = await program.Run();

        Assert.Equal("accepted accepted deferred reserved notready ready ready ready", trail.Lines());
        Assert.Equal(run.Address("TEST", "B3"), trail[3].Ar4.Address);
        Assert.Equal(["ITEM 1", "ITEM 2", "ITEM 3"], Output(run, device));
    }

    [Theory, Manual("IV.A.2.a", "IV.A.3.a", "IV.D.1")]
    [InlineData("PC", 200)]
    [InlineData("PR", 86)]
    public async Task A_request_after_a_deferred_return_waits_for_the_next_interrupt_and_is_deferred(
        string device,
        int cycle
    )
    {
        var (run, trail) = await Three(device)
            .Call($"{device}RQ", Item(device, 4))
            .Await($"{device}VF", Item(device, 4))
            .Run();

        Assert.Equal("accepted accepted deferred deferred ready", trail.Lines());
        Assert.InRange(trail[3].Millisecond - trail[0].Millisecond, cycle - 1, cycle + 2);
        Assert.Equal(["ITEM 1", "ITEM 2", "ITEM 3", "ITEM 4"], Output(run, device));
    }

    [Theory, Manual("IV.A.2.b", "IV.A.2.c", "IV.A.3.b", "IV.A.3.c", "IV.D.3")]
    [InlineData("PC", "punch-error", 4, "ITEM 2\n")]
    [InlineData("PC", "punch-jam, lasts = 1ms", 8, "")]
    [InlineData("PR", "printer-error", 4, "")]
    [InlineData("PR", "printer-fault, lasts = 1ms", 8, "")]
    public async Task After_an_error_no_later_request_is_done_and_what_follows_is_up_to_the_program(
        string device,
        string fault,
        int indicator,
        string stackerOne
    )
    {
        var program = Three(device)
            .Delay(1000)
            .Await($"{device}VF", Item(device, 1))
            .Await($"{device}VF", Item(device, 2))
            .Call($"{device}RQ", Item(device, 4))
            .Await($"{device}VF", Item(device, 4));

        var (run, trail) = await program.Run(new Bench().Set($"faults = [{{ kind = {fault}, nth = 2 }}]"));

        Assert.Equal(("ready error accepted ready", indicator), (trail[3..].Lines(), trail[4].Ar4.Bits));
        Assert.Equal(["ITEM 1", "ITEM 4"], Output(run, device));
        Assert.Equal(stackerOne, run.Text(Paper.PunchStackerOne));
    }

    [Fact, Manual("IV.A.2.a")]
    public async Task A_card_is_not_punched_from_an_address_that_is_no_multiple_of_64()
    {
        var (run, trail) = await new Caller().Call("PCRQ", "(0700001+B1)").Await("PCVF", "(0700001+B1)").Run();

        Assert.Equal("accepted error", trail.Lines());
        Assert.Empty(run.Punched);
    }

    [Fact]
    public async Task An_untranslated_card_is_punched_hole_for_hole()
    {
        var program = new Caller()
            .Do("LA 8,(040010003) | SA 8,*(B1) | SZ *(B1+1)")
            .Call("PCRQ", "(0300000+B1)")
            .Await("PCVF", "(0300000+B1)");

        var (run, _) = await program.Run(new Bench().Set("punch.format = binary"));

        Assert.Equal([0x10, 0x80, 0x30, 0x00, .. new byte[156]], run.Simulation.Paper(Paper.Punch).ToArray());
    }

    [Theory, Manual("IV.C.4")]
    [InlineData("PC", "(0600000+B1)")]
    [InlineData("PR", "(01200000+B1)")]
    public async Task A_function_without_its_interrupt_bit_is_given_one_and_so_seems_ready_too_soon(
        string device,
        string function
    )
    {
        var (run, trail) = await new Caller()
            .Call($"{device}RQ", function)
            .Call($"{device}VF", function)
            .Call($"{device}VF", Item(device, 1))
            .Run();

        Assert.Equal("accepted ready notready", trail.Lines());
        Assert.Equal(["ITEM 1"], Output(run, device));
    }

    private static Caller Three(string device) =>
        new Caller()
            .Call($"{device}RQ", Item(device, 1))
            .Call($"{device}RQ", Item(device, 2))
            .Call($"{device}RQ", Item(device, 3));

    private static string[] Output(BenchRun run, string device) => device == "PR" ? run.Printed : run.Punched;
}
