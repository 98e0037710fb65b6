namespace BossActors.Tests;

/// <summary>The control characters, the stop key, and the stops that errors cause.</summary>
public sealed class OperatorControlTests
{
    private const string Counting = "@LOOP IX 9,(1) | J LOOP";

    [Theory, Manual("V.D.5.b", "V.D.5.f", "V.F")]
    [InlineData('A', "-AB 1", "124250004")]
    [InlineData('A', " WXYZ", "71727374")]
    [InlineData('C', "-17 37 77777", "177777777")]
    [InlineData('C', " 03 01 12345", "14112345")]
    [InlineData('D', "-123456", "121263611")]
    [InlineData('F', " 01 33 26 0100", "7354100")]
    [InlineData('I', "-02 12 10 0005", "110520005")]
    [InlineData('O', " 01234567", "1234567")]
    public async Task A_word_is_loaded_and_displayed_in_each_format(char format, string shown, string octal)
    {
        var run = await Run("J $", $"type L{format} 20000 {shown}\ntype {format} 20000\nexpect 20000");

        Assert.Equal(Convert.ToInt32(octal, 8), run.Core[8192].Bits);
        Assert.Equal($"20000 {shown}", run.Messages[^1]);
    }

    [Fact, Manual("V.D.5.a", "V.D.5.d")]
    public async Task C_shows_the_counter_and_G_leaves_a_programs_own_stop_loop()
    {
        var run = await Run("@FIRST J $ | @SECOND J $", "type C\nwait 1s\ntype GO\ntype C\nwait 1s");

        Assert.Equal([At(run, "FIRST"), At(run, "SECOND")], run.Messages[^2..]);
    }

    [Fact, Manual("V.D.1", "V.D.5.d", "V.E.4")]
    public async Task The_stop_key_types_where_the_program_is_and_holds_it_there_until_G()
    {
        var run = await Run(
            Counting,
            $"press STOP\nexpect *\n{Store(0)}wait 1s\n{Store(1)}type C\nwait 1s\ntype G\n{Store(2)}wait 1s"
        );

        Assert.Contains(run.Messages[^2], new[] { $"* {At(run, "LOOP")}", $"* {At(run, "LOOP", 1)}" });
        Assert.Equal(run.Messages[^2][2..], run.Messages[^1]);
        Assert.Equal(run.Core[ExecutiveMap.PrintBuffer], run.Core[ExecutiveMap.PrintBuffer + 1]);
        Assert.NotEqual(run.Core[ExecutiveMap.PrintBuffer], run.Core[ExecutiveMap.PrintBuffer + 2]);

        // SX 9, into the print buffer, which is idle and needs no index register.
        static string Store(int word) => $"type EI 00 50 11 070{word}\n";
    }

    [Theory, Manual("V.D.5.c", "V.E.7", "V.F")]
    [InlineData("")]
    [InlineData("press STOP\nexpect *\n")]
    public async Task EI_carries_out_an_instruction_with_the_programs_registers(string stop)
    {
        var run = await Run("LA 8,(1234) | LX 5,(020000) | J $", $"{stop}type EI 05 10 10 0003\nwait 1s");

        Assert.Equal(1234, run.Core[8192 + 3].Bits);
    }

    [Fact, Manual("V.B.3", "V.D.5.c")]
    public async Task An_illegal_instruction_typed_to_a_stopped_program_is_reported_at_that_programs_address()
    {
        var run = await Run(
            "@LOOP J $",
            "press STOP\nexpect *\ntype EI 00 17 00 0000\nexpect CONTING\ntype G\ntype G\nexpect TEST DONE"
        );

        Assert.EndsWith($"CONTING. {At(run, "LOOP")} 00 00 00002", run.Messages[^2]);
    }

    [Theory, Manual("V.D.5.e")]
    [InlineData("")]
    [InlineData("press STOP\nexpect *\n")]
    public async Task J_sends_the_program_to_an_address(string stop)
    {
        // SLJ ERR, typed into core, reports its own address.
        var error = Convert.ToString(SupervisorNames.AddressOf(Routine.Error), 8);

        var run = await Run(Counting, $"type LI 20000 00 07 00 {error}\n{stop}type J  20000\nexpect ERR within 5s");

        Assert.Equal("ERR 20000", run.Messages[^1]);
    }

    [Fact, Manual("V.D.5.j")]
    public async Task T_starts_the_last_program_loaded_again_with_the_message_in_the_line_buffer()
    {
        var run = await Run("J $", "type T  FAST\nexpect RUNNING within 5s");

        Assert.Equal(["RUNNING", "RUNNING"], run.Messages[^2..]);
        Assert.Equal(" T  FAST", CharacterSet.Decode(run.Core.Read(ExecutiveMap.LineBuffer, 2)));
    }

    [Fact, Manual("V.D.5.j")]
    public async Task T_is_refused_when_the_last_program_loaded_is_a_symbiont()
    {
        var symbiont = new Caller("SYM", "PRRL");

        var run = await symbiont
            .On(Program("J $"))
            .Run($"{Bench.Call("TEST")}expect RUNNING\n{symbiont.Load(7)}type T\nexpect YY\ntype G\nexpect TEST DONE");

        Assert.Equal("T YY", run.Messages[^2]);
    }

    [Fact, Manual("V.D.5.i")]
    public async Task RX_loads_and_starts_a_program_from_the_system_tape()
    {
        var run = await new Caller("OTHER")
            .On(Program("J $"))
            .Run($"{Bench.Call("TEST")}expect RUNNING\ntype RX OTHER\nexpect OTHER DONE");

        Assert.Equal("OTHER", run.Simulation.Boss.State.Principal.Name);
    }

    [Theory, Manual("V.D.5.h")]
    [InlineData('O', "20000  24252627 -21263611")]
    [InlineData('A', "20000  ABCD -:C<6")]
    [InlineData('D', "20000  202264 -123456")]
    [InlineData('I', "20000  05 05 05 0627 -04 25 11 1611")]
    [InlineData('B', "20000  24252627  05 05 05 0627 -21263611 -04 25 11 1611")]
    public async Task Memory_is_printed_in_each_format(char format, string line)
    {
        var run = await Run(
            "J $",
            $"type LO 20000 24252627\ntype LO 20001 -21263611\ntype M{format} 20000 20001\nwait 2s"
        );

        Assert.Equal([line], run.Printed);
    }

    [Fact, Manual("V.D.5.h")]
    public async Task A_printer_error_ends_a_memory_print_and_another_can_be_asked_for()
    {
        var run = await Run(
            "J $",
            "fault printer-error\ntype MO 460 640\nexpect PRINT ABANDONED\ntype MO 470 477\nwait 2s"
        );

        Assert.Equal(["00470"], run.Printed.Select(line => line[..5]));
    }

    [Fact, Manual("V.D.5.h")]
    public async Task Lines_that_only_repeat_the_word_before_them_become_one_line_of_periods()
    {
        var run = await Run("J $", "type LO 20000 1\ntype LO 20047 2\ntype MO 20000 20077\nwait 2s");

        Assert.Equal(["20000", ".....", "20040", "20050", "....."], run.Printed.Select(line => line[..5]));
        Assert.Equal(".", string.Concat(run.Printed[1].Distinct()));
    }

    [Theory, Manual("V.D.5.d", "V.D.5.h")]
    [InlineData("press STOP\nexpect *\n", "type G\ntype G")]
    [InlineData("", "type G")]
    [InlineData("", "press STOP\nexpect *\ntype G\ntype G")]
    public async Task A_type_in_during_a_memory_print_waits_for_its_end(string before, string during)
    {
        var run = await Run("J $", $"{before}type MO 00460 01460\n{during}\nexpect TEST DONE within 30s");

        Assert.StartsWith("00460", run.Printed[0]);
        Assert.True(run.Printed.Length > 10);
        Assert.False(run.Simulation.Boss.Runner.IsBusy || run.Simulation.Boss.State.Holding);
    }

    [Fact, Manual("V.D.1", "V.D.5.d")]
    public async Task A_stopped_program_stays_stopped_while_a_symbiont_is_loaded_and_then_goes_on()
    {
        var run = await Run(
            "J $",
            "press STOP\nexpect *\ntype RS KILL 0 CALL TAPEPRNT 7\nexpect DEFINE FILE\ntype RS 2\nexpect READY\ntype G\ntype G\nexpect TEST DONE"
        );

        Assert.Equal(["07 TAPEPRNT READY", "TEST DONE"], run.Messages[^2..]);
    }

    [Theory, Manual("V.B.3", "V.E.5")]
    [InlineData("LA 8,(077777777) | BA 8,(1)", 1)]
    [InlineData("+ 017*040000", 2)]
    public async Task An_unplanned_overflow_or_an_illegal_operation_is_typed_out_and_stops_the_program(
        string source,
        int indicator
    )
    {
        var run = await Run($"{source} | @NEXT NOP", "expect CONTING\nwait 5s\ntype G\nexpect TEST DONE");

        Assert.Matches($@"^[0-7]{{5}} CONTING\. {At(run, "NEXT")} 00 00 0000{indicator}$", run.Messages[^2]);
        Assert.True(run.Log[^1].Time - run.Log.Find(line => line.Text.Contains("CONTING")).Time > 5_000_000);
    }

    [Fact, Manual("II.3", "V.B.3")]
    public async Task A_clock_power_failure_is_a_contingency_too()
    {
        var run = await Program("@LOOP J $")
            .Set("faults = [{ kind = clock-failure, at = 1m }]")
            .Run($"{Bench.Call("TEST")}expect CONTING");

        Assert.EndsWith($" CONTING. {At(run, "LOOP")} 00 00 00004", run.Messages[^1]);
        Assert.InRange(run.Log[^1].Time, 60_000_000, 64_000_000);
    }

    [Fact, Manual("V.B.3")]
    public async Task A_symbiont_that_has_stopped_on_an_error_can_be_killed_and_the_principal_program_goes_on()
    {
        var symbiont = new Caller("SYM", "PRRL").Do("+ 017*040000");

        var run = await symbiont
            .On(Program("J $"))
            .Run(
                $"{Bench.Call("TEST")}expect RUNNING\n{symbiont.Load(7)}type S7\nexpect CONTING\ntype RS KILL 7 CALL 0\nwait 5s\ntype G\nexpect TEST DONE"
            );

        Assert.Empty(run.Simulation.Boss.State.Symbionts);
    }

    internal static string At(BenchRun run, string label, int offset = 0) =>
        Convert.ToString(run.Address("TEST", label) + offset, 8).PadLeft(5, '0');

    internal static Bench Program(string source) => new Caller().Say("RUNNING").Do(source).On();

    private static Task<BenchRun> Run(string source, string script) =>
        Program(source).Run($"{Bench.Call("TEST")}expect RUNNING\n{script}");
}
