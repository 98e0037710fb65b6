using Google.Protobuf;

namespace BossActors.Tests;

/// <summary>The fast interpreter and the skipping of loops must leave every bit of the state as the plain path does.</summary>
public sealed class FastPathTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Fact]
    public void Random_programs_that_change_themselves_and_are_read_over_by_a_channel()
    {
        long interpreted = 0, inLoops = 0, blocks = 0;
        for (var seed = 0; seed < 600; seed++)
        {
            var (plain, fast, random) = (new RandomMachine(seed, plain: true), new RandomMachine(seed, plain: false), new Random(seed));
            for (var until = 20_000; until <= 100_000; until += 20_000)
            {
                plain.Machine.Advance(until);
                while (fast.Machine.Cpu.Now < until) fast.Machine.Advance(seed % 2 == 0 ? until : Math.Min(until, fast.Machine.Cpu.Now + random.Next(1, 3000)));
                Assert.True(plain.State == fast.State, $"seed {seed}, at {until} us");
            }

            var machine = fast.Machine;
            (interpreted, inLoops, blocks) = (interpreted + machine.Cpu.Instructions - machine.SkippedInstructions, inLoops + machine.Loops.Skipped, blocks + machine.TallyOf(new(0)).Count);
        }

        Assert.True(interpreted > 1_000_000 && inLoops > 100_000 && blocks > 5000, $"{interpreted} interpreted, {inLoops} skipped, {blocks} blocks");
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task Random_programs_that_wait_in_every_way_beside_a_symbiont(int seed)
    {
        var (random, program) = (new Random(seed), new Caller().Say("HERE").Do("J $").Data("@FLAG + 0 | @COUNT + 0 | @BLOCK SCAT 3,B1"));
        var (read, write) = (Caller.Tape(3, 5, "B2"), Caller.Tape(4, 1, "BLOCK"));
        Action[] pieces =
        [
            () => program.Call("PRRQ", Caller.Item("PR", 1)).Await("PRVF", Caller.Item("PR", 1)),
            () => program.Call("PCRQ", Caller.Item("PC", 3)).Call("PCRQ", Caller.Item("PC", 4)).Await("PCVF", Caller.Item("PC", 4)),
            () => program.Call("WTRQ", write).Await("WTVF", write),
            () => program.Call("WTRQ", write).Do($"LA 8,{write} | SLJ RTVF | NOP | SLJ WTVF | J $-3 | NOP"),
            () => program.Call("WTRQ", write).Do($"LA 8,{write} | IX 5,(1) | SLJ WTVF | J $-2 | NOP | SX 5,COUNT"),
            () => program.Call("WTRQ", write).Do($"LA 8,{write} | PI | SA 8,FLAG | SZ FLAG | AI | SLJ WTVF | J $-5 | NOP"),
            () => program.Do("SZ *(B2)").Call("RTRQ", read).Do("LA 8,*(B2) | C 8,(0) | JE $-2"),
            () => program.Say("ONE").Say("TWO"),
            () => program.Delay(random.Next(300)),
        ];
        for (var i = 0; i < 6; i++) pieces[random.Next(pieces.Length)]();
        var bench = program.Call("PRRQ", Caller.Item("PR", 2)).Await("PRVF", Caller.Item("PR", 2)).On().WithTape(3).Deck(Decks.Numbered(60)).Set($"seed = {seed}\njitter = 0.05");
        var scenario = bench.Build($"{Bench.Call("TEST")}expect HERE\ntype RS KILL 0 CALL CARDTAPE 5\nexpect DEFINE\ntype RS 2\nexpect READY\ntype S5 GO\ntype GO\nexpect TEST DONE");

        var (plain, fast) = (await BenchRun.Of(scenario, [new PlainPath()]), await BenchRun.Of(scenario));
        using var paused = new Simulation(Bench.Actors, scenario, null);
        while (!paused.IsOver) await paused.RunUntil(paused.Now + random.Next(1, 40_000));

        Assert.Equal(Outcome.Done, plain.Simulation.Operator.Outcome);
        Assert.Equal(plain.End.State.ToByteString(), fast.End.State.ToByteString());
        Assert.Equal(plain.End.State.ToByteString(), (await paused.Save()).State.ToByteString());
        Assert.Equal(0, plain.Simulation.Machine.Loops.Skipped);
        Assert.True(fast.Simulation.Machine.Loops.Skipped > 0);
    }

    [Theory]
    [InlineData("hello")]
    [InlineData("payroll")]
    [InlineData("bad-night")]
    [InlineData("full-load", "vars.minutes=1")]
    public async Task An_example_writes_the_same_files_with_the_plain_flag(string example, params string[] settings)
    {
        using var scratch = new Scratch();
        string[] run = ["run", Repository.Example(example), "--no-record", .. settings.SelectMany(setting => new[] { "--set", setting })];

        await Scratch.Boss([.. run, "--out", scratch["fast"]]).Succeed();
        await Scratch.Boss([.. run, "--out", scratch["plain"], "--plain"]).Succeed();

        Recordings.AssertSameFiles(scratch["plain"], scratch["fast"]);
        var (plain, fast) = (scratch.Summary("plain"), scratch.Summary("fast"));
        Assert.Equal(plain.Instructions + plain.SkippedInstructions, fast.Instructions + fast.SkippedInstructions);
        Assert.True(fast.SkippedInstructions > plain.SkippedInstructions);
    }

    [Theory]
    [InlineData("@LOOP LA 8,FLAG | C 8,(0) | JE LOOP | @FLAG + 0", 3, 2 + 2 + 1)]
    [InlineData("@LOOP SLJ LOOK | J LOOP | @LOOK + 0 | SA 8,FLAG | SZ FLAG | J *LOOK | @FLAG + 0", 5, 3 + 2 + 2 + 2 + 1)]
    [InlineData("@LOOP LX 1,(0) | IXC 1,STEP | JL $-1 | J LOOP | @STEP ICW 100,1", 202, 3 + (100 * 4) + 99 + 2 + 1)]
    public void A_loop_that_gets_nowhere_is_skipped_with_its_time_and_count(string source, int instructions, int cycles)
    {
        const long Turns = 10_000_000;
        var bare = new BareMachine(source);

        bare.Machine.Advance(Turns * cycles * 4);

        Assert.Equal((Turns * cycles * 4, Turns * instructions, bare.At("LOOP")), (bare.Cpu.Now, bare.Cpu.Instructions, bare.Cpu.Counter));
        Assert.InRange(bare.Machine.SkippedInstructions, Turns * instructions * 99 / 100, Turns * instructions);
    }

    [Theory]
    [InlineData("@LOOP LA 8,COUNT | BA 8,(1) | SA 8,COUNT | LA 8,(0) | J LOOP | @COUNT + 0")]
    [InlineData("@LOOP RCK 8 | C 8,(999) | LA 8,(0) | JL LOOP | SA 15,COUNT | J LOOP | RES 3 | @COUNT + 0")]
    public void A_loop_that_counts_or_reads_the_clock_is_not(string source)
    {
        var bare = new BareMachine(source);

        bare.Machine.Advance(2 * Duration.Second);

        Assert.Equal(0, bare.Machine.SkippedInstructions);
    }
}
