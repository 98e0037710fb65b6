namespace BossActors.Tests;

/// <summary>What a device gets that is added as <c>docs/devices.md</c> says.</summary>
public sealed class AddedDeviceTests
{
    [Fact]
    public async Task It_has_a_row_in_the_terminal_s_table_though_it_has_no_rated_speed()
    {
        using var scratch = new Scratch();
        await scratch.Run(Repository.Example("tasks")).Succeed();
        var summary = scratch.Summary();
        summary.Devices.Add("teleprinter", new(Count: 3, PerMinute: 46.2, null, BusyShare: 0.1, Errors: 1, null));
        using var shown = new StringWriter();

        new RunDisplay(new(shown, shown, interactive: false), quiet: false).ShowSummary(summary, "out");

        Assert.Matches(@"\nteleprinter +3 +1 +46\.2 +- +-\s+tape blocks", $"{shown}");
        Assert.DoesNotMatch(@"\n(typewriter|arrivals|tape0) ", $"{shown}");
    }

    [Fact]
    public void What_it_remembers_is_saved_and_restored()
    {
        var settings = Scenario.Read(Examples.Source("hello")).Devices;
        var first = new Counter(settings, new());
        first.Count();
        first.Count();

        var restored = new Counter(settings, first.Save(new()));

        Assert.Equal(3, restored.Count());
    }

    private sealed class Counter(DeviceSettings settings, DeviceState saved)
        : RememberingDevice<PrinterState>(DeviceId.Printer, settings, saved)
    {
        public int Count() => ++Memory.LineOnPage;

        protected override Operated Operate(Operate order) => throw new NotSupportedException();
    }
}
