using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class OffLineUnitTests
{
    private const string Inquiry = "ANY UNITS OFF OR ON";
    private static readonly string Asked =
        $"{Bench.Boot}type LI TPSWICH\ntype RS KILL 0 CALL ONE 2\nexpect {Inquiry}\n";

    [Fact, Manual("III.I.2.j", "III.I.3", "III.I.7")]
    public async Task OFF_USE_exchanges_two_units_and_takes_the_first_off_line()
    {
        var run = await Jobs().Run($"{Asked}wait 20s\ntype RS 03 OFF USE 09\ntype GO\nexpect POST");

        Assert.Equal([Inquiry, "03 OFF-LINE", "POST A-01 ON 09"], run.Said());
        Assert.Contains("IN USE 00 09 FREE 01-02 04-08 10-15 OFF 03", run.Messages);
        Assert.Equal([new(9, 2, "protected"), new(3, 1)], new[] { 3, 9 }.Select(run.Entry));
        Assert.Empty(run.On(3));
    }

    [Theory, Manual("III.I.2.j", "III.I.3", "III.I.5.d")]
    [InlineData("RS 03 ON", "POST B-01 ON 03")]
    [InlineData("RS 03 OFF USE 12", "POST B-01 ON 12")]
    public async Task A_program_that_needs_an_off_line_entry_waits_until_it_has_a_unit(string answer, string post)
    {
        var run = await Jobs()
            .Run(
                $"{Asked}type RS 03 OFF USE 09\ntype GO\nexpect POST\ntype GO\nexpect OFF-LINE\ntype GO\nexpect OFF-LINE\ntype {answer}\ntype GO\nexpect POST"
            );

        Assert.Equal(post, run.Said()[^1]);
        Assert.Single(run.Messages, Inquiry);
    }

    [Fact, Manual("III.I.3")]
    public async Task ON_at_the_inquiry_puts_a_unit_back()
    {
        var run = await Jobs()
            .Run(
                $"{Asked}type RS 03 OFF USE 09\ntype GO\nexpect POST\ntype LI TPSWICH\ntype GO\nexpect {Inquiry}\ntype RS 03 ON\ntype GO\nexpect POST"
            );

        Assert.Equal(new(3, 2), run.Entry(9));
        Assert.DoesNotContain(
            "OFF",
            run.Messages.FindLast(line => line.StartsWith("IN USE", StringComparison.Ordinal))
        );
    }

    [Theory, Manual("III.I.2.i", "III.I.3")]
    [InlineData("RS 04 ON", "04 ON 04 ERRONEOUS REQUEST")]
    [InlineData("RS 03 OFF USE 00", "SYSTEM 00 ON 00 ERRONEOUS REQUEST")]
    [InlineData("RS 03 OFF USE 16", "EH")]
    public async Task A_unit_that_is_not_off_line_or_a_substitute_in_use_is_refused_and_one_GO_goes_on(
        string message,
        string answer
    )
    {
        var run = await Jobs().Run($"{Asked}type {message}\ntype GO\nexpect POST");

        Assert.Equal([Inquiry, answer, "POST A-01 ON 03"], run.Said());
    }

    private static Bench Jobs() =>
        With("one", Job("$ NEXT TWO\n" + Card("A", 3, "OUTPUT"), $"{Open(3)}; {Stop}; {Close(3)}"))
            .Program("two", Job(Card("B", 3, "OUTPUT"), $"{Open(3)}; {Stop}"));
}
