using System.Runtime.InteropServices;
using Google.Protobuf;

namespace BossActors.Tests;

/// <summary>
/// The fast interpreter and the skipping of loops must leave every bit of the state as the plain path does.
/// </summary>
public sealed class FastPathTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [InlineData(500, false)]
    [InlineData(50, true)]
    public void Random_programs_that_change_themselves_and_are_read_over_by_a_channel(int programs, bool compileAtOnce)
    {
        long interpreted = 0,
            compiled = 0,
            inLoops = 0,
            blocks = 0;
        for (var seed = 0; seed < programs; seed++)
        {
            var (plain, fast, random) = (
                new RandomMachine(seed, plain: true),
                new RandomMachine(seed, plain: false),
                new Random(seed)
            );
            if (compileAtOnce)
                fast.Machine.Fast.Patience = (600, 600);
            for (var until = 20_000; until <= 100_000; until += 20_000)
            {
                plain.Machine.Advance(until);
                while (fast.Machine.Cpu.Now < until)
                    fast.Machine.Advance(
                        seed % 2 == 0 ? until : Math.Min(until, fast.Machine.Cpu.Now + random.Next(1, 3000))
                    );
                Assert.True(plain.State == fast.State, $"seed {seed}, at {until} us");
            }

            var machine = fast.Machine;
            (interpreted, inLoops, blocks) = (
                interpreted + machine.Cpu.Instructions - machine.SkippedInstructions,
                inLoops + machine.Loops.Skipped,
                blocks + machine.TallyOf(new(0)).Count
            );
            compiled += machine.Fast.Compiled;
        }

        Assert.True(
            interpreted > 1500 * programs && inLoops > 150 * programs && blocks > 8 * programs,
            $"{interpreted} interpreted, {inLoops} skipped, {blocks} blocks"
        );
        Assert.True(compileAtOnce ? compiled > 300 * programs : compiled == 0, $"{compiled} compiled");
    }

    [Fact]
    public void Compiled_instructions_do_as_their_definitions_say_from_random_registers_and_operands()
    {
        var (plain, fast, random) = (
            new RandomMachine(1, plain: true).Machine,
            new RandomMachine(1, plain: false).Machine,
            new Random(1)
        );
        var taken = Enumerable
            .Range(0, 1024)
            .Where(bits =>
                InstructionSet.Decode(new(new(bits << 10))) is { Register: not RegisterUse.Ignored } || bits % 16 == 0
            )
            .SelectMany(bits =>
                Enumerable
                    .Range(0, 2)
                    .Select(minus => Word.Of(minus == 1, (random.Next(3) << 20) | (bits << 10) | random.Next(4)))
            )
            .Where(word => CodeWriter.Takes(new(word)))
            .ToList();
        var done = 0;
        foreach (var some in taken.Chunk(200))
        {
            const int First = 2000;
            plain.Core.Write(First, some);
            fast.Core.Write(First, some);
            var code = new CompiledCode(
                fast.Cpu,
                fast.Core,
                Enumerable.Range(First, some.Length).ToDictionary(at => at, _ => new Visits(1, First))
            );
            for (var trial = 0; trial < 200 * some.Length; trial++)
            {
                int[] environment =
                [
                    First + (trial % some.Length),
                    random.Next(8),
                    random.Next(256),
                    0,
                    .. Data(4).Select(word => word.Bits),
                    .. Data(15).Select(word => word.Address),
                ];
                (environment[8], environment[9]) = (4, random.Next(2) == 0 ? 8 : plain.Core.Size - 3);
                var operands = Data(12);
                if (trial % 3 == 0)
                    operands.AsSpan(0, 4).CopyTo(MemoryMarshal.Cast<int, Word>(environment.AsSpan(4)));
                foreach (var machine in new[] { plain, fast })
                {
                    machine.Cpu.RestoreEnvironment(environment);
                    machine.Core.Write(0, operands);
                    machine.Core.Write(First, some);
                }

                var exit = Exit.None;
                if (Budget.Settle(fast.Cpu, Budget.Of(1) - code.Run(Budget.Of(1), ref exit)) == 0)
                    continue;
                done++;
                Assert.Equal(plain.Interpreter.Step(), exit);
                if (
                    !plain.Cpu.Matches(fast.Cpu)
                    || plain.Cpu.Now != fast.Cpu.Now
                    || !Bytes(plain).SequenceEqual(Bytes(fast))
                )
                    Assert.Fail($"{some[trial % some.Length]}, in trial {trial}");
            }
        }

        Assert.True(done > 50 * taken.Count, $"{done} of {200 * taken.Count}");

        Word[] Data(int count) => [.. Enumerable.Range(0, count).Select(_ => RandomMachine.Datum(random))];
        static Span<byte> Bytes(Machine machine) => MemoryMarshal.AsBytes(machine.Core.Words.AsSpan());
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task Random_programs_that_wait_in_every_way_beside_a_symbiont(int seed)
    {
        var (random, program) = (
            new Random(seed),
            new Caller().Say("HERE").Do("J $").Data("@FLAG + 0 | @COUNT + 0 | @BLOCK SCAT 3,B1")
        );
        var (read, write) = (Caller.Tape(3, 5, "B2"), Caller.Tape(4, 1, "BLOCK"));
        Action[] pieces =
        [
            () => program.Call("PRRQ", Caller.Item("PR", 1)).Await("PRVF", Caller.Item("PR", 1)),
            () =>
                program
                    .Call("PCRQ", Caller.Item("PC", 3))
                    .Call("PCRQ", Caller.Item("PC", 4))
                    .Await("PCVF", Caller.Item("PC", 4)),
            () => program.Call("WTRQ", write).Await("WTVF", write),
            () => program.Call("WTRQ", write).Do($"LA 8,{write} | SLJ RTVF | NOP | SLJ WTVF | J $-3 | NOP"),
            () => program.Call("WTRQ", write).Do($"LA 8,{write} | IX 5,(1) | SLJ WTVF | J $-2 | NOP | SX 5,COUNT"),
            () =>
                program
                    .Call("WTRQ", write)
                    .Do($"LA 8,{write} | PI | SA 8,FLAG | SZ FLAG | AI | SLJ WTVF | J $-5 | NOP"),
            () =>
                program
                    .Call("WTRQ", write)
                    .Do($"LA 8,{write} | SLJ WTVF | J $+3 | NOP | J $+4 | SLJ WTVF | J $-5 | NOP"),
            () => program.Call("WTRQ", write).Do($"LA 8,{write} | SLJ WTVF | J $-1 | NOP"),
            () => program.Do("SZ *(B2)").Call("RTRQ", read).Do("LA 8,*(B2) | C 8,(0) | JE $-2"),
            () => program.Say("ONE").Say("TWO"),
            () => program.Delay(random.Next(300)),
        ];
        for (var i = 0; i < 6; i++)
            pieces[random.Next(pieces.Length)]();
        var bench = program
            .Call("PCRQ", Caller.Item("PC", 4))
            .Do($"LA 8,{Caller.Item("PC", 4)} | SLJ PCVF | NOP | J $-2")
            .Call("PRRQ", Caller.Item("PR", 2))
            .Await("PRVF", Caller.Item("PR", 2))
            .On()
            .WithTape(3)
            .Deck(Decks.Numbered(60))
            .Set($"seed = {seed}\njitter = 0.05");
        var scenario = bench.Build(
            $"{Bench.Call("TEST")}expect HERE\ntype RS KILL 0 CALL CARDTAPE 5\nexpect DEFINE\ntype RS 2\nexpect READY\ntype S5 GO\ntype GO\nexpect TEST DONE"
        );

        var (plain, fast) = (
            await BenchRun.Of(scenario, [new PlainPath()]),
            await BenchRun.Of(scenario, seed % 3 == 0 ? [new Impatient()] : [])
        );
        using var paused = new Simulation(Bench.Actors, scenario, null);
        using var plainlyPaused = new Simulation(Bench.Actors, scenario, null, new PlainPath());
        while (!paused.IsOver)
        {
            var until = paused.Now + random.Next(1, 40_000);
            await paused.RunUntil(until);
            await plainlyPaused.RunUntil(until);
            Assert.Equal(plainlyPaused.Now, paused.Now);
        }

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
        string[] run =
        [
            "run",
            Repository.Example(example),
            "--no-record",
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ];

        await Scratch.Boss([.. run, "--out", scratch["fast"]]).Succeed();
        await Scratch.Boss([.. run, "--out", scratch["plain"], "--plain"]).Succeed();

        Recordings.AssertSameFiles(scratch["plain"], scratch["fast"]);
        var (plain, fast) = (scratch.Summary("plain"), scratch.Summary("fast"));
        Assert.Equal(plain.Instructions + plain.SkippedInstructions, fast.Instructions + fast.SkippedInstructions);
        Assert.True(fast.SkippedInstructions > plain.SkippedInstructions);
    }

    [Theory]
    [InlineData("@LOOP LA 8,FLAG | C 8,(0) | JE LOOP | @FLAG + 0", 3, 2 + 2 + 1)]
    [InlineData(
        "@LOOP SLJ LOOK | J LOOP | @LOOK + 0 | SA 8,FLAG | SZ FLAG | J *LOOK | @FLAG + 0",
        5,
        3 + 2 + 2 + 2 + 1
    )]
    [InlineData("@LOOP LX 1,(0) | IXC 1,STEP | JL $-1 | J LOOP | @STEP ICW 100,1", 202, 3 + (100 * 4) + 99 + 2 + 1)]
    public void A_loop_that_gets_nowhere_is_skipped_with_its_time_and_count(string source, int instructions, int cycles)
    {
        const long Turns = 10_000_000;
        var bare = new BareMachine(source);

        bare.Machine.Advance(Turns * cycles * 4);

        Assert.Equal(
            (Turns * cycles * 4, Turns * instructions, bare.At("LOOP")),
            (bare.Cpu.Now, bare.Cpu.Instructions, bare.Cpu.Counter)
        );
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

    private sealed class Impatient : IRunObserver
    {
        public void Attach(Simulation simulation) => simulation.Machine.Fast.Patience = (2000, 2000);
    }
}
