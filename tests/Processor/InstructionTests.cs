namespace BossActors.Tests;

/// <summary>What each instruction does, and how long it takes, by the description of the machine.</summary>
public sealed class InstructionTests
{
    private const string Data =
        " | @P + 0123 | @Q - 0456 | @R + 077001234 | @S + :123456 | @T + :999999 | @U + 'AB' | @V + 'CDEF'";

    [Theory]
    [InlineData("NOP", "+0 +0 +0 +0", 2)]
    [InlineData("+ 037777", "+0 +0 +0 +0", 2)]
    [InlineData("LA 8,Q", "-0456 +0 +0 +0", 2)]
    [InlineData("LA 3,Q", "+0 +0 +0123 -0456", 3)]
    [InlineData("LA 9,Q", "+0123 +0 +0 -0456", 3)]
    [InlineData("LA 15,S", "+0123 -0456 +077001234 +:123456", 5)]
    [InlineData("LAN 6,Q", "+0 -0123 +0456 +0", 3)]
    [InlineData("LAN 1,(0)", "+0 +0 +0 -0", 2)]
    [InlineData("LA 8,Q | LF 8,*(24,19,R)", "-077000456 +0 +0 +0", 4)]
    [InlineData("LA 8,P | BA 8,Q", "-0333 +0 +0 +0", 2)]
    [InlineData("LA 8,P | BS 8,Q", "+0601 +0 +0 +0", 2)]
    [InlineData("LA 8,Q | BS 8,Q", "+0 +0 +0 +0", 2)]
    [InlineData("LA 1,(077777777) | BA 3,(1)", "+0 +0 +1 +0", 3)]
    [InlineData("LA 8,P | BAH 10,(1)", "+0123 +0 +0124 +0", 2)]
    [InlineData("LA 4,P | BSH 5,(1)", "+0 +0123 +0 +0122", 2)]
    [InlineData("DA 8,S", "+:123456 +0 +0 +0", 2)]
    [InlineData("LA 1,T | DA 3,(:1)", "+0 +0 +:1 +:0", 3)]
    [InlineData("LA 8,S | DS 8,T", "-:876543 +0 +0 +0", 2)]
    [InlineData("LA 2,S | DAH 3,S", "+0 +0 +:123456 +:246912", 2)]
    [InlineData("LA 8,T | DSH 12,S", "+:999999 +:876543 +0 +0", 2)]
    [InlineData("LAN 8,S | DM T", "-:123456 -:123455 -:876544 +0", 20)]
    [InlineData("LA 8,(:1) | LA 4,(:7) | DD (:10)", "+:7 +:100000 +0 +0", 27)]
    [InlineData("LAN 8,S | DM (:0)", "-:123456 +:0 +:0 +0", 20)]
    [InlineData("LA 12,(-:6) | DD (:3)", "+:0 -:2 +0 +0", 27)]
    [InlineData("LA 12,(-:2) | DD (:3)", "-:2 +:0 +0 +0", 27)]
    [InlineData("LA 8,P | OR 8,Q", "-0577 +0 +0 +0", 2)]
    [InlineData("LAN 8,P | AND 8,Q", "-02 +0 +0 +0", 2)]
    [InlineData("LAN 8,S | DSR 8,2", "-:1234 +0 +0 +0", 4)]
    [InlineData("LA 3,T | DSL 3,4", "+0 +0 +:569999 +:990000", 4)]
    [InlineData("LA 3,V | ASR 3,3", "+0 +0 +'___A' +'B__C'", 4)]
    [InlineData("LA 3,V | ASL 3,5", "+0 +0 +'DEF_' +0", 4)]
    [InlineData("LA 8,P | BRR 8,1", "-051 +0 +0 +0", 4)]
    [InlineData("LA 8,Q | BRR 8,25", "-0456 +0 +0 +0", 4)]
    [InlineData("LAD 3,('123456789012')", "+0 +0 +:123456 +:789012", 9)]
    [InlineData("LAD 8,('  654321')", "+:654321 +0 +0 +0", 8)]
    [InlineData("LAE 3,('00000102')", "+0 +0 +0 +'_102'", 3)]
    [InlineData("LX 2,(1) | LA 8,P,2", "-0456 +0 +0 +0", 2)]
    [InlineData("LX 2,(077777) | LA 8,Q,2", "+0123 +0 +0 +0", 2)]
    [InlineData("LA 8,*(Q)", "-0456 +0 +0 +0", 3)]
    [InlineData("LX 15,(2) | LA 8,*(P,15)", "+077001234 +0 +0 +0", 3)]
    [InlineData("LA 8,*(9,4,Q)", "+0450 +0 +0 +0", 3)]
    [InlineData("LX 1,(1) | LA 8,*(3,1,Q,1)", "+4 +0 +0 +0", 3)]
    [InlineData("LA 3,*(6,7,R)", "+0 +0 +056 +077001200", 4)]
    public void An_instruction_leaves_this_in_the_arithmetic_registers(string source, string registers, int cycles)
    {
        var machine = new BareMachine(source + Data);

        Assert.Equal(cycles, machine.Step(source.Split('|').Length));
        Assert.Equal(registers.Split(' ').Select(Value), machine.Cpu.Ar);
        Assert.Equal(Contingency.None, machine.Cpu.Contingencies);
    }

    [Theory]
    [InlineData("LA 5,S | SA 5,Q", "+077001234 +:123456", 3)]
    [InlineData("LA 8,S | SAN 8,Q", "+0123 -:123456", 2)]
    [InlineData("SZ Q", "+0123 +0", 2)]
    [InlineData("LA 8,(077777777) | SA 8,*(6,4,Q)", "+0123 -0476", 3)]
    [InlineData("LX 9,R | SX 9,Q", "+0123 +01234", 3)]
    [InlineData("LX 1,(10) | IX 1,(-3) | SX 1,P", "+7 -0456", 3)]
    [InlineData("LX 1,(077777) | IX 1,(01002) | SX 1,P", "+1 -0456", 3)]
    [InlineData("LA 8,S | SAA 8,Q", "+'__12' +'3456'", 9)]
    public void An_instruction_leaves_this_in_core(string source, string words, int cycles)
    {
        var machine = new BareMachine(source + Data);

        Assert.Equal(cycles, machine.Step(source.Split('|').Length));
        Assert.Equal(words.Split(' ').Select(Value), [machine["P"], machine["Q"]]);
    }

    [Theory]
    [InlineData("LA 8,P | C 8,Q", "JG", 2)]
    [InlineData("LA 8,P | CM 8,Q", "JL", 2)]
    [InlineData("LA 8,(-0) | C 8,(0)", "JE", 2)]
    [InlineData("LA 3,Q | C 3,R", "JG", 3)]
    [InlineData("LA 8,(021) | CPA 8,P", "JE", 2)]
    [InlineData("LA 8,(025) | CPA 8,P", "JG", 2)]
    [InlineData("LA 8,(014) | CPZ 8,P", "JE", 2)]
    [InlineData("LA 8,(015) | CPZ 8,P", "JG", 2)]
    [InlineData("LX 1,(7) | IXC 1,(10*01000+2)", "JL", 4)]
    [InlineData("LX 1,(8) | IXC 1,(10*01000+2)", "JE", 4)]
    [InlineData("LX 1,(13) | IXC 1,(-10*01000+2)", "JG", 4)]
    public void A_comparison_makes_one_of_the_three_jumps_go(string source, string taken, int cycles)
    {
        foreach (var jump in new[] { "JL", "JE", "JG" })
        {
            var machine = new BareMachine($"{source} | {jump} 01000 | @NEXT NOP{Data}");

            Assert.Equal(cycles, machine.Step(2));
            Assert.Equal(jump == taken ? (1, 512) : (2, machine.At("NEXT")), (machine.Step(), machine.Cpu.Counter));
        }
    }

    [Theory]
    [InlineData("J 01000", true)]
    [InlineData("LA 8,Q | JP 4,01000", true)]
    [InlineData("LA 4,(-0) | JP 4,01000", false)]
    [InlineData("SS 8 | JS 8,01000", true)]
    [InlineData("SS 1 | JS 2,01000", false)]
    [InlineData("SS 3 | RS 3 | JS 3,01000", false)]
    [InlineData("PI | JIP 01000", true)]
    [InlineData("PI | AI | JIP 01000", false)]
    public void A_jump_takes_one_cycle_if_it_goes_and_two_if_not(string source, bool goes)
    {
        var machine = new BareMachine($"{source} | @NEXT NOP{Data}");

        Assert.Equal(
            goes ? (1, 512) : (2, machine.At("NEXT")),
            (machine.Step(source.Split('|').Length), machine.Cpu.Counter)
        );
    }

    [Fact]
    public void A_subroutine_is_entered_after_its_exit_line_and_returns_through_it()
    {
        var machine = new BareMachine("SLJ SUB | @BACK NOP | @SUB + 0 | J *SUB");

        Assert.Equal(
            (3, machine.At("SUB") + 1, machine.At("BACK")),
            (machine.Step(), machine.Cpu.Counter, machine["SUB"].Bits)
        );
        Assert.Equal((2, machine.At("BACK")), (machine.Step(), machine.Cpu.Counter));
    }

    [Fact]
    public void Indirect_addresses_chain_at_a_cycle_each_and_may_end_in_a_field_select()
    {
        var machine = new BareMachine("LA 8,*A | @A + *B | @B + *F | @F + 6,4,Q" + Data);

        Assert.Equal((5, Value("+050")), (machine.Step(), machine.Cpu.Ar[0]));
    }

    [Fact]
    public void A_halt_waits_for_RUN_and_then_jumps()
    {
        var machine = new BareMachine("WD P | HJ ON | LA 8,P | @ON RCK 1" + Data);

        Assert.Equal((2, Value("+0123")), (machine.Step(), machine.Cpu.Display));
        Assert.Equal(2, machine.Step());
        machine.Machine.Advance(5_000_000);
        Assert.Equal(2, machine.Cpu.Instructions);
        machine.Machine.Console.Press(PanelKey.Run);
        Assert.Equal((2, Word.Zero, new Word(5000)), (machine.Step(), machine.Cpu.Ar[0], machine.Cpu.Ar[3]));
    }

    [Theory]
    [InlineData(
        "00 NOP",
        "12 LA 1,0",
        "13 LAN 1,0",
        "14 LF 1,0",
        "10 SA 1,0",
        "11 SAN 1,0",
        "10 SZ 0",
        "24 BA 1,0",
        "25 BS 1,0",
        "26 BAH 3,0",
        "27 BSH 3,0"
    )]
    [InlineData(
        "20 DA 1,0",
        "21 DS 1,0",
        "22 DAH 3,0",
        "23 DSH 3,0",
        "30 DM 0",
        "31 DD 0",
        "15 OR 1,0",
        "16 AND 1,0",
        "40 DSR 1,0",
        "41 DSL 1,0"
    )]
    [InlineData(
        "42 ASR 1,0",
        "43 ASL 1,0",
        "44 BRR 1,0",
        "54 C 1,0",
        "55 CM 1,0",
        "57 CPA 1,0",
        "56 CPZ 1,0",
        "06 J 0",
        "07 SLJ 0",
        "60 JE 0",
        "60 JG 0"
    )]
    [InlineData(
        "60 JL 0",
        "60 JP 1,0",
        "60 JS 1,0",
        "60 JIP 0",
        "62 SS 1",
        "61 RS 1",
        "62 PI",
        "61 AI",
        "51 LX 1,0",
        "50 SX 1,0",
        "52 IX 1,0",
        "53 IXC 1,0"
    )]
    [InlineData(
        "72 LAD 1,0",
        "71 SAA 1,0",
        "73 LAE 1,0",
        "64 TC 0",
        "64 TPE 0",
        "64 TIO 3,0",
        "65 RC 0",
        "65 RPE 0",
        "65 RIO 3,0",
        "70 LC 3,0"
    )]
    [InlineData("04 SC 3,0", "05 ST 3,0", "01 RT 1", "02 WT 0", "66 AT", "03 WD 0", "76 RCK 1", "77 HJ 0")]
    public void Each_mnemonic_has_its_code_in_bits_20_to_15(params string[] rows) =>
        Assert.All(rows, row =>
            Assert.Equal(
                Convert.ToInt32(row[..2], 8),
                (BareMachine.Assemble(row[3..]).Segments[0].Words[0].Value.Bits >> 14) & 63
            )
        );

    /// <summary>
    /// A signed word: octal, decimal digits after a colon, or characters in quotes with _ for a blank.
    /// </summary>
    private static Word Value(string text) =>
        new(
            (text[0] == '-' ? 1 << 24 : 0)
                | text[1] switch
                {
                    ':' => text[2..].PadLeft(6, '0').Aggregate(0, (bits, digit) => (bits << 4) | (digit - '0' + 3)),
                    '\'' => text[2..^1]
                        .Replace('_', ' ')
                        .Aggregate(0, (bits, character) => (bits << 6) | Decks.Alphabet.IndexOf(character)),
                    _ => Convert.ToInt32(text[1..], 8),
                }
        );
}
