using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class SucoTests
{
    private static readonly string Echo = Symbiont("$ SYM R", Say("ECHO HERE"));

    [Fact, Manual("III.E.1", "III.E.2", "III.E.4", "III.F.1")]
    public async Task NEXT_cards_chain_programs_and_without_one_SUCO_asks()
    {
        var run = await With("two", Job())
            .Program("one", Job("$ NEXT TWO"))
            .Program("three", Job())
            .Run($"{Bench.Call("ONE")}expect WHATS NEXT\nwait 30s\ntype RS KILL 0 CALL THREE 2\nexpect WHATS NEXT");

        string[] Ran(string name) =>
            [
                $"{name} {Observed.Octal5(Observed.Floor)}-{Observed.Octal5(Observed.Floor + run.Size(name) - 1)}",
                "IN USE 00 FREE 01-15",
                $"EOJ {name}",
            ];
        Assert.Equal(
            ["WHATS NEXT", .. Ran("ONE"), .. Ran("TWO"), "WHATS NEXT", .. Ran("THREE"), "WHATS NEXT"],
            run.Messages
        );
    }

    [Fact, Manual("III.A", "III.H.1.c")]
    public async Task The_operator_can_break_a_chain_by_calling_another_program()
    {
        var run = await With("one", Job("$ NEXT TWO", Stop))
            .Program("two", Job())
            .Program("three", Job())
            .Run($"{Bench.Call("ONE")}expect IN USE\ntype RS KILL 2 CALL THREE 2\nexpect WHATS NEXT");

        Assert.Equal(["EOJ THREE", "WHATS NEXT"], run.Said());
    }

    [Theory, Manual("III.E.4", "III.H.1.c")]
    [InlineData("RS CALL JOB 2", "EH")]
    [InlineData("RS KILL 0", "EH")]
    [InlineData("RS KILL CALL JOB 2", "EH")]
    [InlineData("RS KILL 0 CALL JOB", "EH")]
    [InlineData("RS KILL 0 CALL JOB 3", "EH")]
    [InlineData("RS KILL 0 CALL JOB 13", "EH")]
    [InlineData("RS KILL 6 CALL JOB 2", "EH")]
    [InlineData("RS", "EH")]
    [InlineData("GO", "EH")]
    [InlineData("RS KILL 0 CALL JOBS 2", "JOBS NOT FOUND")]
    [InlineData("RS KILL 0 CALL EXEC 2", "EXEC NOT FOUND")]
    [InlineData("RS KILL 0 CALL CARDTAPE 2", "CARDTAPE REFUSED IS A SYMBIONT")]
    public async Task After_an_invalid_type_in_SUCO_asks_again(string message, string answer)
    {
        var run = await With("job", Job())
            .Run($"{Bench.Boot}type {message}\nexpect WHATS NEXT\ntype RS KILL 0 CALL JOB 2\nexpect EOJ");

        Assert.Equal([answer, "WHATS NEXT", "EOJ JOB"], run.Said());
    }

    [Theory, Manual("III.E.3", "III.F.2")]
    [InlineData("", "7 0 0 0 0 7")]
    [InlineData("$ HOLD 10002,10003", "7 0 7 7 0 7")]
    public async Task Core_within_a_program_is_cleared_but_for_what_HOLD_keeps(string card, string left)
    {
        var run = await With(
                "one",
                Job("$ NEXT TWO", "NOP", "ORIG 10000; + 7; + 7; + 7; + 7; + 7; + 7; + 7; ORIG START+400")
            )
            .Program("two", $"{card}\n{Source("ORIG 10001; RES 4; GO: SLJ EOJ; END GO")}")
            .Run($"{Bench.Call("ONE")}expect EOJ TWO");

        Assert.Equal(
            left,
            string.Join(
                ' ',
                new[] { 10000, 10001, 10002, 10003, 10004, 10006 }.Select(address => run.Core[address].Value)
            )
        );
    }

    [Fact, Manual("III.E.5")]
    public async Task No_symbiont_can_be_called_before_a_program_with_a_DUMP_card()
    {
        var run = await With("job", Job("", Stop))
            .Program("echo", Echo)
            .Run(
                $"{Bench.Call("JOB")}expect IN USE\ntype RS KILL 0 CALL ECHO 8\nexpect WHATS NEXT\ntype GO\nwait 1s\ntype GO\nexpect EOJ"
            );

        Assert.Equal(["NO DUMP TAPE", "WHATS NEXT", "EOJ JOB"], run.Said());
    }

    [Theory, Manual("III.A", "III.E.5", "III.I.6.i")]
    [InlineData("")]
    [InlineData("type RS KILL 0 CALL ECHO 8\nwait 5s\ntype RS KILL 8 CALL 0\nwait 5s\n")]
    public async Task The_principal_program_goes_to_the_dump_tape_and_comes_back_whole(string earlier)
    {
        const string Registers = "LA 15,('ABCDEFGHIJKLMNOP'); LX 1,(111); LX 2,(222); LX 12,(1212); C 8,(0)";
        var job = Job(
            Card("DUMP", 9, "DUMP"),
            $"{Registers}; {Stop}; JG $+2; SLJ ERR; SA 15,KEPT+3; SX 1,KEPT+4; SX 2,KEPT+5; SX 12,KEPT+6",
            "KEPT: RES 7; MARK: + 'MARK'; ORIG START+400; RES 900; ORIG START+500"
        );
        var bench = With("job", job).Program("echo", Echo);
        var script = $"{Bench.Call("JOB")}expect IN USE\n{earlier}type RS KILL 0 CALL TAPEPRNT 7\nexpect DEFINE FILE\n";

        var during = await bench.Run(script);
        Assert.Equal(Word.Zero, during.Word("JOB", "MARK"));
        var onTape = TapeFile
            .Records("", during.Reels["tapes/unit09.tap"])
            .SelectMany(record => WordBytes.ToWords(record.Data.Span))
            .ToList();
        Assert.Single(onTape, word => CharacterSet.Decode(word) == "MARK");

        var run = await bench.Run($"{script}type RS 7\nexpect READY\ntype GO\nexpect EOJ JOB");
        var kept = run.Core.Read(run.Address("JOB", "KEPT"), 8);
        Assert.Equal("ABCDEFGHIJKLMNOPMARK", CharacterSet.Decode([.. kept[..4], kept[7]]));
        Assert.Equal([111, 222, 1212], kept[4..7].Select(word => word.Value));
    }

    [Fact, Manual("III.E.5")]
    public async Task A_stopped_program_is_still_stopped_after_a_symbiont_is_loaded_and_can_go_on()
    {
        var run = await With("job", Job(DumpCard, Stop))
            .Run(
                $"""
                {Bench.Call("JOB")}expect IN USE
                press STOP
                expect *
                type RS KILL 0 CALL TAPEPRNT 7
                expect DEFINE FILE
                type GO
                expect DEFINE FILE
                type RS 7
                expect READY
                type GO
                wait 3s
                type C
                wait 3s
                type GO
                expect EOJ
                """
            );

        var loop = Observed.Octal5(run.Address("JOB", "START") + 1);
        Assert.Equal(
            [$"* {loop}", "DEFINE FILE", "EH", "DEFINE FILE", "07 TAPEPRNT READY", loop, "EOJ JOB"],
            run.Said()
        );
    }

    [Fact, Manual("III.E.5")]
    public async Task Input_and_output_stop_while_a_symbiont_is_loaded()
    {
        var cards = Decks.Numbered(150);
        var run = await With("job", Job(DumpCard, Stop))
            .File("list.txt", string.Join('\n', cards))
            .Set("tapes.7 = list.txt")
            .Run(
                $"""
                {Bench.Call("JOB")}expect IN USE
                type RS KILL 0 CALL TAPEPRNT 7
                expect DEFINE FILE
                type RS 7
                expect READY
                type S7 GO
                type RS KILL 0 CALL CARDTAPE 5
                expect DEFINE FILE
                wait 30s
                type RS 2
                expect TAPEPRNT DONE
                """
            );

        var asked = run.Log.FindLast(line => line.Text == "DEFINE FILE").Time;
        var lines = run
            .Functions.Where(done => done.Interrupt.Ticket.Device == DeviceId.Printer)
            .Select(done => done.Interrupt.Time)
            .ToList();
        Assert.True(lines[0] < asked);
        Assert.DoesNotContain(lines, time => time > asked && time < asked + (30 * Duration.Second));
        Assert.Equal(cards, run.Printed);
    }

    [Fact, Manual("III.E.6")]
    public async Task GO_lets_symbionts_run_with_no_principal_program_and_another_GO_ends_that()
    {
        var run = await With("job", Job(DumpCard))
            .Program("echo", Echo)
            .Run(
                $"""
                {Bench.Call("JOB")}expect WHATS NEXT
                type RS KILL 0 CALL ECHO 8
                expect WHATS NEXT
                press REQUEST
                keys GO
                press RELEASE
                type S8 X
                expect ECHO HERE
                type RS KILL 0 CALL ECHO 9
                wait 5s
                type S9 X
                expect ECHO HERE
                type GO
                expect WHATS NEXT
                type RS KILL 0 CALL JOB 2
                expect EOJ
                """
            );

        Assert.Equal(
            ["EOJ JOB", "WHATS NEXT", "WHATS NEXT", "ECHO HERE", "ECHO HERE", "EOJ SUCO", "WHATS NEXT", "EOJ JOB"],
            run.Said()
        );
    }

    [Fact, Manual("III.H.1.c")]
    public async Task A_program_that_waits_for_ever_on_a_tape_can_be_killed()
    {
        var run = await With("job", Job(Card("LOST", 2, "INPUT"), Get(2)))
            .Program("two", Job())
            .Run($"{Bench.Call("JOB")}expect 02 NOT READY\ntype RS KILL 2 CALL TWO 2\nexpect EOJ");

        Assert.Equal(["MOUNT LOST-01 ON 02", "LOST-01 02 NOT CLOSED DISMOUNT", "EOJ TWO"], run.Said());
    }

    [Fact]
    public async Task A_snapshot_at_any_moment_of_SUCOs_work_restores_exactly()
    {
        var scenario = With(
                "one",
                Job(
                    $"$ NEXT TWO\n{DumpCard}{Card("NEW", 2, "OUTPUT")}{Card("NEW", null, "SAVE", 2)}",
                    $"{Open(2)}; {Put(2, "AAAA")}; SLJ RERUN; {Stop}; {Swap(2)}"
                )
            )
            .Program("two", Job(Card("NEW", null, "ASSIGN", 2, 3) + Card("NEW", 3, "INPUT"), Get(3)))
            .Program("echo", Echo)
            .Build(
                $"{Bench.Call("ONE")}expect RERUN POINT\npress STOP\ntype RS KILL 0 CALL ECHO 8\nwait 3s\ntype RS RERUN\nexpect FROM POINT\ntype GO\nexpect GOT AAAA"
            );
        var whole = await BenchRun.Of(scenario);
        Assert.Equal("", whole.Simulation.Operator.Failure);

        var (random, during) = (new Random(7), 0);
        var simulation = new Simulation(Bench.Actors, scenario, null);
        while (!simulation.IsOver)
        {
            await simulation.RunUntil(simulation.Now + random.Next(1, 120_000));
            if (simulation.IsOver || !simulation.Boss.Runner.IsBusy || simulation.Boss.Runner.Prompt is not null)
                continue;
            using var old = simulation;
            (simulation, during) = (new(Bench.Actors, scenario, await old.Save()), during + 1);
        }

        using var last = simulation;
        Assert.True(during > 30);
        Assert.Equal(whole.End.State, (await last.Save()).State);
    }
}
