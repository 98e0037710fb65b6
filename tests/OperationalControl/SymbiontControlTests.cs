using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class SymbiontControlTests
{
    private const int Core = 32768;
    private static readonly string Begin = $"{Bench.Call("JOB")}expect IN USE\n";

    [Fact, Manual("III.H.1.a", "III.H.1.c")]
    public async Task A_symbiont_says_when_it_is_done_and_only_the_operator_restarts_or_ends_it()
    {
        var run = await Beside(Stop)
            .File("a.txt", "ONE\n")
            .File("b.txt", "TWO\n")
            .Set("tapes.7 = a.txt")
            .Run(
                $"""
                {Begin}type RS KILL 0 CALL TAPEPRNT 7
                expect DEFINE FILE
                type RS 7
                expect READY
                type S7 GO
                expect 07 TAPEPRNT DONE
                wait 1m
                mount 7 b.txt
                type S7 GO
                expect 07 TAPEPRNT DONE
                type RS KILL 7 CALL 0
                wait 3s
                type S7 GO
                expect S7 GO YY
                """
            );

        Assert.Equal(["ONE", "TWO"], run.Printed);
    }

    [Fact, Manual("III.H.1.b")]
    public async Task A_symbiont_can_be_tried_as_a_principal_program_whose_releases_come_straight_back()
    {
        var run = await With("job", Job("", $"SLJ *$+1; + PRRL; + AREA; + START; {Say("BACK")}", "AREA: RES 9"))
            .Run($"{Begin}expect EOJ");

        Assert.Equal(["BACK", "EOJ JOB"], run.Said());
    }

    [Fact, Manual("III.H.1.b")]
    public async Task With_no_principal_program_the_operator_can_change_a_released_symbiont()
    {
        var bench = Beside("NOP").Program("a", Sized("A", 100, "ORIG 30000"));
        var text = bench.Build("").Programs[^1].Code.Labels["TEXT"];

        var run = await bench.Run(
            $"{Begin}expect WHATS NEXT\n{Call("A", 8)}type GO\ntype LA {Observed.Octal5(text)} NOW-\ntype S8 X\nexpect OK"
        );

        Assert.Equal("NOW-OK", run.Said()[^1]);
    }

    [Fact, Manual("III.H.2.a", "III.H.2.b")]
    public async Task Relocatable_symbionts_pack_from_the_top_in_the_order_of_loading()
    {
        var run = await Three().Run($"{Begin}{Call("A", 8)}{Call("B", 9)}{Call("C", 10)}");

        Assert.Equal(
            [Place("A", Core - 100, 100), Place("B", Core - 300, 200), Place("C", Core - 600, 300)],
            run.Messages[^3..]
        );
    }

    [Fact, Manual("III.H.1.c", "III.H.2.b", "III.H.2.c")]
    public async Task Symbionts_move_up_into_the_space_of_those_killed_and_still_work()
    {
        var run = await Three()
            .Run(
                $"{Begin}{Call("A", 8)}{Call("B", 9)}{Call("C", 10)}type RS KILL 8,9 CALL A 9\nwait 5s\ntype S10 X\ntype S9 X\ntype S8 X\nexpect YY"
            );

        Assert.Equal([Place("A", Core - 400, 100), "ALL OK", "ALL OK", "S8 X YY"], run.Messages[^4..]);
        AssertAt(run, Core - 300, 300);
    }

    [Fact, Manual("III.H.2.a", "III.H.2.b", "III.H.2.c")]
    public async Task An_absolute_symbiont_pushes_the_others_down_and_a_new_principal_program_finds_them_up_again()
    {
        var bench = Three().Program("fixed", Sized("A", 100, "ORIG 32000")).Program("two", Job("", Stop));
        var script = $"{Begin}{Call("A", 8)}{Call("FIXED", 9)}{Call("B", 10)}type S8 X\ntype S9 X\nwait 5s\n";

        var down = await bench.Run(script);
        Assert.Equal(
            [Place("FIXED", 32000, 100), Place("B", 32000 - 300, 200), "ALL OK", "ALL OK"],
            down.Messages[^4..]
        );
        AssertAt(down, 32000 - 100, 100);

        var up = await bench.Run($"{script}type RS KILL 9 CALL TWO 2\nexpect IN USE\ntype S10 X\nexpect ALL OK");
        AssertAt(up, Core - 300, 200);
    }

    [Fact, Manual("III.H.2.c")]
    public async Task A_symbionts_entry_in_TAB2_follows_it_and_goes_when_it_is_killed()
    {
        var source = Symbiont("$ SYM R", "SZ HEAR", "HEAR: + $; SLJ IOLX; + BASE; J *HEAR; ORIG TAB2+8; + 'Q'+HEAR");

        var run = await Three()
            .Program("sym", source)
            .Run(
                $"{Begin}{Call("A", 8)}{Call("SYM", 9)}type S9 OPEN\ntype RS KILL 8 CALL 0\nwait 3s\ntype RQ ONE\ntype RQ TWO\ntype S9 OPEN\ntype RS KILL 9 CALL 0\nwait 3s\ntype RQ THREE\nwait 3s"
            );

        Assert.Equal(["RQ TWO YY", "RQ THREE YY"], run.Said());
    }

    [Fact, Manual("III.H.2.b", "III.F.3")]
    public async Task A_symbiont_of_kind_H_moves_only_by_multiples_of_0100()
    {
        var bench = Three().Program("h", Sized("H", 100));
        var script = $"{Begin}{Call("A", 8)}{Call("H", 9)}";

        Assert.Equal(Place("H", (Core - 200) / 64 * 64, 100), (await bench.Run(script)).Messages[^1]);
        AssertAt(
            await bench.Run($"{script}type RS KILL 8 CALL 0\nwait 3s\ntype S9 X\nexpect ALL OK"),
            (Core - 100) / 64 * 64,
            100
        );
    }

    [Theory, Manual("III.H.2.b")]
    [InlineData("type RS KILL 8 CALL C 9\nwait 5s\n", "C", 300)]
    [InlineData("type RS KILL 0 CALL A 9\nwait 5s\n", "A", 300)]
    [InlineData("", null, 0)]
    public async Task A_shortage_is_typed_and_GO_obeys_the_next_message_or_resumes_the_principal_program(
        string message,
        string loaded,
        int fromTop
    )
    {
        var bench = Three(Job(DumpCard, Stop, $"ORIG {8192 - 351}; + 0; ORIG START+400")).Set("core = 8192");
        var script = $"{Begin}{Call("B", 8)}{Call("C", 9)}{message}";
        Assert.Equal("C NEEDS 150 MORE CELLS", (await bench.Run(script)).Messages[^1]);

        var run = await bench.Run($"{script}type GO\nwait 5s\ntype GO\nexpect EOJ");

        Assert.Equal(
            [loaded is null ? "C NEEDS 150 MORE CELLS" : Place(loaded, 8192 - fromTop, run.Size(loaded)), "EOJ JOB"],
            run.Messages[^2..]
        );
    }

    [Fact, Manual("III.H.2.b")]
    public async Task After_a_shortage_at_the_end_of_a_job_GO_leaves_SUCO_as_the_principal_program()
    {
        var run = await Three(Job($"$ NEXT BIG\n{DumpCard}", Stop))
            .Program("big", Job("", "NOP", $"ORIG {Core - 61}; + 0; ORIG START+400"))
            .Run(
                $"{Begin}{Call("A", 8)}type GO\nexpect CELLS\ntype GO\ntype S8 X\nexpect OK\ntype RS KILL 8 CALL BIG 2\nexpect EOJ"
            );

        Assert.Equal(["EOJ JOB", "BIG NEEDS 40 MORE CELLS", "ALL OK", "EOJ BIG"], run.Said());
    }

    [Theory, Manual("III.H.1.c")]
    [InlineData("A 8", "EH")]
    [InlineData("JOB 9", "JOB REFUSED IS NOT A SYMBIONT")]
    [InlineData("NONE 9", "NONE NOT FOUND")]
    public async Task After_a_call_that_fails_GO_resumes_the_principal_program(string call, string answer)
    {
        var run = await Three()
            .Run(
                $"{Begin}{Call("A", 8)}type RS KILL 0 CALL {call}\nexpect WHATS NEXT\ntype GO\nwait 2s\ntype S8 X\ntype GO\nexpect EOJ"
            );

        Assert.Equal([answer, "WHATS NEXT", "ALL OK", "EOJ JOB"], run.Said());
    }

    [Fact, Manual("III.F.4", "III.H.3.a")]
    public async Task The_operator_defines_each_symbol_as_a_15_bit_address()
    {
        var source = Symbiont("$ SYM R\n$ DEF CHNO,TAPE", "NOP", "ONE: + CHNO; TWO: + TAPE+5; THREE: + CHNO");

        var run = await Beside(Stop)
            .Program("sym", source)
            .Run(
                $"{Begin}type RS KILL 0 CALL SYM 8\nexpect CHNO\ntype RS 32768\nexpect CHNO\ntype RS 077777\nexpect TAPE\ntype RS TAPE 12\nwait 3s"
            );

        Assert.Equal(["DEFINE CHNO", "EH", "DEFINE CHNO", "DEFINE TAPE"], run.Said());
        Assert.Equal([32767, 17, 32767], new[] { "ONE", "TWO", "THREE" }.Select(label => run.Word("SYM", label).Value));
    }

    [Theory, Manual("III.H.3.b")]
    [InlineData("LA 8,(-0); SA 8,MPRL+PRCH", "PUNCH")]
    [InlineData("NOP", "PRINTER")]
    public async Task A_symbiont_on_two_channels_comes_back_on_the_old_one_unless_it_stores_minus_zero_in_MPRL(
        string forget,
        string first
    )
    {
        var source =
            "$ SYM H\n"
            + Source(
                $"""
                USE 3; BASE: RES 32; IDLE: SLJ *$+1; + PRRL; + AREA; + BASE; ENTRY: TC (KEYREL); J WORK; LA 15,('PRINTER~'); J NOTE;
                WORK: RC (KEYREL); SZ FIRST; LA 8,(01300000+BASE); SLJ PRRQ; NOP; LA 8,(0700000+BASE); SLJ PCRQ; NOP; {forget};
                SLJ *$+1; + PCRL; + AREA; + BASE; LA 15,('PUNCH~');
                NOTE: SA 15,LAST+3; LA 8,FIRST; C 8,(0); JG IDLE; LA 15,LAST+3; SA 15,FIRST+3; J IDLE;
                AREA: RES 9; LAST: RES 4; FIRST: RES 4; END ENTRY
                """
            );
        var bench = Beside(Stop).Program("both", source);

        var run = await bench.Run($"{Begin}{Call("BOTH", 7)}type S7 X\nwait 3s");

        Assert.StartsWith($"{first}~", CharacterSet.Decode(run.Core.Read(run.Address("BOTH", "FIRST"), 4)));
    }

    [Theory, Manual("III.I.4.f")]
    [InlineData("OPEN")]
    [InlineData("CLOSE")]
    [InlineData("SWAP")]
    public async Task A_symbiont_that_calls_the_assignment_routine_is_stopped_and_can_be_killed(string routine)
    {
        var run = await Beside(Stop)
            .Program("sym", Symbiont("$ SYM R", $"SLJ {routine}; + TAPES+2"))
            .Run($"{Begin}{Call("SYM", 8)}type S8 X\nexpect ERR\ntype RS KILL 8 CALL 0\nwait 3s\ntype GO\nexpect EOJ");

        Assert.Matches("^ERR [0-7]{5} CALL FOR PRINCIPAL PROGRAMS ONLY,EOJ JOB$", string.Join(',', run.Said()));
    }

    private static string Call(string name, int channel) => $"type RS KILL 0 CALL {name} {channel}\nwait 7s\n";

    private static string Place(string name, int first, int size) =>
        $"{name} {Observed.Octal5(first)}-{Observed.Octal5(first + size - 1)}";

    private static Bench Beside(string statements) => With("job", Job(DumpCard, statements));

    private static Bench Three(string job = null) =>
        With("job", job ?? Job(DumpCard, Stop))
            .Program("a", Sized("R", 100))
            .Program("b", Sized("R", 200))
            .Program("c", Sized("R", 300));

    /// <summary>
    /// A symbiont of an exact size, which answers a message through a cell that holds an address. Its last word holds
    /// the address of its first.
    /// </summary>
    private static string Sized(string kind, int size, string origin = "") =>
        Symbiont(
            $"$ SYM {kind}",
            "LA 15,*POINTER; SLJ SAY",
            $"POINTER: + TEXT+3; TEXT: + 'ALL OK~'; RES 2; ORIG BASE+{size - 1}; + BASE; ORIG BASE+90",
            origin
        );

    private static void AssertAt(BenchRun run, int first, int size) =>
        Assert.Equal(first, run.Core[first + size - 1].Bits);
}
