using static BossActors.Tests.Caller;

namespace BossActors.Tests;

/// <summary>How symbionts and the principal program share the processor and the tape synchronizers.</summary>
public sealed class SharingTests
{
    private const int BlockWrite = 1,
        BlockRead = 5,
        LoadPointTest = 15;

    [Theory, Manual("IV.A.4.b", "IV.A.6.a", "IV.C.3")]
    [InlineData("RT", "", "6 7 2 5")]
    [InlineData("RT", "2", "2 6 7 5")]
    [InlineData("RT", "2 5 7", "7 2 5 6")]
    [InlineData("WT", "", "5 2 6 7")]
    [InlineData("WT", "7", "7 5 2 6")]
    [InlineData("WT", "2 5", "5 2 6 7")]
    public async Task Waiting_requests_go_by_class_after_any_demands(string side, string demands, string order)
    {
        // Each user tests the unit with its own channel's number, while a fault on unit 9 holds up the synchronizer.
        var stuck = Tape(9, side == "RT" ? BlockRead : BlockWrite, "B1+8");
        var principal = new Caller()
            .Say("UP")
            .Do("J $")
            .Call($"{side}RQ", stuck)
            .Call($"{side}RQ", Tape(10, LoadPointTest))
            .Call($"{side}RQ", Tape(2, LoadPointTest));
        var bench = Demand(principal, 2, $"{side}QF")
            .On()
            .WithTape(9)
            .Set("attendant.enabled = off\nfaults = [{ kind = tape-fault, unit = 9, nth = 1 }]");
        var script = $"{Bench.Call("TEST")}expect UP\n";
        foreach (var (channel, release) in new[] { (5, "CDRL"), (6, "PCRL"), (7, "PRRL") })
        {
            var symbiont = new Caller($"ON{channel}", release).Call(
                $"{side}RQ",
                Tape(channel, LoadPointTest),
                channel: channel
            );
            Demand(symbiont, channel, $"*{side}SQF+{channel}").On(bench);
            script += symbiont.Load(channel);
        }

        var run = await bench.Run(
            $"{script}type G\nexpect 09 FAULT\ntype S7\ntype S5\ntype S6\nwait 1s\nready 9\nwait 1s"
        );

        Assert.Equal(
            $"10 {order}",
            string.Join(
                ' ',
                run.Functions.Where(done => (int)done.Function.Tape == LoadPointTest).Select(done => done.Function.Unit)
            )
        );

        Caller Demand(Caller user, int channel, string word) =>
            demands.Contains($"{channel}") ? user.Do($"PI | LAN 8,{word} | SA 8,{word} | AI") : user;
    }

    [Theory, Manual("IV.A.2.d", "IV.A.3.d", "IV.D.2", "IV.D.4")]
    [InlineData("PC", 6, 200)]
    [InlineData("PR", 7, 86)]
    public async Task A_symbiont_that_releases_when_deferred_finds_its_earliest_request_ready(
        string device,
        int channel,
        int cycle
    )
    {
        var symbiont = new Caller("SYM", $"{device}RL");
        for (var i = 1; i <= 3; i++)
            symbiont.Call($"{device}RQ", Item(device, i));
        symbiont.Do("SLJ WAIT").Call($"{device}VF", Item(device, 1)).Call($"{device}VF", Item(device, 2));

        var trail = symbiont.Trail(
            await symbiont
                .On(new Caller().On())
                .Run($"{new Caller().Script}{symbiont.Load(channel)}type S{channel}\nwait 2s")
        );

        Assert.Equal("accepted accepted deferred ready notready", trail.Lines());
        Assert.InRange(trail[3].Millisecond - trail[0].Millisecond, cycle - 1, cycle + 2);
    }

    [Fact, Manual("IV.A.1.d", "IV.C.2", "IV.D.4")]
    public async Task The_interrupted_programs_environment_is_kept_in_the_nine_words_and_given_back()
    {
        const string Set = "LA 15,FOUR | LX 1,(21) | LX 2,(22) | C 8,(99) | @LOOP J $";
        var principal = new Caller()
            .Say("UP")
            .Do($"{Set} | SA 15,KEPT+3 | SX 1,KEPT+4 | SX 2,KEPT+5 | JL $+2 | SZ KEPT")
            .Data("+ 11 | - 12 | + 13 | @FOUR + 14 | @KEPT RES 6");
        var symbiont = new Caller("SYM", "CDRL").Call("CDRQ").Do("SLJ WAIT").Call("CDRQ").Do("C 8,(0)");

        var run = await symbiont
            .On(principal.On())
            .Deck(["CARD"])
            .Run($"{Bench.Call("TEST")}expect UP\n{symbiont.Load(5)}type S5\nwait 2s\ntype G\nexpect DONE");

        Assert.Equal("notready ready", symbiont.Trail(run).Lines());
        Assert.Equal(
            [11, -12, 13, 14, 21, 22],
            run.Core.Read(run.Address("TEST", "KEPT"), 6).Select(word => word.Value)
        );
        Assert.Equal(
            [run.Address("TEST", "LOOP"), 4, 11, -12, 13, 14, 21, 22, run.Address("TEST", "BASE")],
            run.Core.Read(run.Address("SYM", "SAVE"), 9).Select(word => word.Value)
        );
    }

    [Theory, Manual("IV.A.4.d", "IV.A.5.d", "IV.D.4")]
    [InlineData("RT", BlockRead)]
    [InlineData("WT", BlockWrite)]
    public async Task A_tape_release_returns_at_every_interrupt_with_the_completed_function_in_AR4(
        string side,
        int function
    )
    {
        // The principal's function is held up by a fault, so the symbiont's waits behind it.
        var principal = new Caller().Say("UP").Do("J $").Call($"{side}RQ", Tape(9, function, "B1+8"));
        var symbiont = new Caller("SYM", "PRRL")
            .Call($"{side}RQ", Tape(4, LoadPointTest), channel: 7)
            .Do($"@AGAIN SLJ {side}RL | + SAVE | SLJ IOLX | + BASE")
            .Mark("back")
            .Do($"C 4,{Tape(4, LoadPointTest)} | JE $+2 | J AGAIN");
        var bench = symbiont
            .On(principal.On())
            .WithTape(9)
            .Set("attendant.enabled = off\nfaults = [{ kind = tape-fault, unit = 9, nth = 1 }]");

        var run = await bench.Run(
            $"{Bench.Call("TEST")}expect UP\n{symbiont.Load(7)}type G\nexpect 09 FAULT\ntype S7\nwait 1s\nready 9\nwait 1s"
        );

        var trail = symbiont.Trail(run);
        Assert.Equal("accepted back back", trail.Lines());
        Assert.Equal(
            [(9, function), (4, LoadPointTest)],
            trail[1..].Select(step => (step.Ar4.Field(24, 21), step.Ar4.Field(20, 17)))
        );
    }

    [Fact, Manual("IV.A.6.a")]
    public async Task A_double_reference_links_a_symbiont_whose_channel_the_operator_defines()
    {
        var source =
            $"$ SYM R\n$ DEF CHNO\n USE 3\nBASE SLJ *$+1\n + PRRL\n + SAVE\n + BASE\nENTRY LA 8,{Tape(4, LoadPointTest)}\n SLJ *RDREQ\n NOP\n J BASE\n"
            + "RDREQ +*RTSRQ\n RES -1\n +*CHNO\nSAVE RES 9\n END ENTRY";
        var requests = new Requests();

        await new Caller()
            .On()
            .Program("SYM", source)
            .Run($"{new Caller().Script}type RS KILL 0 CALL SYM 7\nexpect DEFINE CHNO\ntype RS 7\nwait 3s", requests);

        Assert.Equal((4, 7), requests.Single(request => request.Function.Field(20, 17) == LoadPointTest).Who);
    }

    [Theory, Manual("IV.D.4")]
    [InlineData("on", true)]
    [InlineData("off", false)]
    public async Task One_symbiont_interrupts_another_unless_the_scenario_forbids_it(string nest, bool interrupts)
    {
        var slow = new Caller("SLOW", "PRRL").Mark("begun").Delay(3000).Mark("ended");
        var quick = new Caller("QUICK", "CDRL").Call("CDRQ").Do("SLJ WAIT").Call("CDRQ");
        var bench = quick
            .On(slow.On(new Caller().On()))
            .Deck(["CARD"])
            .Set($"dispatch.symbionts-nest = {nest}\nreader.cards-per-minute = 100");

        var run = await bench.Run($"{new Caller().Script}{slow.Load(7)}{quick.Load(5)}type S5\ntype S7\nwait 5s");

        var card = quick.Trail(run)[1].Millisecond;
        Assert.True(card > slow.Trail(run)[0].Millisecond);
        Assert.Equal(interrupts, card < slow.Trail(run)[1].Millisecond);
    }

    [Fact, Manual("IV.B", "IV.C.1", "IV.C.4")]
    public async Task Interrupts_from_all_five_synchronizers_are_serviced_without_disturbing_a_register()
    {
        var program = new Caller()
            .Call("CDRQ")
            .Call("PCRQ", Item("PC", 1))
            .Call("PRRQ", Item("PR", 2))
            .Call("RTRQ", Tape(2, BlockRead, "B3"))
            .Call("WTRQ", Tape(3, BlockWrite, "B4+8"))
            .Do(
                "LA 15,FOUR | LX 1,(21) | LX 2,(22) | C 8,(5) | J $ | SA 15,KEPT+3 | SX 1,KEPT+4 | SX 2,KEPT+5 | JG $+2 | SZ KEPT"
            )
            .Call("CDRQ")
            .Call("PCVF", Item("PC", 1))
            .Call("PRVF", Item("PR", 2))
            .Call("RTVF", Tape(2, BlockRead, "B3"))
            .Call("WTVF", Tape(3, BlockWrite, "B4+8"))
            .Data("+ 11 | - 12 | + 13 | @FOUR + 14 | @KEPT RES 6");

        var run = await program
            .On()
            .WithTape(2)
            .Deck(["CARD"])
            .Run($"{Bench.Call("TEST")}wait 20s\ntype G\nexpect DONE");

        Assert.Equal("ready ready ready ready ready", program.Trail(run)[5..].Lines());
        Assert.Equal(
            [11, -12, 13, 14, 21, 22],
            run.Core.Read(run.Address("TEST", "KEPT"), 6).Select(word => word.Value)
        );
    }

    [Fact, Manual("IV.C.3")]
    public async Task A_symbiont_is_refused_a_synchronizer_that_the_principal_program_uses()
    {
        var program = new Caller().Call("CDRQ");

        var run = await program
            .On()
            .Run($"{program.Script}type RS KILL 0 CALL CARDTAPE 5\nexpect CARDTAPE REFUSED TEST HAS THE READER");

        Assert.Empty(run.Simulation.Boss.State.Symbionts);
    }

    private sealed class Requests : List<((int Channel, int User) Who, Word Function)>, IRunObserver
    {
        public void Attach(Simulation simulation) => simulation.Events.Requested += Requested;

        private void Requested(int channel, int user, Word specification) => Add(((channel, user), specification));
    }
}
