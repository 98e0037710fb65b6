namespace BossActors.Tests;

public sealed class ScheduleTests
{
    [Theory, InlineData("printer", 2), InlineData("reader", 3), InlineData("tape0", 9)]
    public async Task One_function_ends_so_much_later_and_those_before_it_as_they_did(string device, int number)
    {
        var plain = Ends(await Bench.Example("hello"));

        var run = await Bench.Example(
            "hello",
            $"schedule=[{{ device = {device}, function = {number}, later = 1234us }}]"
        );

        Assert.Equal([.. plain[..(number - 1)], plain[number - 1] + 1234], Ends(run)[..number]);
        Assert.Equal(3, run.Printed.Length);

        long[] Ends(BenchRun run) =>
            [
                .. run
                    .Functions.Where(done => done.Interrupt.Ticket.Device.Name == device)
                    .Select(done => done.Interrupt.Time),
            ];
    }

    [Fact]
    public async Task A_reader_whose_every_cycle_is_longer_loses_no_card()
    {
        var run = await Bench.Example(
            "list-deck",
            "reader.cards-per-minute=600",
            "schedule=[{ device = reader, later = 80% }]"
        );

        Assert.Equal(0, run.Summary.Devices["reader"].Errors);
        Assert.InRange(run.Summary.Devices["reader"].PerMinute, 333, 334);
    }

    [Fact]
    public async Task A_type_in_is_released_so_much_later()
    {
        var plain = await Bench.Example("hello");

        var run = await Bench.Example("hello", "schedule=[{ type-in = 1, later = 2s }]");

        Assert.Equal(Released(plain) + 2_000_000, Released(run));

        static long Released(BenchRun run) => run.Log.First(line => line.ByOperator).Time;
    }

    [Theory, MemberData(nameof(CheckpointTests.Examples), MemberType = typeof(CheckpointTests))]
    public async Task A_traced_run_with_no_actors_has_the_same_digest(string example)
    {
        string[] sets =
        [
            "schedule=[{ device = printer, later = 7% }, { device = tape0, function = 30, later = 3ms }]",
            "limit=25s",
        ];
        var run = await Bench.Example(example, sets);

        using var inline = new Simulation(null, run.Simulation.Scenario, null, [], null);
        inline.Events.Stepping += () => { };
        await inline.RunThrough();

        Assert.Equal(run.Digest, Digest.Format(inline.Machine.DigestNow));
    }

    [Theory]
    [InlineData("{ later = 1ms }", "exactly one of device and type-in")]
    [InlineData("{ device = printr, later = 1ms }", "did you mean 'printer'")]
    [InlineData("{ device = printer, function = 0, later = 1ms }", "a whole number from 1")]
    [InlineData("{ device = printer, later = 5 }", "is not a time")]
    [InlineData("{ device = printer, later = -5% }", "a share from 0%")]
    public void A_bad_line_is_refused(string line, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => TaskBench.Read($"schedule = [{line}]")).Message);
}
