using static BossActors.Tests.JobText;
using static BossActors.Tests.SymbiontBench;

namespace BossActors.Tests;

/// <summary>What is refused changes nothing, and what is accepted lasts.</summary>
public sealed class RefusalTests
{
    private static readonly string Running = $"{Bench.Call("JOB")}expect IN USE\n";

    private static Bench Job() =>
        With("JOB", JobText.Job(DumpCard, $"{Stop}; LA 15,NOTE+3; SLJ SAY", "NOTE: + 'SAME'; + '~'; RES 2"));

    [Theory, Manual("III.H.1.c")]
    [InlineData("RS KILL 0 CALL NOSUCH 2")]
    [InlineData("RS KILL 2 CALL CARDTAPE 2")]
    [InlineData("RS KILL 2,7 CALL NOSUCH 7")]
    [InlineData("RS KILL 7 CALL JOB 7")]
    [InlineData("RS KILL 2 CALL TAPEPRNT 6")]
    [InlineData("RX NOSUCH")]
    [InlineData("RS RERUN 4")]
    public async Task A_message_that_is_refused_kills_nothing(string message)
    {
        var script =
            $"{Running}{TapePrint(2)}type {message}\nexpect WHATS NEXT\ntype GO\ntype S7 GO\nwait 9s\ntype G\nwait 9s";

        var run = await Job().WithLines(2, 3).Run(script);

        Assert.Equal(Decks.Numbered(3), run.Printed);
        Assert.Equal(["SAME", "EOJ JOB", "WHATS NEXT"], run.Said()[^3..]);
    }

    [Theory, Manual("III.H.3.a")]
    [InlineData("RS KILL 0 CALL NOSUCH 5")]
    [InlineData("RS KILL 6 CALL 0")]
    [InlineData("RS RERUN")]
    public async Task After_a_refusal_suco_asks_its_question_again(string message)
    {
        var ask = "type RS KILL 0 CALL TAPEPRNT 7\nexpect DEFINE FILE\n";

        var run = await Job()
            .WithLines(2, 3)
            .Run($"{Running}{ask}type {message}\nwait 9s\ntype RS 2\nwait 9s\ntype S7 GO\nwait 9s");

        Assert.Equal(2, run.Messages.Count(line => line == "DEFINE FILE"));
        Assert.Equal(Decks.Numbered(3), run.Printed);
    }

    [Fact, Manual("V.D.5.f")]
    public async Task A_word_loaded_after_a_refusal_lasts()
    {
        var note = Observed.Octal5((await Job().Run(Running)).Address("JOB", "NOTE"));

        var run = await Job()
            .Run(
                $"{Running}type RS KILL 0 CALL NOSUCH 7\nexpect WHATS NEXT\ntype LA {note} ANEW\ntype GO\ntype G\nwait 9s"
            );

        Assert.Contains("ANEW", run.Messages);
    }

    [Theory, Manual("V.D.6")]
    [InlineData("LO 04550 00000007")]
    [InlineData("O 04550")]
    [InlineData("MO 04540 04550")]
    [InlineData("EI 00 06 00 0031")]
    public async Task The_core_of_a_program_that_is_on_the_dump_tape_is_out_of_reach(string typeIn)
    {
        var run = await Job()
            .Run($"{Running}type RS KILL 0 CALL TAPEPRNT 7\nexpect DEFINE FILE\ntype {typeIn}\nwait 5s");

        Assert.Equal($"{typeIn} YY", run.Messages[^1]);
    }

    [Fact]
    public async Task The_default_script_fails_if_its_program_is_refused_and_says_what_to_do()
    {
        using var scratch = new Scratch();
        var scenario = scratch.Write("scenario.conf", "programs = [first.utm]\n");
        scratch.Write("first.utm", JobText.Job("$ NEXT ABSENT\n"));

        await scratch.Run(scenario).Fail(1, "ABSENT NOT FOUND", "among the scenario's programs");
    }

    [Fact]
    public async Task The_advice_after_no_dump_tape_names_the_card()
    {
        var bench = With("JOB", JobText.Job("", Stop));

        var run = await bench.Try($"{Running}type RS KILL 0 CALL CARDTAPE 5\nexpect DEFINE FILE");

        Assert.Contains("DUMP   01 DUMP", run.Simulation.Operator.Failure);
    }
}
