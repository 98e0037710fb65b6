namespace BossActors.Tests;

public sealed class FullLoadTests
{
    private static readonly Lazy<Task<BenchRun>> Run = new(() => Bench.Example("full-load"));

    [Theory, Manual("II.2")]
    [InlineData("reader", 700)]
    [InlineData("punch", 300)]
    [InlineData("printer", 700)]
    public async Task Each_peripheral_holds_its_rated_speed_for_five_minutes(string device, int rated)
    {
        var moved = (await Run.Value)
            .Functions.Select(done => done.Interrupt)
            .Where(done => done.Ticket.Device.Name == device && done.Moved)
            .ToList();

        var minutes = (moved[^1].Time - moved[0].Ticket.Time) / 60e6;
        Assert.True(minutes >= 5);
        Assert.InRange(moved.Count / minutes, 0.98 * rated, 1.001 * rated);
        Assert.Equal(moved.Count / minutes, (await Run.Value).Summary.Devices[device].PerMinute, 0.01);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Both_tape_synchronizers_are_kept_busy(int channel)
    {
        var late = (await Run.Value)
            .Functions.Select(done => done.Interrupt)
            .Where(done => done.Ticket.Channel == channel && done.Time is > 60_000_000 and <= 360_000_000);

        Assert.InRange(late.Sum(done => done.Time - done.Ticket.Time) / 300e6, 0.85, 1.001);
    }

    [Fact, Manual("IV.F")]
    public async Task The_dispatchers_time_is_what_the_manuals_figures_add_up_to()
    {
        var run = await Run.Value;
        var calls = run.Summary.DispatcherCalls;
        long Calls(string prefix) =>
            calls.Where(call => call.Key.StartsWith(prefix, StringComparison.Ordinal)).Sum(call => call.Value);
        long Functions(int channel) => run.Functions.Count(done => done.Interrupt.Ticket.Channel == channel);

        // Interrupts are counted at the devices. For a tape interrupt that served a class below the first, the manual
        // gives only a range.
        var cards = run.Functions.Count(done => done.Interrupt.Indicators.HasFlag(Indicators.ImagePresent));
        var expected =
            (1020.0 * cards)
            + (600 * (Functions(5) - cards))
            + (488 * (Functions(6) + Functions(7)))
            + (216 * Calls("readerReady"))
            + (444 * Calls("readerNotReadyInactive"))
            + (168 * Calls("readerNotReadyActive"))
            + (188 * (Calls("punchDeferred") + Calls("printerDeferred")))
            + (232 * (Calls("punchAccepted") + Calls("printerAccepted")))
            + (176 * Calls("punchReady"))
            + (168 * Calls("punchNotReady"))
            + (160 * Calls("printerReady"))
            + (146 * Calls("printerNotReady"))
            + (788 * Calls("writeInterruptIdle"))
            + ((492 + 788) / 2 * (Functions(3) - Calls("writeInterruptIdle")))
            + (848 * Calls("readInterruptIdle"))
            + ((556 + 848) / 2 * (Functions(4) - Calls("readInterruptIdle")))
            + (180 * Calls("writeDeferred"))
            + (212 * Calls("writeAccepted"))
            + (384 * Calls("writeReady"))
            + (244 * Calls("writeNotReady"))
            + (192 * Calls("readDeferred"))
            + (224 * Calls("readAccepted"))
            + (348 * Calls("readReady"))
            + (200 * Calls("readNotReady"))
            + (216 * Calls("release"));

        Assert.InRange(
            run.Summary.Programs.Single(program => program.Name == "BOSS dispatchers").Seconds * 1e6 / expected,
            0.98,
            1.02
        );
    }

    [Fact]
    public async Task The_shares_of_the_processor_add_up_to_the_simulated_time()
    {
        var summary = (await Run.Value).Summary;

        Assert.Equal(summary.SimulatedSeconds, summary.Programs.Sum(program => program.Seconds), 1e-6);
        Assert.Equal(1, summary.Programs.Sum(program => program.ProcessorShare), 1e-9);
    }
}
