using static BossActors.Tests.Caller;

namespace BossActors.Tests;

/// <summary>The dispatchers are charged the times, and take the words, of manual IV.F.</summary>
public sealed class TimeAndSpaceTests
{
    [Theory, Manual("IV.F.2", "IV.F.3")]
    [InlineData("PC", 232, 232, 188, 152, 168, 184, 488, 488, 176, 152)]
    [InlineData("PR", 232, 232, 188, 140, 146, 152, 488, 488, 160, 152)]
    public async Task The_punch_and_the_printer(string device, params int[] times)
    {
        var program = new Caller();
        foreach (var entry in new[] { "RQ", "VF" })
        {
            for (var i = 1; i <= 3; i++)
                program.Call(device + entry, Item(device, i));
        }

        program.Delay(1000).Call($"{device}VF", Item(device, 1)).Call($"{device}VF", Item(device, 2));

        Assert.Equal(
            times,
            await Charges(
                program,
                new Bench().Set("faults = [{ kind = punch-error, nth = 2 }, { kind = printer-error, nth = 2 }]")
            )
        );
    }

    // The principal program is class 3 in reading and 2 in writing: that many steps from the least time towards the
    // most.
    [Theory, Manual("IV.F.4", "IV.F.5")]
    [InlineData("RT", 224, 224, 192, 200, 556 + (2 * (848 - 556) / 4), 848, 848, 348)]
    [InlineData("WT", 212, 212, 180, 244, 492 + ((788 - 492) / 4), 788, 788, 384)]
    public async Task The_tapes(string side, params int[] times)
    {
        var program = new Caller();
        for (var unit = 2; unit <= 4; unit++)
            program.Call($"{side}RQ", Tape(unit, 15));

        Assert.Equal(
            times,
            await Charges(program.Call($"{side}VF", Tape(4, 15)).Delay(100).Call($"{side}VF", Tape(4, 15)), new())
        );
    }

    [Fact, Manual("IV.F.1", "IV.F.6")]
    public async Task The_reader_and_a_release()
    {
        var program = new Caller()
            .Call("CDRQ")
            .Call("CDRQ")
            .Delay(1000)
            .Call("CDRQ")
            .Do("SLJ *$+1 | + CDRL | + SAVE | + BASE | PI");

        var charges = await Charges(program, new Bench().Deck(Decks.Numbered(9)));

        Assert.Equal([444, 168, 600, 600, 1020, 1020, 1020, 1020, 1020, 216, 216], charges);
    }

    [Theory, Manual("I", "IV.F")]
    [InlineData("punch, printer", 516)]
    [InlineData("reader, printer", 164)]
    [InlineData("reader, punch", 146)]
    [InlineData("", 516 + 164 + 146)]
    public async Task A_dispatcher_that_is_left_out_gives_its_words_to_the_principal_program(string present, int words)
    {
        var (whole, _) = await new Caller().Run();
        var (pieced, _) = await new Caller().Run(new Bench().Set($"dispatchers = [{present}]\ncore = 8192"));

        Assert.Equal(1024 + 516 + 164 + 146 + 230 + 325, whole.Simulation.Boss.State.Principal.First);
        Assert.Equal(words, whole.Simulation.Boss.State.Principal.First - pieced.Simulation.Boss.State.Principal.First);
    }

    [Theory, Manual("I", "II.2")]
    [InlineData("punch, printer", "CDRQ", "READER")]
    [InlineData("reader, printer", "PCVF", "PUNCH")]
    [InlineData("reader", "PRRQ", "PRINTER")]
    public async Task A_program_that_calls_an_absent_dispatcher_is_refused(string present, string entry, string missing)
    {
        var run = await new Caller()
            .Call(entry)
            .On()
            .Set($"dispatchers = [{present}]")
            .Run($"{Bench.Call("TEST")}expect WHATS NEXT");

        Assert.Contains($"TEST REFUSED NO {missing} DISPATCHER", run.Messages);
        Assert.Null(run.Simulation.Boss.State.Principal);
    }

    private static async Task<int[]> Charges(Caller program, Bench bench)
    {
        var meter = new Meter();
        await program.Run(bench, meter);
        return [.. meter.Times];
    }

    /// <summary>
    /// Notes each stretch of the dispatchers' time, once the principal program has had the processor.
    /// </summary>
    private sealed class Meter : IRunObserver
    {
        private Ledger ledger;
        private bool started;

        public List<int> Times { get; } = [];

        public void Attach(Simulation simulation)
        {
            ledger = simulation.Machine.Ledger;
            simulation.Events.Switched += Switched;
            simulation.Events.Charging += Charging;
        }

        private void Switched(int account) => started |= ledger.Owner == "TEST";

        private void Charging(int account, long time, int work)
        {
            if (started && ledger.Accounts.ElementAt(account).Name == "BOSS dispatchers")
                Times.Add((int)time);
        }
    }
}
