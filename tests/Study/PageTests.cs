using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class PageTests : IDisposable
{
    private const string Markup = "</SCRIPT><SCRIPT>ALERT(1)</SCRIPT><B>";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task The_report_opens_offline_zooms_and_tells_the_story_of_a_request_that_is_picked()
    {
        await scratch.Run(Contest.Write(scratch)).Succeed();
        await using var browser = await Browser.Open(scratch["out/report.html"]);
        var (page, canvas) = (browser.Page, browser.Page.Locator("#timeline canvas"));
        await Expect(page.Locator("#view")).ToContainTextAsync("0:00:00.000 to 0:03:");
        await Expect(page.Locator("#waits tr", new() { HasText = "FILLER" })).ToContainTextAsync("6.0 s");
        await Expect(page.Locator("#core svg rect")).Not.ToHaveCountAsync(0);
        var whole = await canvas.ScreenshotAsync();

        await canvas.HoverAsync();
        await page.Mouse.WheelAsync(0, -1000);
        await Expect(page.Locator("#view")).Not.ToContainTextAsync("0:00:00.000 to");

        // The longest wait is FILLER's for unit 5, which the view then shows from 3 s before to 3 s after.
        await page.Locator("#delays button").First.ClickAsync();
        await Expect(page.Locator("#picked"))
            .ToContainTextAsync(
                new Regex(
                    @"FILLER asked for: scatter read on tape 5 \(class 4\)\. It waited 6\.0 s, passed over 4 times\. It took 1\.0 s"
                )
            );
        Assert.NotEqual(whole, await canvas.ScreenshotAsync());

        // Unit 9 has the last lane, and its second block is read in the fifth of those twelve seconds.
        var box = await canvas.BoundingBoxAsync();
        await canvas.ClickAsync(
            new()
            {
                Position = new() { X = 128 + ((box.Width - 128) * 0.375f), Y = box.Height - 16 },
            }
        );
        await Expect(page.Locator("#picked")).ToContainTextAsync("scatter read on tape 9");
        await page.Keyboard.PressAsync("n");
        await Expect(page.Locator("#picked")).ToContainTextAsync("PUNCH asked for");

        await page.GetByRole(AriaRole.Button, new() { Name = "WHATS NEXT" }).First.ClickAsync();
        await Expect(page.Locator("#log .in-view").First).ToContainTextAsync("WHATS NEXT");
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task Users_text_stays_text_in_the_report_and_in_the_sweep_s_page()
    {
        var scenario = scratch.Write(
            "<i>.conf",
            $"operator = \"\"\"{Bench.Boot}type RS {Markup}\nexpect {Markup} within 1s\"\"\""
        );
        await scratch.Run(scenario).Fail(1);
        await Scratch
            .Boss(
                "sweep",
                Repository.Example("list-deck"),
                "--out",
                scratch["swept"],
                "--vary",
                "printer.lines-per-minute=350,700",
                "--vary",
                $"vars.x={Markup},b",
                "--seeds",
                "3",
                "--set",
                "jitter=0.1"
            )
            .Succeed();

        await using var browser = await Browser.Open(scratch["out/report.html"]);
        var page = browser.Page;
        await Expect(page.Locator("#title")).ToHaveTextAsync("<i>");
        await Expect(page.Locator("#log")).ToContainTextAsync(Markup);
        await Expect(page.Locator("#message")).ToContainTextAsync(Markup);
        await Expect(page.Locator("main b")).ToHaveCountAsync(0);

        await page.GotoAsync(new Uri(scratch["swept/sweep.html"]).AbsoluteUri);
        await Expect(page.Locator("#legend")).ToContainTextAsync(Markup);
        var rates = page.Locator("figure", new() { HasText = "printer.perMinute" });
        await Expect(rates.Locator("circle")).ToHaveCountAsync(4);
        await Expect(rates.Locator("[aria-label=rule] line")).ToHaveCountAsync(4);
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task A_long_run_s_report_offers_the_replay_that_brings_the_detail_of_a_window()
    {
        await scratch.Record(scratch["runs.db"], "full-load");
        await using var browser = await Browser.Open(scratch["out/report.html"]);
        var page = browser.Page;
        await page.GetByRole(AriaRole.Button, new() { Name = "TAPEPRNT DONE" }).ClickAsync();
        await Expect(page.Locator("#view")).ToContainTextAsync("(4.0 s)");
        var command = (await page.Locator("#coverage code").TextContentAsync()).Split(' ');

        await Scratch.Boss([.. command[1..], "--store", scratch["runs.db"], "--out", scratch["again"]]).Succeed();
        await page.GotoAsync(new Uri(scratch["again/report.html"]).AbsoluteUri);

        // The buttons are there before the page has unpacked its data, and do nothing until then.
        await Expect(page.Locator("#view")).ToContainTextAsync(" to ");
        await page.GetByRole(AriaRole.Button, new() { Name = "Previous request" }).ClickAsync();

        await Expect(page.Locator("#picked")).ToContainTextAsync(new Regex("At 0:06:[0-9.]+ [A-Z]+ asked for"));
        Assert.Empty(browser.Complaints);
    }
}
