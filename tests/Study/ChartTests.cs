using static Microsoft.Playwright.Assertions;

namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class ChartTests : IDisposable
{
    /// <summary>Each step of the punch's line, as its start in seconds and its cards a minute.</summary>
    private const string PunchSteps = """
        async () => {
          const report = await (await import("boss/page.js")).embeddedData();
          const punch = report.devices.findIndex(({ name }) => name === "punch");
          const { rateSteps } = await import("boss/rates.js");
          return rateSteps(report, punch, 6e6).map(({ time, perMinute }) => [time / 1e6, perMinute]);
        }
        """;

    /// <summary>In microseconds, from manual IV.F.</summary>
    private static readonly Dictionary<string, int> NotReadyTimes = new()
    {
        ["readerNotReadyInactive"] = 444,
        ["readerNotReadyActive"] = 168,
        ["punchNotReadyActive"] = 152,
        ["punchNotReadyStandby"] = 168,
        ["punchNotReadyReserved"] = 184,
        ["printerNotReadyActive"] = 140,
        ["printerNotReadyStandby"] = 146,
        ["printerNotReadyReserved"] = 152,
        ["writeNotReady"] = 244,
        ["readNotReady"] = 200,
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("night-shift", 1), InlineData("bad-night", 2)]
    public async Task A_punch_that_works_at_full_speed_is_drawn_so_up_to_the_edges_of_its_work(
        string example,
        int spells
    )
    {
        await scratch.Run(Repository.Example(example)).Succeed();
        await using var browser = await Browser.Open(scratch["out/report.html"]);

        var steps = await browser.Page.EvaluateAsync<double[][]>(PunchSteps);

        var working = steps.Where(step => step[1] > 0).ToList();
        var cards = steps.Zip(steps.Skip(1), (step, next) => step[1] * (next[0] - step[0]) / 60).Sum();
        Assert.Equal(spells, working.Count);
        Assert.All(working, step => Assert.InRange(step[1], 295, 301));
        Assert.Equal(400, cards, 6);
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task Polling_has_rows_of_its_own_and_is_not_in_the_dispatchers()
    {
        await scratch.Run(Repository.Example("night-shift")).Succeed();
        var summary = scratch.Summary();
        await using var browser = await Browser.Open(scratch["out/report.html"]);

        var polled = NotReadyTimes.Sum(call => summary.DispatcherCalls[call.Key] * call.Value / 1e6);
        var dispatchers = summary.Programs.Single(program => program.Name == "BOSS dispatchers").Seconds;

        await Expect(Row("polling devices")).ToContainTextAsync(Seconds(polled));
        await Expect(Row("BOSS dispatchers")).ToContainTextAsync(Seconds(dispatchers - polled));
        await Expect(Row("polling the typewriter")).ToHaveCountAsync(1);

        Microsoft.Playwright.ILocator Row(string name) => browser.Page.Locator("#shares tr", new() { HasText = name });

        static string Seconds(double seconds) => FormattableString.Invariant($"{seconds:0.0} s");
    }
}
