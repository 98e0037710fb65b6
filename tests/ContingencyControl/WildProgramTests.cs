namespace BossActors.Tests;

/// <summary>
/// Whatever a program or the operator does, the simulator survives it, and booting again puts things right.
/// </summary>
public sealed class WildProgramTests
{
    private const string Reboot =
        "press CLEAR\nwait 5s\nready reader\npress REWIND LOAD RUN\nwait 20s\ntype RS KILL 0 CALL SANE 2\nexpect SANE DONE within 2m";

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 10)];

    [Theory, MemberData(nameof(Seeds))]
    public async Task Random_instructions_and_calls(int seed)
    {
        var random = new Random(seed);
        var entries = SupervisorNames.EntryPoints.Select(entry => entry.Name).Where(name => name != "EOJ").ToArray();
        var lines = Enumerable
            .Range(0, 60)
            .Select(_ =>
                random.Next(3) == 0
                    ? $"LA 8,({random.Next(1 << 24)}) | SLJ {entries[random.Next(entries.Length)]} | NOP | NOP | NOP"
                    : $"+ {(InstructionSet.Operations[random.Next(InstructionSet.Operations.Length)].Code << 14) | random.Next(1 << 14) | (random.Next(2) * (3 << 20))}"
            );
        var bench = Sane().Set("attendant.enabled = off");

        var run = await new Caller()
            .Do(string.Join(" | ", lines))
            .On(bench)
            .Run(
                $"{Bench.Call("TEST")}wait 10s\n{string.Concat(Enumerable.Repeat("press RELEASE RUN\nwait 1s\n", 3))}{Reboot}"
            );

        Assert.Equal("SANE DONE", run.Messages[^1]);
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task Random_type_ins_beside_working_symbionts(int seed)
    {
        var random = new Random(seed);
        Func<string>[] messages =
        [
            () => "press STOP",
            () => "press RELEASE",
            () => "type G",
            () => "type C",
            () => "type T",
            () => "type RT",
            () => "type S5 GO",
            () => "type S7 GO",
            () => "type J 00031",
            () => $"type EI 00 {random.Next(1, 6)}{random.Next(8)} {random.Next(8)} 070{random.Next(8)}",
            () => "type MO 00000 00200",
            () => "type RS KILL 5 CALL 0",
            () => "type RS KILL 0 CALL TAPEPRNT 7",
            () => "type RS 2",
            () => "type RX TEST",
            () => $"type {new string(random.GetItems("ACDEFGILMORST 017-".AsSpan(), 6)).Trim()}.",
            () => $"wait {random.Next(3000)}ms",
        ];
        var script = string.Join('\n', Enumerable.Range(0, 25).Select(_ => messages[random.Next(messages.Length)]()));

        var run = await new Caller()
            .On(Sane())
            .Deck(Decks.Numbered(200))
            .Run(
                $"{new Caller().Script}type RS KILL 0 CALL CARDTAPE 5\nexpect DEFINE\ntype RS 2\nexpect READY\ntype S5 GO\n{script}\n{Reboot}"
            );

        Assert.Equal("SANE DONE", run.Messages[^1]);
    }

    [Fact, Manual("V.C.2")]
    public async Task A_type_in_that_was_still_waiting_does_not_outlive_a_boot()
    {
        // The second message is being typed when CLEAR is pressed, so the typewriter interrupts before BOOT has begun.
        var program = new Caller()
            .Say("RUNNING")
            .Do("PI")
            .Delay(3000)
            .Say("A MESSAGE THAT TAKES A WHILE TO TYPE")
            .Do("J $");

        var run = await program.On(Sane()).Run($"{Bench.Call("TEST")}expect RUNNING\npress STOP\nwait 4s\n{Reboot}");

        Assert.DoesNotContain(run.Messages, line => line.StartsWith('*'));
    }

    private static Bench Sane() => new Caller("SANE").On().Set("limit = 10m");
}
