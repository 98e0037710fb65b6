using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class CarelessOperatorTests
{
    private static readonly string[] Moves =
    [
        "type GO",
        "type GO",
        "type GO",
        "press STOP",
        "type RS 4",
        "type RS",
        "type LI TPSWICH",
        "type RX ONE",
        "type RX NONE",
        "type S8 X",
        "type MO 04545 04600",
        "type RS KILL 0 CALL ONE 2",
        "type RS KILL 2 CALL TWO 2",
        "type RS KILL 0 CALL BIG 2",
        "type RS KILL 2 CALL 0",
        "type RS KILL 0 CALL NONE 9",
        "type RS KILL 0 CALL SYM 8",
        "type RS KILL 8 CALL SYM 8",
        "type RS KILL 8 CALL 0",
        "type RS KILL 0 CALL TAPEPRNT 7",
        "type RS KILL 7 CALL 0",
        "type RS 03 OFF USE 09",
        "type RS 03 ON",
        "type RS RERUN",
        "type RS RERUN 1",
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory, MemberData(nameof(Seeds))]
    public async Task Whatever_is_typed_to_SUCO_and_whenever_the_operator_can_still_run_a_job(int seed)
    {
        var random = new Random(seed);
        var moves = string.Concat(
            random.GetItems(Moves, 20).Select(move => $"{move}\nwait {random.Next(1, 3000)}ms\n")
        );
        var bench = With(
                "one",
                Job($"$ NEXT TWO\n{DumpCard}{Card("A", 3, "OUTPUT")}{Card("A", null, "SAVE", 3)}", $"SLJ RERUN; {Stop}")
            )
            .Program("two", Job(Card("B", null, "ASSIGN", 3, 2) + Card("C", 4, "SCRACH"), Stop))
            .Program("big", Job("", Stop, "ORIG 32767; + 0; ORIG START+400"))
            .Program("sym", Symbiont("$ SYM R\n" + Card("ITS", 4, "OUTPUT"), "NOP"))
            .Program("last", Job("", Say("LAST RAN")));

        // GO ends a stop or a wait, and after a shortage it obeys the call.
        const string Insist = "type RS KILL 2 CALL LAST 2\nwait 5s\ntype GO\nwait 5s\ntype GO\nwait 5s\n";
        var run = await bench.Run($"{Bench.Call("ONE")}{moves}{Insist}{Insist}wait 30s");

        Assert.Contains("LAST RAN", run.Messages);
    }
}
