using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class BootTests
{
    private const string OperatorMode = "press CLEAR REWIND LOAD RELEASE RUN\nwait 2s\n";

    [Theory, Manual("III.B.1", "III.B.2", "III.B.5", "III.E.4", "V.C.2")]
    [InlineData("REWIND CLEAR LOAD RUN")]
    [InlineData("CLEAR REWIND LOAD RUN")]
    public async Task Load_reads_one_block_and_run_brings_in_the_rest(string keys)
    {
        var loaded = await new Bench().Run($"press {keys[..^4]}\nwait 5s");
        Assert.Equal([TapeFunction.BlockRead], loaded.On(0));
        Assert.Empty(loaded.Messages);

        Assert.Equal(["WHATS NEXT"], (await new Bench().Run($"press {keys}\nwait 5s")).Messages);
    }

    [Theory, Manual("III.B.5", "III.D.1", "III.E.4", "V.C.1")]
    [InlineData("REWIND CLEAR LOAD STOP RUN", "RS KILL 0 CALL WILD 2")]
    [InlineData("CLEAR REWIND LOAD STOP RELEASE RUN", "RX WILD")]
    public async Task Stop_fills_core_with_a_jump_to_the_error_routine(string keys, string call)
    {
        var run = await With("wild", Job("", "J *FAR", "FAR: + 030000; MODEL: SLJ ERR"))
            .Run($"press {keys}\nwait 3s\ntype {call}\nexpect ERR 30000");

        var end = Observed.Floor + run.Size("WILD");
        Assert.All(run.Core.Words[end..], word => Assert.Equal(run.Word("WILD", "MODEL"), word));
    }

    [Fact, Manual("V.C.1", "V.C.2")]
    public async Task Booting_again_leaves_core_alone_and_makes_the_tape_assignments_canonical()
    {
        var bench = With(
                "job",
                Job(
                    Card("OLD", 2, "INPUT") + Card("", 3, "ALT", 2),
                    $"{Swap(2)}; {Say("SWAPPED")}; {Stop}",
                    "MARK: + 1234"
                )
            )
            .Reels("old", "AAAA", "BBBB");
        var script = $"{Bench.Call("JOB")}expect SWAPPED\n";
        Assert.Equal(3, (await bench.Run(script)).Entry(2).Unit);

        var run = await bench.Run($"{script}press REWIND CLEAR LOAD RUN\nexpect WHATS NEXT");

        Assert.Equal(1234, run.Word("JOB", "MARK").Value);
        Assert.All(Enumerable.Range(1, 15), file => Assert.Equal(new(file, 0), run.Entry(file)));
    }

    [Fact, Manual("III.B.7")]
    public async Task RX_loads_and_starts_a_routine_after_an_ordinary_boot()
    {
        var run = await With("upgo", Job("", Say("HERE")))
            .Run("press REWIND CLEAR LOAD RUN\npress REQUEST\nkeys RX UPGO\npress RELEASE\nexpect EOJ");

        Assert.Equal(["HERE", "EOJ UPGO"], run.Messages[^2..]);
    }

    [Fact, Manual("III.D.1")]
    public async Task Under_operator_control_there_is_no_SUCO_no_chaining_and_no_tape_assignment()
    {
        var run = await With("one", Job("$ NEXT TWO\n" + Card("OLD", 2, "INPUT"), Say("FIRST")))
            .Program("two", Job("", Say("SECOND")))
            .Run(
                $"{OperatorMode}type RX ONE\nexpect EOJ\nwait 5s\ntype RS KILL 0 CALL TAPEPRNT 7\nexpect YY\ntype RX TAPEPRNT\nexpect REFUSED\ntype RX TWO\nexpect EOJ"
            );

        Assert.Equal(
            ["FIRST", "EOJ ONE", "RS KILL 0 CALL TAPEPRNT 7 YY", "TAPEPRNT REFUSED IS A SYMBIONT", "SECOND", "EOJ TWO"],
            run.Messages
        );
    }

    [Theory, Manual("III.B.3", "III.C.1", "III.D.1")]
    [InlineData("THREE", 0, "EOJ THREE")]
    [InlineData("ONE", 1, "EOJ ONE")]
    [InlineData("TWO", 1, "EOJ TWO")]
    [InlineData("FOUR", 2, "FOUR NOT FOUND")]
    public async Task The_search_goes_forward_and_then_once_more_from_the_start(
        string name,
        int rewinds,
        string outcome
    )
    {
        var run = await With("one", Job())
            .Program("two", Job())
            .Program("three", Job())
            .Run($"{OperatorMode}type RX TWO\nexpect EOJ\ntype RX {name}\nwait 10s");

        Assert.Equal(["EOJ TWO", outcome], run.Messages);
        Assert.Equal(rewinds, run.Count(0, TapeFunction.Rewind));
    }

    [Fact, Manual("III.B.8")]
    public async Task LODX_loads_a_routine_and_goes_to_it()
    {
        var run = await With("one", Job("", $"LA 3,('LONGNAME'); J LODX; {Say("CAME BACK")}"))
            .Program("longname", Job(Source("ORIG 020000"), Say("LOADED")))
            .Run($"{Bench.Call("ONE")}expect WHATS NEXT");

        Assert.Equal(["LOADED", "EOJ ONE", "WHATS NEXT"], run.Said());
    }

    [Fact, Manual("III.B.4", "III.B.9", "III.C.5")]
    public async Task LOAD_brings_in_overlapping_segments_and_returns_with_the_index_registers_kept()
    {
        var statements = $"""
            LX 9,(4321); LX 1,(BACK); LA 3,('BETA'); J LOAD; BACK: LA 15,TEXT+3; SLJ SAY;
            LX 1,(BACK2); LA 3,('ALPHA'); J LOAD; BACK2: LA 15,TEXT+3; SLJ SAY; SX 9,KEPT; LA 3,('BETA'); J LODX
            """;
        const string Segments =
            "KEPT: + 0; SEG ALPHA,START; TEXT: + 'IN ALPHA~       '; SEG BETA,GO; ORIG TEXT; + 'IN BETA~        '; GO: LA 15,TEXT+3; SLJ SAY; SLJ EOJ";

        var run = await With("root", Job("", statements, Segments)).Run($"{Bench.Call("ROOT")}expect WHATS NEXT");

        Assert.Equal(["IN BETA", "IN ALPHA", "IN BETA", "EOJ ROOT", "WHATS NEXT"], run.Said());
        Assert.Equal(4321, run.Word("ROOT", "KEPT").Value);
    }

    [Theory, Manual("III.B.3")]
    [InlineData("ABSENT", "ABSENT NOT FOUND")]
    [InlineData("CARDTAPE", "CARDTAPE REFUSED IS A SYMBIONT")]
    public async Task A_program_that_loads_what_it_cannot_have_spins_until_another_is_called(
        string name,
        string message
    )
    {
        var run = await With("one", Job("", $"LX 1,(BACK); LA 3,('{name}'); J LOAD; BACK: NOP"))
            .Program("two", Job())
            .Run($"{Bench.Call("ONE")}expect {message}\ntype GO\nwait 3s\ntype RS KILL 0 CALL TWO 2\nexpect EOJ");

        Assert.Equal([message, "EOJ TWO"], run.Said());
    }

    [Theory, Manual("I", "II")]
    [InlineData("[reader, punch, printer]", 516 + 164 + 146)]
    [InlineData("[punch]", 164)]
    [InlineData("[]", 0)]
    public async Task An_executive_takes_the_words_of_the_dispatchers_that_it_has(string dispatchers, int words)
    {
        var run = await With("job", Job()).Set($"dispatchers = {dispatchers}").Run($"{Bench.Call("JOB")}expect EOJ");

        Assert.StartsWith($"JOB {Observed.Octal5(1024 + 230 + 325 + words)}-", run.Messages[1]);
    }

    [Fact, Manual("I")]
    public async Task A_program_that_calls_an_absent_dispatcher_is_refused()
    {
        var run = await With("job", Job("", "SLJ PRRQ"))
            .Set("dispatchers = [reader]")
            .Run($"{Bench.Call("JOB")}expect WHATS NEXT");

        Assert.Equal(["JOB REFUSED NO PRINTER DISPATCHER", "WHATS NEXT"], run.Said());
    }
}
