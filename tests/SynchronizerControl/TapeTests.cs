using static BossActors.Tests.Caller;

namespace BossActors.Tests;

public sealed class TapeTests
{
    private const int BlockWrite = 1,
        GatherWrite = 3,
        ScatterRead = 4,
        BlockRead = 5,
        BlockReadBackward = 7,
        Rewind = 8,
        LoadPointTest = 15;

    [Theory, Manual("IV.A.4.a", "IV.A.4.b", "IV.A.5.a", "IV.A.5.b", "IV.D.1", "IV.D.2")]
    [InlineData("RT")]
    [InlineData("WT")]
    public async Task Two_requests_are_accepted_the_third_is_deferred_and_a_fourth_waits_while_the_tape_runs_non_stop(
        string side
    )
    {
        var program = WithLists();
        for (var i = 1; i <= 4; i++)
            program.Call($"{side}RQ", Block(side, i));

        var (run, trail) = await program
            .Call($"{side}VF", Block(side, 1))
            .Call($"{side}VF", Block(side, 2))
            .Await($"{side}VF", Block(side, 4))
            .Run(Tape2());

        Assert.Equal("accepted accepted deferred deferred ready notready ready", trail.Lines());
        Assert.InRange(trail[3].Millisecond - trail[0].Millisecond, 14, 16);
        Assert.Equal([14_090, 6090, 6090, 6090], Times(run));
        Assert.Equal(
            side == "RT" ? [11, 21, 31, 41] : ["ITEM 1", "ITEM 2", "ITEM 3", "ITEM 4"],
            side == "RT" ? FirstWords(run, 4).Cast<object>() : Written(run)
        );
    }

    [Fact]
    public async Task What_is_gathered_can_be_scattered_and_read_backward()
    {
        var program = new Caller().Data("@OUT SCAT 1,B2+1 | SCAT 2,B1 | - 0 | @IN SCAT 1,B3+1 | SCAT 1,B3 | - 0");
        Once(program, "WT", Tape(2, GatherWrite, "OUT"));
        Once(program, "RT", Tape(2, BlockReadBackward, "B4+2"));
        Once(program, "RT", Tape(2, ScatterRead, "IN"));

        var (run, _) = await program.Run();

        Assert.Equal(" 2  ITEM 1  ", CharacterSet.Decode(run.Core.Read(run.Address("TEST", "B4"), 3)));
        Assert.Equal("ITEM 2      ", CharacterSet.Decode(run.Core.Read(run.Address("TEST", "B3"), 3)));
    }

    [Theory, Manual("IV.A.4.c", "IV.A.5.c", "IV.D.3")]
    [InlineData("RT", "tape-read-error, times = 1", null)]
    [InlineData("RT", "tape-read-error, times = 20", "02 READ ERROR")]
    [InlineData("WT", "tape-write-error, times = 3", null)]
    [InlineData("WT", "tape-write-error, times = 20", "02 WRITE ERROR")]
    [InlineData("RT", "tape-fault", "02 FAULT")]
    [InlineData("WT", "tape-fault", "02 FAULT")]
    [InlineData("RT", "tape-not-ready", "02 NOT READY")]
    [InlineData("RT", "tape-not-ready, lasts = 1s", null)]
    [InlineData("WT", "tape-no-ring", "02 NO RING")]
    public async Task A_function_is_tried_again_until_it_works_and_the_program_sees_no_error(
        string side,
        string fault,
        string message
    )
    {
        var program = WithLists()
            .Call($"{side}RQ", Block(side, 1))
            .Call($"{side}RQ", Block(side, 2))
            .Call($"{side}RQ", Block(side, 3))
            .Await($"{side}VF", Block(side, 3));

        var (run, trail) = await program.Run(Tape2($"{{ kind = {fault}, unit = 2, nth = 2 }}"));

        Assert.Equal("accepted accepted deferred ready", trail.Lines());
        Assert.Equal(
            side == "RT" ? [11, 21, 31] : ["ITEM 1", "ITEM 2", "ITEM 3"],
            side == "RT" ? FirstWords(run, 3).Cast<object>() : Written(run)
        );
        Assert.Equal(message is null ? [] : [message], About2(run));
        Assert.True(run.OnUnit(2).Count > 3);
    }

    [Theory, Manual("IV.A.4.c")]
    [InlineData("{ kind = tape-fault, unit = 2, nth = 1, times = 2 }", 2)]
    [InlineData("{ kind = tape-read-error, unit = 2, nth = 1 }, { kind = tape-fault, unit = 2, nth = 2 }", 1)]
    public async Task The_operator_hears_of_a_fault_that_strikes_during_recovery(string faults, int messages)
    {
        var (run, _) = await Once(WithLists(), "RT", Block("RT", 1)).Run(Tape2(faults));

        Assert.Equal(Enumerable.Repeat("02 FAULT", messages), About2(run));
        Assert.Equal([11], FirstWords(run, 1));
    }

    [Theory, Manual("IV.A.4.c")]
    [InlineData(0)]
    [InlineData(14)]
    public async Task A_type_in_gives_up_a_bad_block_and_leaves_the_tape_beyond_it(int milliseconds)
    {
        var program = Once(Once(WithLists(), "RT", Block("RT", 1)), "RT", Block("RT", 2));

        var run = await program
            .On(new Bench().WithTape(2, badBlock: 1))
            .Run(
                $"{Bench.Call("TEST")}expect 02 READ ERROR\nwait {milliseconds}ms\ntype RT\nexpect TEST STOPPED\ntype G\nexpect DONE within 10s"
            );

        Assert.Equal(("ITEM", 21), (CharacterSet.Decode(run.Word("TEST", "B1")), run.Word("TEST", "B2").Bits));
    }

    [Theory, Manual("IV.A.5.c")]
    [InlineData("mount 2 blank", 1)]
    [InlineData("type RT\nexpect TEST STOPPED\ntype G", 0)]
    public async Task A_write_without_a_ring_is_reissued_until_the_operator_corrects_or_ends_it(
        string action,
        int blocks
    )
    {
        var bench = Once(WithLists(), "WT", Block("WT", 1))
            .On()
            .Set("attendant.enabled = off\ntapes.2 { file = blank, ring = off }");

        var run = await bench.Run(
            $"{Bench.Call("TEST")}expect 02 NO RING\nwait 1s\n{action}\nexpect DONE within 10s\ntype RT\nexpect RT YY"
        );

        Assert.True(run.OnUnit(2).Count > 50);
        Assert.Equal(blocks, Written(run).Length);
    }

    [Theory, Manual("IV.A.5.b")]
    [InlineData("faults = [{ kind = tape-end, unit = 2, nth = 2 }]", "ready end end")]
    [InlineData("tape.feet = 1", "ready ready end")]
    public async Task A_good_write_at_the_end_of_the_tape_takes_the_end_of_tape_return(string setting, string lines)
    {
        // Three blocks of 1,500 words pass a foot of tape, at 3 thousandths of an inch a word and 0.6 inch a gap; two
        // do not.
        var program = new Caller().Data("@LONG SCAT 500,0 | SCAT 500,0 | SCAT 500,0 | - 0");
        for (var i = 0; i < 3; i++)
            Once(program, "WT", Tape(2, GatherWrite, "LONG"));

        var (run, trail) = await program.Run(new Bench().Set(setting));

        Assert.Equal(lines, trail.Where(step => step.Line != "accepted").Lines());
        Assert.Equal(3, Written(run).Length);
    }

    [Fact, Manual("IV.A.4.e")]
    public async Task RTSC_stores_the_address_counter_in_WTTT_and_slows_reading_to_start_stop_until_the_job_ends()
    {
        var program = Once(WithLists(), "RT", Block("RT", 1))
            .Do("LA 4,WTTT+2")
            .Mark("unset")
            .Do($"LA 8,{Block("RT", 2)} | SAN 8,RTSC")
            .Call("RTRQ", Block("RT", 2))
            .Call("RTRQ", Block("RT", 3))
            .Await("RTVF", Block("RT", 3))
            .Do("LA 4,WTTT+2")
            .Mark("set");
        var (run, trail) = await program.Run(Tape2());

        Assert.Equal((0, run.Address("TEST", "B3") + 3), (trail[2].Ar4.Bits, trail[^1].Ar4.Bits));
        Assert.Equal([14_090, 14_090, 14_090], Times(run));

        var setter = new Caller().Do("LAN 8,(1) | SA 8,RTSC").On();
        var next = new Caller("SECOND").Do("LA 4,RTSC").Mark("switch");
        var after = await next.On(setter)
            .Run(
                $"{Bench.Call("TEST")}expect DONE\ntype G\nexpect WHATS NEXT\ntype RS KILL 0 CALL SECOND 2\nexpect DONE"
            );
        Assert.Equal(Word.Zero, next.Trail(after)[0].Ar4);
    }

    [Fact, Manual("IV.A.4.f")]
    public async Task A_load_point_test_stores_indicators_only_when_the_tape_is_elsewhere_and_never_resets_them()
    {
        var program = WithLists();
        foreach (var before in new[] { Tape(2, Rewind), Block("RT", 1), Tape(2, Rewind) })
            Once(Once(program, "RT", before).Delay(50), "RT", Tape(2, LoadPointTest)).Do("LA 4,WTTT+2").Mark("entry");
        Once(program.Do("SZ WTTT+2"), "RT", Tape(2, LoadPointTest)).Do("LA 4,WTTT+2").Mark("entry");

        var (_, trail) = await program.Run(Tape2());

        Assert.Equal([0, 1024, 1024, 0], trail.Where(step => step.Line == "entry").Select(step => step.Ar4.Bits));
    }

    [Fact, Manual("IV.C.4")]
    public async Task A_read_without_its_interrupt_bit_seems_ready_before_its_block_has_come()
    {
        var (run, trail) = await Once(new Caller(), "RT", "(011200000+B1)").Do("LA 4,*(B1)").Mark("early").Run(Tape2());

        Assert.Equal(
            ("accepted ready early", "ITEM", 11),
            (trail.Lines(), CharacterSet.Decode(trail[2].Ar4), run.Word("TEST", "B1").Bits)
        );
    }

    private static Bench Tape2(string faults = "") =>
        new Bench().WithTape(2).Set($"faults = [{faults}]\nattendant.handling-time = 1s");

    private static Caller WithLists() =>
        new Caller().Data("@S1 SCAT 3,B1 | @S2 SCAT 3,B2 | @S3 SCAT 3,B3 | @S4 SCAT 3,B4");

    private static string Block(string side, int buffer) =>
        side == "RT" ? Tape(2, BlockRead, $"B{buffer}") : Tape(2, BlockWrite, $"S{buffer}");

    private static Caller Once(Caller program, string side, string function) =>
        program.Call($"{side}RQ", function).Await($"{side}VF", function);

    private static IEnumerable<int> FirstWords(BenchRun run, int buffers) =>
        Enumerable.Range(1, buffers).Select(i => run.Word("TEST", $"B{i}").Bits);

    private static IEnumerable<long> Times(BenchRun run) =>
        run.OnUnit(2)
            .Where(done => done.Interrupt.Moved)
            .Select(done => done.Interrupt.Time - done.Interrupt.Ticket.Time);

    private static IEnumerable<string> About2(BenchRun run) =>
        run.Messages.Where(line => line.StartsWith("02 ", StringComparison.Ordinal));

    private static string[] Written(BenchRun run) =>
        [
            .. TapeFile
                .Records("", TapeDrive.ReelOf(run.End.Device(new(2)), run.End.Chunks).Content.ToArray())
                .Select(block => CharacterSet.Decode(WordBytes.ToWords(block.Data.Span)).Trim()),
        ];
}
