using CsCheck;

namespace BossActors.Tests;

public sealed class AssemblerTests
{
    private const string InColumnOne = " is in column 1, where it is taken for a label; put a blank before it";

    [Fact]
    public void Any_word_disassembles_to_a_line_that_assembles_to_it() =>
        Gen.Int[0, (1 << 25) - 1]
            .Check(bits => Assert.Equal(bits, Words(Disassembler.Disassemble(new(bits))).Single()));

    [Fact]
    public void Any_instruction_comes_back_from_the_disassembler_as_it_was_written() =>
        Gen.Select(
                Seeded.Among([.. InstructionSet.Operations]),
                Gen.Int[1, 15],
                Gen.Int[0, 1023],
                Gen.Int[0, 15],
                Gen.Bool
            )
            .Where(sample => sample.Item1.FieldFor(sample.Item2) is not null)
            .Check(sample =>
            {
                var (operation, register, m, index, indirect) = sample;
                string[] address =
                    operation.Address == AddressUse.None
                        ? []
                        : [$"{(indirect ? "*" : "")}0{Convert.ToString(m, 8)}{(index == 0 ? "" : $",{index}")}"];
                var line =
                    $"{operation.Mnemonic} {string.Join(',', operation.NamesRegister ? address.Prepend($"{register}") : address)}".TrimEnd();

                Assert.Equal(line, Disassembler.Disassemble(new(Words(line).Single())));
            });

    [Theory]
    [InlineData("+ 12", "14")]
    [InlineData("- 012", "100000012")]
    [InlineData("+ -5", "100000005")]
    [InlineData("+ 2+3*4-10/3", "13")]
    [InlineData("+ 'ABCDE'", "24252627 30000000")]
    [InlineData("+ 'A . '''", "24002200 40000000")]
    [InlineData("+ :123456", "21263611")]
    [InlineData("+ $+1 . a comment", "101")]
    [InlineData("+ 01234,15", "74001234")]
    [InlineData("+ *01234", "100001234")]
    [InlineData("+ 24,19,0100,1", "7354100")]
    [InlineData("SCAT 3,0100", "300100")]
    [InlineData("ICW 0100,-2", "100100002")]
    [InlineData("la 8,*5,2", "110520005")]
    [InlineData("@N EQU M+1 | + N | @M EQU 6", "7")]
    [InlineData("+ 1 | RES 2 | + $", "1 103")]
    [InlineData("+ 1 | + 2 | RES -1 | + 3", "1 3")]
    [InlineData("+ 1 | @A ALIGN 8 | + A", "1 110")]
    [InlineData("@EOJ EQU 5 | + EOJ", "5")]
    [InlineData("ORIG 02000 | USE 3,4 | J $+1 | J $+1024", "14300001 20300001")]
    [InlineData("LA 8,(7) | LA 4,(7)", "520102 510102 7")]
    [InlineData("LA 3,('A')", "506102 24000000 0")]
    [InlineData("@BOTH EQU 3 | LA BOTH,(-5)", "506102 100000000 100000005")]
    [InlineData("LA 3,*(0200)", "100506101 200")]
    [InlineData("NOP 0 | NOP 5,1", "0 4000005")]
    public void Source_becomes_these_words(string source, string octal) =>
        Assert.Equal(octal, string.Join(' ', Words(source).Select(bits => Convert.ToString(bits, 8))));

    [Theory]
    [InlineData("NOP | LOAD 8,0", 2, "'LOAD' is not an operation")]
    [InlineData("@LA 8,0", 1, "LA is in column 1")]
    [InlineData("@START NOP | J STRAT", 2, "STRAT is not defined")]
    [InlineData("@A NOP | @A NOP", 2, "A is already defined on line 1")]
    [InlineData("@1A NOP", 1, "'1A' is not a label")]
    [InlineData("@A EQU B | @B EQU A", 1, "defined in terms of itself")]
    [InlineData("LA 8", 1, "LA takes registers")]
    [InlineData("BAH 7,0", 1, "BAH takes two registers")]
    [InlineData("LA 16,0", 1, "from 0 to 15, not 16")]
    [InlineData("J 02000", 1, "no index register covers")]
    [InlineData("J 02000,1", 1, "beyond the 10 bits")]
    [InlineData("J -1", 1, "negative")]
    [InlineData("+ 09", 1, "a leading zero means octal")]
    [InlineData("+ 0100000000", 1, "does not fit in 24 bits")]
    [InlineData("+ :1234567", 1, "one to six decimal digits")]
    [InlineData("+ 1/0", 1, "divides by zero")]
    [InlineData("+ 'AB", 1, "a quote is not closed")]
    [InlineData("+ 'A_'", 1, "no character '_'")]
    [InlineData("LA 8,(1", 1, "parentheses do not match")]
    [InlineData("LA 8,('ABCDE')", 1, "longer than the 4 characters")]
    [InlineData("+ 1 remark", 1, "a comment starts with a period")]
    [InlineData("RES 32767", 1, "outside the largest core")]
    [InlineData("ORIG 40 | NOP", 2, "within the executive")]
    [InlineData("END | NOP", 2, "nothing but comments may follow END")]
    [InlineData("@; a remark", 1, "';' does not start a comment: a comment starts with a period")]
    [InlineData("@* a remark", 1, "'*' does not start a comment")]
    [InlineData("@.remark", 1, "'.' does not start a comment")]
    [InlineData("J 5 // don't, ever", 1, "'//' does not start a comment")]
    [InlineData("NOP # a remark", 1, "'#' does not start a comment")]
    [InlineData("+ ‘TEXT’", 1, "‘ is not a quote here: text goes between straight apostrophes")]
    [InlineData("LA 8,(\"A;B\")", 1, "\" is not a quote here")]
    [InlineData("+ 'IT’S'", 1, "write the straight apostrophe")]
    [InlineData("J $–1", 1, "write the plain hyphen")]
    [InlineData("@GO: NOP", 1, "a label has no colon")]
    [InlineData("GO NOP", 1, "if it is a label, it must start in column 1")]
    [InlineData("@TEN 10", 1, "a data word starts with + or -")]
    [InlineData("@$NEXT SORT", 1, "a blank in column 2")]
    [InlineData("+ 0x1F", 1, "decimal, or octal with a leading zero")]
    [InlineData("PI 5", 1, "PI takes no operand")]
    public void An_error_gives_its_file_its_line_and_its_cause(string source, int line, string cause)
    {
        var first = Assert.Throws<InputException>(() => BareMachine.Assemble(source)).Message.Split('\n')[0];

        Assert.StartsWith($"test.utm:{line}: ", first);
        Assert.Contains(cause, first);
    }

    [Theory]
    [InlineData("NOP | @PI | NOP", 2, "test.utm:2: PI" + InColumnOne)]
    [InlineData("@J +5", 1, "test.utm:1: J" + InColumnOne)]
    [InlineData("+ 1,000", 1, "test.utm:1: 1,000 is taken for an address and an index register; a number has no comma")]
    [InlineData("@AT | J AT", 1, null)]
    [InlineData("@OR LA 8,(100,1)", 2, null)]
    public void What_is_probably_a_slip_assembles_as_it_stands_with_a_warning(string source, int words, string warning)
    {
        var program = BareMachine.Assemble(source);

        Assert.Equal(words, program.Size);
        Assert.Equal(warning, program.Warnings.SingleOrDefault());
    }

    [Theory]
    [InlineData("H", 0)]
    [InlineData("R", 1)]
    public void A_symbiont_that_may_be_moved_anywhere_is_warned_that_it_loses_its_alignment(string kind, int warnings)
    {
        var source = ProgramFile
            .StandardSymbionts()
            .Single(file => file.Name.Contains("pnch", StringComparison.OrdinalIgnoreCase))
            .Source;
        var text = System
            .Text.Encoding.UTF8.GetString(source)
            .Replace("$ SYM H", $"$ SYM {kind}", StringComparison.Ordinal);

        var program = ProgramFile.Assemble(
            "p.utm",
            System.Text.Encoding.UTF8.GetBytes(text),
            new Bench().Build("").Installation
        );

        Assert.Equal(
            warnings,
            program.Code.Warnings.Count(warning => warning.Contains("ALIGN is lost", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void An_address_that_the_processor_ignores_may_be_written_as_zero() =>
        Assert.Equal(Words("PI | AI | SS 1"), Words("PI 0 | AI 0,0 | SS 1,0"));

    [Fact]
    public void A_long_chain_of_equates_is_no_circle()
    {
        var chain = string.Join(" | ", Enumerable.Range(0, 20_000).Select(i => $"@E{i} EQU E{i + 1}+1"));

        Assert.Equal([20_007], Words($"{chain} | @E20000 EQU 7 | + E0"));
    }

    [Fact]
    public void Every_faulty_line_is_reported() =>
        Assert.Equal(
            ["1", "3"],
            Assert
                .Throws<InputException>(() => BareMachine.Assemble("J X | NOP | J Y"))
                .Message.Split('\n')
                .Select(error => error.Split(':')[1])
        );

    [Fact]
    public void Garbage_is_either_assembled_or_refused_with_its_line() =>
        Gen.Select(
                Seeded.Among(
                    "LA",
                    "J",
                    "+",
                    "-",
                    "RES",
                    "ORIG",
                    "USE",
                    "SEG",
                    "SCAT",
                    "ICW",
                    "ALIGN",
                    "END",
                    "@A EQU",
                    "SS"
                ),
                Gen.String[Gen.Char["018A$*+-/,()': ."], 0, 9]
            )
            .Check(sample =>
            {
                if (Record.Exception(() => BareMachine.Assemble($"{sample.Item1} {sample.Item2}")) is { } error)
                    Assert.StartsWith("test.utm:", Assert.IsType<InputException>(error).Message);
            });

    [Fact]
    public void A_relocated_program_is_the_program_assembled_at_its_new_place() =>
        Gen.Int[1, 20_000]
            .Check(
                distance =>
                {
                    const string Source =
                        "USE 3 | @A LA 8,(B,1) | SLJ EOJ | J *B | @B + A | + B-A | + *B | + 6,1,B | SCAT 2,B | ICW B+2,1 | + 0300000+A | + $";
                    var moved = BareMachine
                        .Assemble(Source, relocatable: true, origin: 2048)
                        .Segments[0]
                        .Words.Select(word =>
                            word.Relocated is { } field
                                ? new Reference(word.Address, field).AddTo(word.Value, distance)
                                : word.Value
                        );

                    Assert.Equal(
                        BareMachine
                            .Assemble(Source, origin: 2048 + distance)
                            .Segments[0]
                            .Words.Select(word => word.Value),
                        moved
                    );
                },
                samples: 50
            );

    [Theory]
    [InlineData("@A + A+A", "cannot be relocated")]
    [InlineData("@A + A*2", "cannot be relocated")]
    [InlineData("ORIG 04000", "cannot name its own address")]
    [InlineData("+ 5-FILE", "can only be added")]
    public void What_a_loader_could_not_correct_is_refused(string source, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() => BareMachine.Assemble(source, relocatable: true, undefined: "FILE"))
                .Message
        );

    [Fact]
    public void The_listing_has_each_line_with_its_address_and_words_then_the_literals_and_labels() =>
        Assert.Equal(
            [
                "line addr word source",
                "1 00100 +00520103 GO LA 8,(7) . SEVEN",
                "2 00101 +24252627 + 'ABCDE'",
                "00102 +30000000",
                "3 END",
                "00103 +00000007 (7)",
                "",
                "GO 00100",
                "",
                "4 words from 00100; starts at 00100",
            ],
            Listing
                .Of(BareMachine.Assemble("@GO LA 8,(7) . SEVEN | + 'ABCDE'"))
                .Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
        );

    [Theory, Manual("III.B.8", "III.B.9", "III.I.4", "IV.A", "IV.D.4", "V.B.1")]
    [InlineData("LA 3, ('NAME') | J LODX | J LOAD", 5)]
    [InlineData(
        "SLJ OPEN | + TAPES+2 | SLJ CLOSE | + TAPES+2 | SLJ SWAP | + TAPES+2 | SLJ EOJ | SLJ ERR | SLJ ERROR",
        9
    )]
    [InlineData("SLJ CDRQ | SLJ PCRQ | SLJ PCVF | SLJ PRRQ | SLJ PRVF | SLJ RTRQ | SLJ RTVF | SLJ WTRQ | SLJ WTVF", 9)]
    [InlineData("@SAVE SLJ *$+1 | + CDRL | + PCRL | + PRRL | + SAVE | SLJ RTRL | SLJ WTRL", 7)]
    [InlineData("LA 8, (01300000) | SAN 8, RTSC | SZ RTSC | LA 8,WTTT | SA 8,CDQF | LA 8,TAB2 | J *TCD", 8)]
    [InlineData("@CHNO EQU 5 | SLJ *RTSRQ+CHNO | SLJ *RTSVF+CHNO | SLJ *WTSRQ+CHNO | SLJ *WTSVF+CHNO", 4)]
    [InlineData("@RDREQ +*RTSRQ | RES -1 | @+*CHNO | SLJ *RDREQ | @CHNO EQU 5", 2)]
    [InlineData("SLJ IOLX | @+ 04000 | @IOLX EQU 0461", 2)]
    [InlineData("@LOC LA 1,(LOC,1) | LA 2,(077777777) | BA 2,(077777777) | @+037777 | J $-4 | J $", 8)]
    public void The_manuals_calling_sequences_assemble(string source, int words) =>
        Assert.Equal(words, Words(source).Length);

    private static int[] Words(string source) =>
        [.. BareMachine.Assemble(source).Segments[0].Words.Select(word => word.Value.Bits)];
}
