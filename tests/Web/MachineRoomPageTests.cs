using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class MachineRoomPageTests
{
    private const string Markup = "<IMG SRC=X ONERROR=ALERT(1)><B>";

    [SkippableFact]
    public async Task A_newcomer_boots_prints_a_dropped_deck_stops_steps_back_and_slides_and_it_all_replays()
    {
        await using var served = await Served.Start("--speed", "20");
        await using var browser = await Browser.Open(served.Address.AbsoluteUri);
        var page = browser.Page;
        await Press(page, "Operate hello");
        foreach (var key in new[] { "CLEAR", "REWIND", "LOAD", "RUN" })
            await Press(page, key);
        await Expect(page.Locator("#typed")).ToContainTextAsync("WHATS NEXT");

        await Drop(page, "#reader", "my deck #1.txt", $"dropped in\n{Markup}");
        await Expect(page.Locator("#hopper")).ToHaveTextAsync("5 in the hopper");
        await Drop(page, ".drive[data-unit='4']", "data.txt", "A RECORD");
        await Expect(page.Locator(".drive[data-unit='4'] .label")).ToHaveTextAsync("data");
        await Enter(page, "break EOJ");
        await Press(page, "type RS KILL 0 CALL HELLO 2");

        await Expect(page.Locator("#words .next")).ToContainTextAsync("SLJ  EOJ");
        await Press(page, "← Step back");
        await Expect(page.Locator("#words .next")).ToContainTextAsync("JE   $");
        await Expect(page.Locator("#tense")).ToHaveTextAsync("The past");
        await Tab(page, "Timeline");
        await Expect(page.Locator("#view")).ToContainTextAsync(" to ");
        await Enter(page, "examine send");
        await Expect(page.Locator("#spread")).ToContainTextAsync("SEND    LA");
        await page.Keyboard.PressAsync("Escape");
        await Expect(page.Locator("#spread")).ToBeHiddenAsync();
        await Tab(page, "Machine room");
        await Expect(page.Locator("#listing")).ToContainTextAsync($"DROPPED IN\n{Markup}");
        await Expect(page.Locator("#listing *")).ToHaveCountAsync(0);

        await page.Locator("#slider")
            .ClickAsync(
                new()
                {
                    Position = new() { X = 9, Y = 8 },
                }
            );
        await Expect(page.Locator("#listing")).ToBeEmptyAsync();
        await Expect(page.Locator("#typed")).Not.ToContainTextAsync("HELLO, WORLD");
        await page.Locator("#slider").PressAsync("End");
        await Expect(page.Locator("#tense")).ToHaveTextAsync("Paused");

        await page.ReloadAsync();
        await Expect(page.Locator("#listing")).ToContainTextAsync("DROPPED IN");
        await Press(page, "Continue");
        await Expect(page.Locator("#typed")).ToContainTextAsync("EOJ HELLO");
        await Tab(page, "Timeline");
        await Expect(page.Locator("#view")).ToContainTextAsync("(10.0 s)");

        await Tab(page, "Machine room");
        var download = await page.RunAndWaitForDownloadAsync(() =>
            page.GetByRole(AriaRole.Link, new() { Name = "Download" }).ClickAsync()
        );
        using (var zip = ZipFile.OpenRead(await download.PathAsync()))
            Assert.Superset(
                new HashSet<string>
                {
                    "printer.txt",
                    "report.html",
                    "summary.json",
                    "by-hand.txt",
                    "by-hand-files/1/my_deck_1.txt",
                },
                zip.Entries.Select(entry => entry.FullName).ToHashSet()
            );

        await Press(page, "End run");
        await Expect(page.Locator("#farewell")).ToContainTextAsync("has ended");
        await AssertReplays(served);
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task From_a_recorded_run_the_keyboard_alone_goes_on_mends_a_program_and_injects_a_fault()
    {
        await using var served = await Served.Start("--speed", "20");
        var parent = await served.Scratch.Record(served.Store, "hello");
        await using var browser = await Browser.Open(served.Address.AbsoluteUri);
        var (page, keyboard) = (browser.Page, browser.Page.Keyboard);
        await Reach(page, $"[aria-label='Open run {parent}']", "Enter");
        await Expect(page.Locator("#tense")).ToHaveTextAsync("The past");
        await Reach(page, "#slider", "End");
        await Expect(page.Locator("#typed")).ToContainTextAsync("EOJ HELLO");
        await Reach(page, "#branch", "Enter");
        await Expect(page.Locator("#replies")).ToContainTextAsync($"of run {parent}");

        await Reach(page, "[role=tab]", "ArrowLeft");
        await Reach(page, "#source", "Control+Home");
        await keyboard.TypeAsync($". {Markup}\n        LA   1,NOWHERE\n");
        await keyboard.PressAsync("Control+Enter");
        await Expect(page.Locator("#ruling .wrong")).ToHaveTextAsync(new Regex("^2.*NOWHERE"));
        await Reach(page, "#verdict button", "Enter");
        await keyboard.PressAsync("Delete");
        await keyboard.PressAsync("Control+Enter");
        await Expect(page.Locator("#verdict")).ToContainTextAsync("no errors");
        await Reach(page, "#inject", "Enter");
        await Reach(page, "#fault-unit input", "Control+A");
        await keyboard.TypeAsync("0\n");
        await Expect(page.Locator("#replies")).ToContainTextAsync("next operation of tape0");
        await Reach(page, "#verdict button", "Enter");
        await Expect(page.Locator("#typed")).ToContainTextAsync("EOJ MINE");

        // Typed as fast as the browser takes keys, and then pasted.
        var lines = Enumerable.Range(0, 12).Select(i => $"RQ {i} {Markup}").ToList();
        await Reach(page, "#line", "End");
        await keyboard.TypeAsync($"speed max\n{string.Join('\n', lines[..6]).ToLowerInvariant()}\n");
        await page.Locator("#line")
            .EvaluateAsync(
                "(input, text) => { const clipboardData = new DataTransfer(); clipboardData.setData('text', text); input.dispatchEvent(new ClipboardEvent('paste', { clipboardData })); }",
                string.Join("\r\n", lines[6..]) + "\r\n"
            );
        await Expect(page.Locator("#typed .operator", new() { HasText = "RQ " })).ToHaveTextAsync(lines);
        await Expect(page.Locator("img")).ToHaveCountAsync(0);

        await Enter(page, "quit");
        await Expect(page.Locator("#runs")).ToContainTextAsync($"from {parent}");
        Assert.Contains("GOOD MORNING", served.Scratch.Lines("out/typewriter.log"));
        Assert.Equal(1, served.Scratch.Summary().Devices["tape0"].Errors);
        await AssertReplays(served);
        Assert.Empty(browser.Complaints);
    }

    [SkippableFact]
    public async Task A_drive_shows_what_BOSS_asks_for_until_the_operator_has_seen_to_it()
    {
        await using var served = await Served.Start(
            "payroll",
            "--script",
            "--speed",
            "max",
            "--set",
            "attendant.enabled=off"
        );
        await using var browser = await Browser.Open(served.Address.AbsoluteUri);
        var drive = browser.Page.Locator(".drive", new() { HasText = "MASTER-01" });
        await Expect(drive.Locator(".state")).ToHaveTextAsync("MOUNT MASTER-01");

        await drive.ClickAsync();
        await Press(browser.Page, "Do as BOSS asks");
        await Expect(drive.Locator(".label")).ToHaveTextAsync("MASTER-01");
        await Expect(drive.Locator(".state")).Not.ToContainTextAsync("MOUNT");
        await browser.Page.Locator(".drive[data-unit='15']").ClickAsync();
        await Press(browser.Page, "Dismount");
        await Expect(browser.Page.Locator(".drive[data-unit='15'] .state")).ToHaveTextAsync("no reel");
    }

    [SkippableTheory]
    [InlineData("Timeline", "timeline")]
    [InlineData("Debugger", "core")]
    public async Task A_panel_whose_request_meets_the_end_of_the_run_is_no_error(string tab, string route)
    {
        await using var served = await Served.Start("hello");
        await using var browser = await Browser.Open(served.Address.AbsoluteUri);
        var page = browser.Page;
        var held = new TaskCompletionSource<IRoute>(TaskCreationOptions.RunContinuationsAsynchronously);
        await page.RouteAsync(new Regex($@"/{route}\?"), request => held.TrySetResult(request), new() { Times = 1 });
        await Tab(page, tab);
        var late = await held.Task.WaitAsync(Tools.Patience);

        await Press(page, "End run");
        await Expect(page.Locator("#farewell")).ToContainTextAsync("has ended");
        await late.ContinueAsync();

        Assert.True((await late.Request.ResponseAsync()).Ok);
        Assert.Empty(browser.Complaints);
    }

    private static Task Press(IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    private static Task Tab(IPage page, string name) =>
        page.GetByRole(AriaRole.Tab, new() { Name = name }).ClickAsync();

    private static async Task Enter(IPage page, string line)
    {
        await page.Locator("#line").FillAsync(line);
        await page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Presses Tab until an element has the focus, and then a key.</summary>
    private static async Task Reach(IPage page, string selector, string key)
    {
        await Expect(page.Locator(selector).First).ToBeEnabledAsync();
        for (
            var presses = 0;
            !await page.EvaluateAsync<bool>("(selector) => document.activeElement.matches(selector)", selector);
            presses++
        )
        {
            Assert.True(presses < 100, $"Tab does not reach {selector}");
            await page.Keyboard.PressAsync("Tab");
        }

        await page.Keyboard.PressAsync(key);
    }

    private static Task<System.Text.Json.JsonElement?> Drop(IPage page, string selector, string name, string text) =>
        page.Locator(selector)
            .EvaluateAsync(
                "(target, [name, text]) => { const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([text], name)); target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true })); }",
                new[] { name, text }
            );

    private static async Task AssertReplays(Served served)
    {
        await Scratch.Boss("replay", "last", "--store", served.Store, "--out", served.Scratch["again"]).Succeed();
        Assert.Equal(served.Scratch.Summary().Digest, served.Scratch.Summary("again").Digest);
    }
}
