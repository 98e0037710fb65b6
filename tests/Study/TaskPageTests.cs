using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class TaskPageTests : IDisposable
{
    /// <summary>
    /// In each 200 ms, low takes the lock at 0, high is blocked from 10, middle runs from 20 to 70, low unlocks at 80,
    /// and high finishes at 90, which is 30 ms after its deadline.
    /// </summary>
    private const string Inversion = """
        tasks {
          high   { every = 200ms, offset = 10ms, priority = 1, deadline = 50ms, does = "lock bus, compute 10ms, unlock bus" }
          middle { every = 200ms, offset = 20ms, priority = 2, does = "compute 50ms" }
          low    { every = 200ms, priority = 3, does = "lock bus, compute 30ms, unlock bus" }
        }
        workload.lasts = 10s
        dispatch { processor = priority, overheads = off }
        """;

    // The chart's layout, in pixels.
    private const float Gutter = 150;
    private const float Margin = 8;
    private const float RowHeight = 40;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task The_Gantt_chart_leads_the_report_and_tells_who_is_blocked_who_holds_and_who_is_late()
    {
        await scratch.Run(scratch.Write("inversion.conf", Inversion)).Succeed();
        await using var browser = await Browser.Open(scratch["out/report.html"]);
        var page = browser.Page;
        var tip = page.Locator("#gantt .tip");
        await Expect(page.Locator("section:visible").First).ToHaveIdAsync("gantt");
        await Expect(page.Locator("#gantt output")).ToHaveTextAsync("0 ms to 360 ms");

        await PointAt(page, chart: 0, row: 0, milliseconds: 45);
        await Expect(tip).ToContainTextAsync("high: blocked on the lock bus for 70 ms from 10 ms");
        await Expect(tip).ToContainTextAsync("middle has the processor.");
        await Expect(tip).ToContainTextAsync("It missed its deadline at 60 ms by 30 ms.");
        await PointAt(page, chart: 0, row: 3, milliseconds: 45);
        await Expect(tip).ToContainTextAsync("bus: held by low for 80 ms from 0 ms");

        var opening = await View(page);
        await page.Mouse.WheelAsync(0, -1000);
        await Expect(page.Locator("#gantt output")).Not.ToContainTextAsync($"to {opening.To:N0} ms");

        // The worst response of high is 80 ms from 10 ms, and is shown in a view twice as long.
        await page.Locator("#figures button").First.ClickAsync();
        await Expect(page.Locator("#gantt output")).ToHaveTextAsync("0 ms to 160 ms");
        await page.GetByRole(AriaRole.Button, new() { Name = "Next miss" }).ClickAsync(new() { ClickCount = 2 });
        await Expect(page.Locator("#gantt output")).ToHaveTextAsync("164 ms to 324 ms");
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task The_report_has_figures_beside_theory_and_distributions_and_no_sections_of_idle_devices()
    {
        await scratch.Run(Repository.Example("lessons/rate-monotonic")).Succeed();
        await using var browser = await Browser.Open(scratch["out/report.html"]);
        var page = browser.Page;

        await Expect(page.Locator("#figures tbody tr").Last.Locator("td"))
            .ToHaveTextAsync(["slow", "2", "500", "68.00", "80.00", "80.00", "80.00", "70.00", "100"]);
        await Expect(page.Locator("#theory")).ToContainTextAsync("slow can miss a deadline");

        // Of each five responses, two take 60 ms, two 70 ms and one 80 ms.
        var slow = page.Locator("#histograms figure").Last;
        await Expect(slow).ToContainTextAsync("deadline 70 ms");
        await Expect(slow.Locator("rect title"))
            .ToContainTextAsync([": 200 (40.0%)", "to 70 ms: 200 (40.0%)", ": 100 (20.0%)"]);
        await Expect(page.Locator("#shares")).ToContainTextAsync("slow20.0 s");
        await Expect(page.Locator("#waits")).ToBeHiddenAsync();
        await Expect(page.Locator("#rates")).ToBeHiddenAsync();
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task A_worst_response_beyond_the_chart_gets_the_replay_that_shows_it()
    {
        // The one slow activation comes after far more events than a report keeps.
        var scenario = scratch.Write(
            "long.conf",
            """
            tasks.tick { every = 1ms, does = "compute 100us" }
            tasks.rare { at = [50s], priority = 2, does = "compute 9ms" }
            dispatch { processor = priority, overheads = off }
            """
        );
        await Scratch.Boss("run", scenario, "--store", scratch["runs.db"], "--out", scratch["out"]).Succeed();
        await using var browser = await Browser.Open(scratch["out/report.html"]);
        var page = browser.Page;

        await page.Locator("#figures button").Last.ClickAsync();
        await Expect(page.Locator("#gantt-note"))
            .ToContainTextAsync("The activation at 50,000 ms is not in this chart");
        var command = (await page.Locator("#gantt-note code").TextContentAsync()).Split(' ');
        await Scratch.Boss([.. command[1..], "--store", scratch["runs.db"], "--out", scratch["again"]]).Succeed();
        await page.GotoAsync(new Uri(scratch["again/report.html"]).AbsoluteUri);
        await page.Locator("#figures button").Last.ClickAsync();

        await Expect(page.Locator("#gantt output")).ToHaveTextAsync(new Regex(@"^49\.99\d* s to 50\.01\d* s$"));
        Assert.Empty(browser.Complaints);
    }

    [SkippableTheory]
    [InlineData("workload.load=0.9,0.45", "dispatch.processor=boss,priority")]
    [InlineData("dispatch.processor=boss,priority", "workload.load=0.9,0.45")]
    public async Task A_sweep_draws_response_against_load_whichever_is_varied_first(string first, string second)
    {
        var scenario = Repository.Example("lessons/rate-monotonic");
        await Scratch.Boss("sweep", scenario, "--vary", first, "--vary", second, "--out", scratch["swept"]).Succeed();
        await using var browser = await Browser.Open(scratch["swept/sweep.html"]);
        var page = browser.Page;
        await Expect(page.Locator("section:visible").First).ToHaveIdAsync("curves");
        await Expect(page.Locator("#curves-legend .swatch")).ToHaveTextAsync(["boss", "priority"]);
        await Expect(page.Locator("#curves-plot circle")).ToHaveCountAsync(4);

        await page.Locator("#task").SelectOptionAsync("fast");
        await page.Locator("#measure").SelectOptionAsync("99%");

        // With the highest priority, its response is its computing: 20 ms at a load of 34/35, scaled.
        await Expect(page.Locator("#curves-plot")).ToContainTextAsync("99th percentile");
        await Expect(page.Locator("#curves-table td:first-child")).ToHaveTextAsync(["0.45", "0.9"]);
        await Expect(page.Locator("#curves-table td:last-child")).ToHaveTextAsync(["9.3", "18.5"]);
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task A_sweep_with_no_numbers_stacks_Gantt_charts_and_its_values_stay_text()
    {
        var scenario = scratch.Write("inversion.conf", Inversion);
        string[] vary = ["--vary", "dispatch.locks=plain,inherit", "--vary", "vars.x=<b>bold</b>"];
        await Scratch.Boss(["sweep", scenario, .. vary, "--out", scratch["swept"]]).Succeed();
        await using var browser = await Browser.Open(scratch["swept/sweep.html"]);
        var page = browser.Page;
        await Expect(page.Locator("#gantt h3"))
            .ToHaveTextAsync([
                "dispatch.locks = plain, vars.x = <b>bold</b>",
                "dispatch.locks = inherit, vars.x = <b>bold</b>",
            ]);
        await Expect(page.Locator("#gantt b, #figures b")).ToHaveCountAsync(0);

        await PointAt(page, chart: 0, row: 0, milliseconds: 220);
        await Expect(page.Locator("#gantt .tip")).ToContainTextAsync("for 70 ms from 210 ms");
        await PointAt(page, chart: 1, row: 0, milliseconds: 220);
        await Expect(page.Locator("#gantt .tip")).ToContainTextAsync("for 20 ms from 210 ms");
        Assert.Empty(browser.Complaints);
    }

    private static async Task<(float From, float To)> View(IPage page)
    {
        var ends = (await page.Locator("#gantt output").TextContentAsync()).Replace(" ms", "").Split(" to ");
        return (float.Parse(ends[0], null), float.Parse(ends[1], null));
    }

    private static async Task PointAt(IPage page, int chart, int row, float milliseconds)
    {
        var (from, to) = await View(page);
        var canvas = page.Locator("#gantt canvas:not(.axis)").Nth(chart);
        var width = (await canvas.BoundingBoxAsync()).Width - Gutter - Margin;
        var x = Gutter + (width * (milliseconds - from) / (to - from));
        await canvas.HoverAsync(
            new()
            {
                Position = new() { X = x, Y = (row + 0.5f) * RowHeight },
            }
        );
    }
}
