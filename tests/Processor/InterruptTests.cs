namespace BossActors.Tests;

/// <summary>
/// The three interrupts, and the instructions that work the channels and the console, with no supervisor in the way.
/// </summary>
public sealed class InterruptTests
{
    private const int ProcessorError = 16,
        Contingencies = 18,
        InputOutput = 20;
    private const string Handlers = " | ORIG 021 | J $ | ORIG 023 | J $ | ORIG 025 | J $";
    private const string PrintLine = "(01300000+01000)";

    [Theory]
    [InlineData("LA 8,(077777777) | BA 8,(1)", 1)]
    [InlineData("LAN 8,(:999999) | DS 8,(:1)", 1)]
    [InlineData("DD (:0)", 1)]
    [InlineData("LA 8,(:5) | DD (:5)", 1)]
    [InlineData("+ 017*040000", 2)]
    [InlineData("+ 075*040000", 2)]
    [InlineData("LA 8,*(*$+1)", 2)]
    public void Overflow_and_an_illegal_operation_store_the_counter_in_022(string source, int indicator)
    {
        var machine = new BareMachine($"{source} | @NEXT + *$ | + *$-1{Handlers}");

        machine.Machine.Advance(1000);

        Assert.Equal(
            (machine.At("NEXT"), Contingencies + 1, indicator),
            (machine.Machine.Core[Contingencies].Bits, machine.Cpu.Counter, (int)machine.Cpu.Contingencies)
        );
    }

    [Theory]
    [InlineData("LA 8,*(8192)", 65, 2)]
    [InlineData("SA 3,0", 65, 2)]
    [InlineData("LA 8,*(*8192)", 65, 2)]
    [InlineData("J *(8192)", 8192, 1)]
    public void An_access_outside_core_stores_the_counter_in_020(string source, int counter, int indicator)
    {
        var machine = new BareMachine(source + Handlers);

        machine.Machine.Advance(1000);

        Assert.Equal(
            (counter, ProcessorError + 1, indicator),
            (machine.Machine.Core[ProcessorError].Bits, machine.Cpu.Counter, machine.Cpu.ProcessorErrors)
        );
    }

    [Fact]
    public void A_processor_error_is_taken_first_then_a_contingency_then_input_and_output()
    {
        var machine = new BareMachine($"PI | LC 9,{PrintLine} | AI | @NEXT NOP{Handlers}");
        machine.Step(3);
        machine.Cpu.Raise(Contingency.Stop);
        machine.Cpu.RaiseProcessorError(Cpu.OperandAccess);

        machine.Machine.Advance(1000);

        Assert.Equal(
            [machine.At("NEXT"), ProcessorError + 1, Contingencies + 1],
            new[] { ProcessorError, Contingencies, InputOutput }.Select(cell => machine.Machine.Core[cell].Bits)
        );
    }

    [Fact]
    public void An_input_output_interrupt_waits_while_it_is_prevented()
    {
        var machine = new BareMachine(
            $"PI | LC 7,{PrintLine} | @WAIT TIO 7,(2) | J DONE | J WAIT | @DONE SC 7,AT | AI | @NEXT J $ | @AT + 0{Handlers}"
        );
        Assert.Equal(3, machine.Step(2));
        machine.Answer(5000);

        machine.Machine.Advance(4990);
        Assert.Equal(Word.Zero, machine["AT"]);
        machine.Machine.Advance(6000);

        Assert.Equal(
            (512 + 32, machine.At("NEXT"), InputOutput + 1),
            (machine["AT"].Bits, machine.Machine.Core[InputOutput].Bits, machine.Cpu.Counter)
        );
    }

    [Fact]
    public void A_function_without_its_interrupt_bit_ends_in_silence()
    {
        var machine = new BareMachine($"LC 7,(01200000+01000) | @IDLE J ${Handlers}");
        machine.Step();
        machine.Answer(5000);

        machine.Machine.Advance(10_000);

        Assert.Equal(machine.At("IDLE"), machine.Cpu.Counter);
    }

    [Fact]
    public void A_second_function_stands_by_and_starts_the_instant_that_the_first_ends()
    {
        var machine = new BareMachine($"PI | LC 7,{PrintLine} | LC 7,(01300000+01100) | TIO 7,(1) | @SET J $ | J $");
        machine.Step(4);
        Assert.Equal(machine.At("SET"), machine.Cpu.Counter);
        machine.Answer(5000);

        machine.Machine.Advance(5500);

        Assert.Equal(
            (5000, 576),
            (machine.Sent.Single().Ticket.Time, ((StartFunction)machine.Sent[0]).Function.Address)
        );
    }

    [Fact]
    public void A_gather_write_takes_the_stretches_of_its_list_in_order()
    {
        var machine = new BareMachine(
            "LC 3,(0700000+LIST) | ST 3,LAST | @LIST SCAT 1,B | @SECOND SCAT 2,A | - 0 | @A + 1 | + 2 | @B + 3 | @LAST + 0"
        );

        Assert.Equal(3, machine.Step(2));
        Assert.Equal([3, 1, 2], ((StartFunction)machine.Sent.Single()).Words.Select(word => word.Bits));
        Assert.Equal(machine["SECOND"], machine["LAST"]);
    }

    [Theory]
    [InlineData("TC (1)", 1)]
    [InlineData("TC (2)", 2)]
    [InlineData("RC (1) | TC (1)", 2)]
    [InlineData("RC (2) | TC (1)", 1)]
    [InlineData("TPE (040)", 1)]
    [InlineData("RPE (040) | TPE (040)", 2)]
    [InlineData("PI | LC 9,(0100000) | TIO 9,(020)", 1)]
    [InlineData("PI | LC 9,(0100000) | RIO 9,(020) | TIO 9,(020)", 2)]
    public void A_test_skips_a_line_unless_an_indicator_of_its_mask_is_set(string source, int lines)
    {
        var machine = new BareMachine(source);
        (machine.Cpu.Contingencies, machine.Cpu.ProcessorErrors) = (Contingency.Overflow, 32);
        var count = source.Split('|').Length;

        Assert.Equal((2, BareMachine.Origin + count - 1 + lines), (machine.Step(count), machine.Cpu.Counter));
    }

    [Fact]
    public void The_typewriter_interrupts_for_each_character_typed_out_or_in()
    {
        var machine = new BareMachine("WT ('Q') | J $ | ORIG 023 | RT 8 | AT | J *022");
        Assert.Equal(2, machine.Step());
        Assert.Equal("Q   ", CharacterSet.Decode(((StartFunction)machine.Sent[0]).Function));
        machine.Machine.Console.Strike('X');
        machine.Answer(2000);

        machine.Machine.Advance(3000);
        Assert.Equal((Contingency.Typewriter, Word.Zero), (machine.Cpu.Contingencies, machine.Cpu.Ar[0]));
        machine.Machine.Console.Strike('Y');
        machine.Machine.Advance(4000);

        Assert.Equal("Y   ", CharacterSet.Decode(machine.Cpu.Ar[0]));
    }
}
