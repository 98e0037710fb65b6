using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class DiagnosticDumpTests
{
    private const string Print = """
        expect WHATS NEXT
        type RS KILL 0 CALL TAPEPRNT 7
        expect DEFINE FILE
        type RS 5
        expect WHATS NEXT
        type GO
        expect READY
        type S7 GO
        expect TAPEPRNT DONE
        """;

    private static readonly string Cards = DumpCard + Card("DIAG", 5, "DIAG");

    [Fact, Manual("II.5", "III.I.6.j")]
    public async Task Each_dump_adds_the_registers_and_core_to_a_tape_that_the_print_symbiont_lists()
    {
        var source =
            Cards
            + Source(
                """
                ORIG 010000; USE 3; GO: LA 15,VALUE; LX 15,VALUE; SLJ DUMP; SZ VALUE; SA 8,VALUE-1; SLJ DUMP; SLJ EOJ;
                ORIG 010010; + 1; - 2; + 3; VALUE: + 012345; RES 400; + 0777; END GO
                """
            );

        var run = await With("job", source).Run($"{Bench.Call("JOB")}{Print}");

        Assert.Equal(["JOB DUMPED ON 05", "JOB DUMPED ON 05", "EOJ JOB"], run.Said()[..3]);
        var lines = run.Printed.Select(TypedText.Normalize).ToArray();
        var second = Array.FindLastIndex(lines, line => line.StartsWith("DUMP OF", StringComparison.Ordinal));
        string[][] dumps = [lines[..second], lines[second..]];
        Assert.Equal(["DUMP OF JOB CALLED FROM 10002", "DUMP OF JOB CALLED FROM 10005"], dumps.Select(dump => dump[0]));
        Assert.All(dumps, dump => Assert.Equal("AR8-AR1 00000001 -00000002 00000003 00012345", dump[1]));
        Assert.Equal($"IR1-IR15 00000 00000 10000 {string.Concat(Enumerable.Repeat("00000 ", 11))}12345", dumps[0][2]);
        Assert.Matches("^10010 00000001 .* -00000002 .* 00000003 .* 00012345 ", dumps[0][5]);
        Assert.Matches("^10010 00000001 .* -00000002 .* 00000001 .* 00000000 ", dumps[1][5]);
        Assert.All(dumps, dump => Assert.StartsWith("10634 00000777", dump[^1]));
    }

    [Theory, Manual("II.5", "III.I.6.j")]
    [InlineData("type RS RERUN", 3)]
    [InlineData("press CLEAR REWIND LOAD RUN\nexpect WHATS NEXT\ntype RS RERUN 1 01", 2)]
    public async Task A_restarted_program_goes_on_dumping_on_the_same_tape(string restart, int dumps)
    {
        var run = await With("job", Job(Cards, $"SLJ DUMP; SLJ RERUN; SLJ DUMP; {Stop}"))
            .Run($"{Bench.Call("JOB")}expect RERUN POINT\nexpect DUMPED\n{restart}\nexpect DUMPED\ntype GO\n{Print}");

        Assert.Equal(dumps, run.Printed.Count(line => line.StartsWith("DUMP OF JOB", StringComparison.Ordinal)));
    }
}
