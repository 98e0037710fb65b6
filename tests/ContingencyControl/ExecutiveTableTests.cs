using static BossActors.Tests.JobText;

namespace BossActors.Tests;

/// <summary>The words that the manual puts in the executive are in core, and mean what they say.</summary>
public sealed class ExecutiveTableTests
{
    private const int SavedAr8 = 0x1E0 + 4,
        Operations = 0x122,
        Bases = 0x33,
        Active = 0x42;

    private static readonly string Stopped = $"{Bench.Call("JOB")}expect IN USE\npress STOP\nexpect *\n";

    private static Bench Job() =>
        With("JOB", JobText.Job("", $"LA 8,(1000); BA 8,(234); {Stop}; SA 8,SEEN; {Stop}", "SEEN: + 0"));

    [Fact, Manual("V.E.7")]
    public async Task The_registers_of_a_stopped_program_are_in_core()
    {
        var run = await Job().Run(Stopped);

        Assert.Equal(1234, run.Core[SavedAr8].Bits);
    }

    [Fact, Manual("V.E.7")]
    public async Task A_saved_register_that_is_changed_is_what_the_program_gets_back()
    {
        var run = await Job().Run($"{Stopped}type LO {Observed.Octal5(SavedAr8)} 00000077\ntype G\ntype G\nwait 2s");

        Assert.Equal(63, run.Word("JOB", "SEEN").Bits);
    }

    [Fact, Manual("V.F")]
    public async Task The_operation_table_has_a_word_for_each_first_character()
    {
        var table = (await Job().Run(Stopped)).Core.Read(Operations, 15).ToDictionary(word => CharacterSet.At(word, 0));

        Assert.Equal("E", string.Concat(table.Where(entry => entry.Value.IsMinus).Select(entry => entry.Key)));
        Assert.True(table['L'].Bit(17) && table['L'].Bit(16), "a load takes an address and a word");
        Assert.True(table['J'].Bit(17) && !table['J'].Bit(16), "a jump takes an address alone");
        Assert.False(table['G'].Bit(17) || table['G'].Bit(16), "GO takes neither");
    }

    [Fact, Manual("V.F")]
    public async Task A_type_in_is_looked_up_in_the_operation_table()
    {
        var place =
            Operations
            + Array.FindIndex((await Job().Run(Stopped)).Core.Read(Operations, 15), word =>
                CharacterSet.At(word, 0) == 'O'
            );

        var run = await Job()
            .Run($"{Stopped}type LA {Observed.Octal5(place)} Q  O\ntype O 00044\ntype Q 00044\nwait 5s");

        Assert.Equal(["O 00044 XX", $"00044  000{Observed.Octal5(Observed.Floor)}"], run.Messages[^2..]);
    }

    [Fact, Manual("IV.C.4")]
    public async Task The_dispatchers_keep_their_bases_and_active_functions_in_core()
    {
        var bench = With("JOB", JobText.Job(Card("IN", 2, "INPUT"), Get(2))).Set("attendant.enabled = off");

        var run = await bench.Run($"{Bench.Call("JOB")}expect 02 NOT READY");

        // The reader's dispatcher, on channel 5, comes first. The one for reading tape, on 4, comes last and has 325
        // words.
        Assert.Equal((1024, Observed.Floor - 325), (run.Core[Bases + 5].Bits, run.Core[Bases + 4].Bits));
        var active = new FunctionSpecification(run.Core[Active + 4]);
        Assert.Equal((2, TapeFunction.BlockRead), (active.Unit, active.Tape));
        Assert.Equal(0, run.Core[Active + 3].Bits);
    }

    [Theory, Manual("III.B.2")]
    [InlineData(1)]
    [InlineData(3)]
    public async Task The_load_key_reads_the_first_block_again_after_an_error(int times)
    {
        var bench = Job().Set($"faults = [{{ kind = tape-read-error, unit = 0, nth = 1, times = {times} }}]");

        var run = await bench.Run("press CLEAR REWIND LOAD RUN\nwait 5s");

        Assert.Equal(["WHATS NEXT"], run.Messages);
    }
}
