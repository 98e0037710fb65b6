using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class RerunTests
{
    private static readonly string Begin = $"{Bench.Call("JOB")}expect GOT CCCC\n";

    /// <summary>
    /// Reads and writes a block between rerun points, and checks that its registers and a count in core are as they
    /// should be.
    /// </summary>
    private static Bench Copier() =>
        With(
                "job",
                Job(
                    DumpCard + Card("OLD", 2, "INPUT") + Card("NEW", 3, "OUTPUT") + Card("WORK", 4, "SCRACH"),
                    $"""
                    {Open(3)}; {Get(2)}; {Put(3, "ONE")}; {Put(4, "ONE")};
                    LA 15,('AFTER ONE~'); LX 9,(99); SS 3; SLJ RERUN; SLJ SAY; JS 3,$+2; SLJ ERR; RS 3; SX 9,KEPT; LX 9,(0);
                    LA 8,COUNT; BA 8,(1); SA 8,COUNT; {Get(2)}; {Put(3, "TWO")}; {Put(4, "TWO")}; SLJ RERUN; {Get(
                        2
                    )}; {Put(3, "END")}; {Stop}; {Close(2)}; {Close(3)}
                    """,
                    "COUNT: + 0; KEPT: + 0"
                )
            )
            .Program("sym", Symbiont("$ SYM R\n" + Card("ITS", 4, "SCRACH"), "NOP"))
            .File("old.txt", string.Concat("ABC".Select(letter => new string(letter, 4) + new string('\n', 10))))
            .Set("reels.old = old.txt");

    [Theory, Manual("II.5", "III.I.6.i")]
    [InlineData("type RS RERUN 1")]
    [InlineData("press STOP\ntype RS RERUN 1")]
    [InlineData("type GO\nexpect WHATS NEXT\nwait 9s\ntype RS RERUN 1")]
    [InlineData("type RS KILL 0 CALL TAPEPRNT 7\nexpect DEFINE\ntype RS 7\nexpect READY\ntype RS RERUN 1")]
    [InlineData("press CLEAR REWIND LOAD STOP RUN\nexpect WHATS NEXT\ntype RS RERUN 1 01")]
    public async Task A_restart_has_the_programs_core_registers_and_tapes_as_they_were(string restart)
    {
        var run = await Copier().Run($"{Begin}{restart}\nexpect FROM POINT\nexpect GOT CCCC\ntype GO\nexpect EOJ");

        Assert.Equal(
            [
                "JOB RERUN FROM POINT 1",
                "AFTER ONE",
                "GOT BBBB",
                "RERUN POINT 2 ON 01",
                "GOT CCCC",
                "DISMOUNT 02",
                "DISMOUNT 03",
                "EOJ JOB",
            ],
            run.Said().SkipWhile(line => !line.Contains("FROM POINT"))
        );
        Assert.Equal((1, 99), (run.Word("JOB", "COUNT").Value, run.Word("JOB", "KEPT").Value));
        Assert.Equal(["ONE", "TWO", "END"], run.Items("NEW-01"));
        Assert.Equal(["ONE", "TWO"], run.Items("unit04"));
    }

    [Fact, Manual("II.5")]
    public async Task With_no_number_the_last_point_is_taken()
    {
        var run = await Copier().Run($"{Begin}type RS RERUN\nexpect GOT");

        Assert.Equal(["JOB RERUN FROM POINT 2", "GOT CCCC"], run.Said()[^2..]);
    }

    [Fact, Manual("II.5")]
    public async Task The_reels_of_one_run_restart_the_program_on_another_machine_with_the_dump_tape_on_any_unit()
    {
        var reels = (await Copier().Run(Begin)).Reels;

        var run = await Copier()
            .File("dump.tap", reels["tapes/unit01.tap"])
            .File("new.tap", reels["tapes/NEW-01.tap"])
            .File("work.tap", reels["tapes/unit04.tap"])
            .Set("tapes { 9 = dump.tap, 4 = work.tap }\nreels.new = [{ file = new.tap, ring = on }]")
            .Run($"{Bench.Boot}type RS RERUN 1 09\nexpect GOT CCCC");

        Assert.Equal(
            [
                "MOUNT OLD-01 ON 02",
                "MOUNT NEW-01 ON 03",
                "JOB RERUN FROM POINT 1",
                "AFTER ONE",
                "GOT BBBB",
                "RERUN POINT 2 ON 09",
                "GOT CCCC",
            ],
            run.Said()
        );
        Assert.Equal(["ONE", "TWO", "END"], run.Items("NEW-01"));
    }

    [Theory, Manual("II.5")]
    [InlineData("RS RERUN 3")]
    [InlineData("RS RERUN 0")]
    [InlineData("RS RERUN 3 01")]
    public async Task A_point_that_was_never_set_is_refused_and_the_others_are_kept(string message)
    {
        var run = await Copier()
            .Run($"{Begin}type {message}\nexpect NO SUCH RERUN POINT\nexpect WHATS NEXT\ntype RS RERUN 2\nexpect GOT");

        Assert.Equal(["JOB RERUN FROM POINT 2", "GOT CCCC"], run.Said()[^2..]);
    }

    [Theory, Manual("II.5")]
    [InlineData("RS RERUN 1", "NO SUCH RERUN POINT")]
    [InlineData("RS RERUN 1 00", "UNIT 00 NOT AVAILABLE")]
    public async Task A_program_goes_on_unharmed_after_a_restart_that_is_refused_outright(string message, string answer)
    {
        var run = await With("job", Job(DumpCard + Card("OLD", 2, "INPUT"), Get(2)))
            .Reels("old", "AAAA")
            .Set("attendant.handling-time = 10s")
            .Run($"{Bench.Call("JOB")}expect 02 NOT READY\ntype {message}\nexpect WHATS NEXT\ntype GO\nexpect GOT");

        Assert.Equal([answer, "WHATS NEXT", "GOT AAAA"], run.Said()[1..]);
    }

    [Fact, Manual("II.5")]
    public async Task A_restart_is_refused_while_a_symbiont_has_one_of_its_units()
    {
        var run = await Copier()
            .Run(
                $"""
                {Begin}type GO
                expect WHATS NEXT
                type RS KILL 0 CALL SYM 8
                expect WHATS NEXT
                type RS RERUN 1
                expect JOB REFUSED UNIT 04 NOT AVAILABLE
                type RS KILL 8 CALL 0
                wait 5s
                type RS RERUN
                expect GOT
                """
            );

        Assert.Equal(["JOB RERUN FROM POINT 2", "GOT CCCC"], run.Said()[^2..]);
    }

    [Fact, Manual("II.5")]
    public async Task A_restarted_program_still_takes_type_ins_and_goes_on_to_its_NEXT()
    {
        var job = Job(
            $"$ NEXT TWO\n{DumpCard}",
            "SLJ RERUN; WAIT: LA 8,HEAR; C 8,(0); JE WAIT",
            "HEAR: + 0; J *HEAR; ORIG TAB2+2; + 'P'+HEAR"
        );

        var run = await With("job", job)
            .Program("two", Job())
            .Run($"{Bench.Call("JOB")}expect POINT\ntype RS RERUN\nexpect FROM POINT\ntype RP X\nexpect WHATS NEXT");

        Assert.Equal(["EOJ JOB", "EOJ TWO", "WHATS NEXT"], run.Said()[^3..]);
    }

    [Theory, Manual("II.5")]
    [InlineData("RERUN", "NO DUMP TAPE")]
    [InlineData("DUMP", "NO DIAG TAPE")]
    public async Task Without_its_tape_a_call_says_so_and_the_program_goes_on(string call, string message)
    {
        var run = await With("job", Job("", $"SLJ {call}")).Run($"{Bench.Call("JOB")}expect EOJ");

        Assert.Equal([message, "EOJ JOB"], run.Said());
    }

    [Fact, Manual("II.5")]
    public async Task A_symbiont_cannot_set_a_rerun_point()
    {
        var run = await With("job", Job(DumpCard, Stop))
            .Program("sym", Symbiont("$ SYM R", "SLJ RERUN"))
            .Run($"{Bench.Call("JOB")}expect IN USE\ntype RS KILL 0 CALL SYM 8\nwait 5s\ntype S8 X\nexpect ERR");

        Assert.EndsWith("CALL FOR PRINCIPAL PROGRAMS ONLY", run.Said()[^1]);
    }
}
