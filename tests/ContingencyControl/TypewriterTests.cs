namespace BossActors.Tests;

/// <summary>Type-outs, and type-ins on their way to a program.</summary>
public sealed class TypewriterTests
{
    private const string Overflow = "LA 1,(TEXT,1) | LA 2,(077777777) | BA 2,(077777777) | + 037777";

    [Fact, Manual("V.A", "V.B.1", "V.E.3", "V.E.5")]
    public async Task A_message_is_copied_and_typed_while_the_program_goes_on_and_a_second_must_wait()
    {
        var program = new Caller()
            .Delay(9000)
            .Do($"{Overflow} | J $+3")
            .Mark("accepted")
            .Do($"SZ TEXT | {Overflow} | J $+2 | J $+3")
            .Mark("busy")
            .Do($"{Overflow} | J $-4")
            .Mark("later")
            .Data("@TEXT + 'ONE MESSAGE~NOT THIS'");

        var (run, trail) = await program.Run();

        Assert.Equal("accepted busy later", trail.Lines());
        Assert.Equal(["ONE MESSAGE", "    MESSAGE", "TEST DONE"], run.Messages[^3..]);
        Assert.InRange(trail[1].Millisecond - trail[0].Millisecond, 0, 1);
        Assert.InRange(trail[2].Millisecond - trail[0].Millisecond, 1200, 1210);
    }

    [Fact, Manual("V.B.2", "V.E.7")]
    public async Task A_type_in_enters_the_subroutine_in_TAB2_with_interrupts_prevented_and_the_buffer_in_index_register_2()
    {
        var program = new Caller()
            .Say("UP")
            .Do(
                "LX 9,(99) | LA 15,FOUR | C 8,(11) | J $ | SA 15,KEPT+3 | SX 9,KEPT+4 | JE $+2 | SZ KEPT | JIP $+2 | J $+2 | SZ KEPT"
            )
            .Data(
                "+ 11 | + 12 | + 13 | @FOUR + 14 | @KEPT RES 5 | @GOT RES 4 | @HEAR + 0 | LX 9,(0) | LA 15,3,2 | JIP $+2 | J *HEAR | SA 15,GOT+3 | C 8,(0) | J *HEAR"
            )
            .Data("ORIG TAB2+3 | + 'Q'+HEAR");

        var run = await program
            .On()
            .Run($"{Up}type RQ HELLO THERE\ntype RQ AGAIN\nexpect RQ AGAIN YY\ntype G\nexpect DONE");

        Assert.Equal(" RQ HELLO THERE ", CharacterSet.Decode(run.Core.Read(run.Address("TEST", "GOT"), 4)));
        Assert.Equal([11, 12, 13, 14, 99], run.Core.Read(run.Address("TEST", "KEPT"), 5).Select(word => word.Value));
    }

    [Fact, Manual("V.B.2")]
    public async Task A_symbiont_takes_type_ins_through_TAB2_under_its_channel_number()
    {
        var symbiont = new Caller("SYM", "PRRL").Data(
            "@HEAR + 0 | SLJ IOLX | + BASE | LA 8,1,2 | SA 8,GOT | J *HEAR | @GOT + 0 | ORIG TAB2+7 | + '7'+HEAR"
        );

        var run = await symbiont
            .On(new Caller().On())
            .Run($"{new Caller().Script}{symbiont.Load(7)}type R7 SKIP\nwait 1s");

        Assert.Equal("SKIP", CharacterSet.Decode(run.Word("SYM", "GOT")));
    }

    [Fact, Manual("V.D.5.g", "V.E.6")]
    public async Task An_S_message_enters_the_symbiont_with_the_indicator_still_on()
    {
        // The symbiont runs its calls only if it finds the indicator on, so not when it is started.
        var symbiont = new Caller("SYM", "PRRL").Do("LA 4,1,2").Mark("heard");

        var run = await symbiont
            .On(new Caller().On())
            .Run($"{new Caller().Script}{symbiont.Load(7)}type S7 ONE\ntype S7 TWO\ntype S6 GO\nexpect S6 GO YY");

        Assert.Equal(["ONE ", "TWO "], symbiont.Trail(run).Select(step => CharacterSet.Decode(step.Ar4)));
    }

    [Fact, Manual("V.E.6")]
    public async Task The_indicator_stays_on_for_a_slow_symbiont_while_the_operator_types_the_next_message()
    {
        const string Slow =
            "$ SYM R\n USE 3\nBASE SLJ *$+1\n + PRRL\n + SAVE\n + BASE\nENTRY LX 1,(0)\nSPIN DM (:1)\n IXC 1,(30000*01000+1)\n JL SPIN\n"
            + " TC (KEYREL)\n SX 1,HEARD\n J BASE\nHEARD + 0\nSAVE RES 9\n END ENTRY";

        var run = await Idle()
            .Program("SYM", Slow)
            .Run($"{Up}{new Caller("SYM").Load(7)}wait 5s\ntype S7\ntype LO 20000 5\nwait 5s");

        Assert.Equal((30_000, 5), (run.Word("SYM", "HEARD").Bits, run.Core[8192].Bits));
    }

    [Theory, Manual("V.D.6", "V.F")]
    [InlineData("ZAP IT", "XX")]
    [InlineData("LZ 10000 1", "XX")]
    [InlineData("O 9", "XX")]
    [InlineData("LO 10000 777777777", "XX")]
    [InlineData("MO 10010 10000", "XX")]
    [InlineData("EI 00 12", "XX")]
    [InlineData("RQ ANYONE", "YY")]
    public async Task A_message_that_cannot_be_obeyed_is_typed_back_and_the_program_goes_on(
        string message,
        string verdict
    )
    {
        var run = await new Caller().Say("UP").Delay(6000).On().Run($"{Up}type {message}\nexpect DONE");

        Assert.Equal([$"{message} {verdict}", "TEST DONE"], run.Messages[^2..]);
    }

    [Fact, Manual("V.D.2", "V.E.1", "V.E.3")]
    public async Task Each_character_is_echoed_and_REQUEST_starts_the_message_again()
    {
        var run = await Idle()
            .Run(
                $"{Up}press REQUEST\nkeys LO 20000 7777\nwait 1s\npress REQUEST\nkeys LO 20001 5\nwait 1s\npress RELEASE\nwait 1s"
            );

        Assert.Equal(
            ["LO 20000 7777", "LO 20001 5"],
            run.Log.Where(line => line.ByOperator).Select(line => line.Text).TakeLast(2)
        );
        Assert.Equal((0, 5), (run.Core[8192].Bits, run.Core[8193].Bits));
        Assert.Equal(" LO 20001 5".PadRight(80), CharacterSet.Decode(run.Core.Read(ExecutiveMap.LineBuffer, 20)));
    }

    [Fact, Manual("V.E.1")]
    public async Task A_request_during_a_type_out_is_postponed_to_its_end()
    {
        const string Long = "A MESSAGE THAT TAKES FOUR SECONDS TO TYPE";

        var run = await new Caller().Say("UP").Say(Long).Do("J $").On().Run($"{Up}wait 1s\ntype ZAP\nexpect XX");

        Assert.Equal([Long, "", "ZAP", "ZAP XX"], run.Log[^4..].Select(line => line.Text));
    }

    [Fact, Manual("V.D.3")]
    public async Task No_program_can_type_while_the_keyboard_is_active()
    {
        var run = await new Caller()
            .Say("UP")
            .Delay(2000)
            .On()
            .Run($"{Up}press REQUEST\nkeys G\nwait 5s\npress RELEASE\nexpect DONE");

        Assert.Equal(["UP", "", "G", "TEST DONE"], run.Log[^4..].Select(line => line.Text));
        Assert.True(run.Log[^1].Time - run.Log[^4].Time > 5_000_000);
    }

    [Fact, Manual("V.D.4")]
    public async Task A_carriage_return_in_a_type_in_spoils_the_message_but_nothing_else()
    {
        var run = await Idle().Run($"{Up}type LO 20000~5\nexpect XX\ntype G\nexpect DONE");

        Assert.Equal(0, run.Core[8192].Bits);
    }

    [Fact, Manual("V.D.7")]
    public async Task RELEASE_alone_advances_the_paper_each_time()
    {
        var run = await Idle().Run($"{Up}press RELEASE RELEASE RELEASE\nwait 2s");

        Assert.EndsWith("UP\n\n\n\n", run.Text(Paper.Typewriter));
    }

    [Fact, Manual("V.E.2")]
    public async Task A_message_waits_while_interrupts_are_prevented()
    {
        var program = new Caller()
            .Say("UP")
            .Do("PI")
            .Delay(5000)
            .Do("LA 4,*(020000) | AI | LA 2,*(020000) | SA 6,SEEN+1")
            .Data("@SEEN RES 2");

        var run = await program.On().Run($"{Up}type LO 20000 5\nexpect DONE");

        Assert.Equal((0, 5), (run.Word("TEST", "SEEN").Bits, run.Word("TEST", "SEEN", 1).Bits));
    }

    [Fact, Manual("V.A", "V.E.2")]
    public async Task A_message_waits_while_a_symbiont_has_control_and_so_shows_the_principal_program()
    {
        var symbiont = new Caller("SYM", "PRRL").Delay(4000).Mark("ended");

        var run = await symbiont.On(Idle()).Run($"{Up}{symbiont.Load(7)}type S7\ntype C\nwait 6s");

        Assert.Equal(Convert.ToString(run.Address("TEST", "LOOP"), 8).PadLeft(5, '0'), run.Messages[^1]);
        Assert.InRange((run.Log[^1].Time / 1000) - symbiont.Trail(run)[0].Millisecond, 600, 610);
    }

    private static string Up => $"{Bench.Call("TEST")}expect UP\n";

    private static Bench Idle() => new Caller().Say("UP").Do("@LOOP J $").On();
}
