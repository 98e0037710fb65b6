using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class DebuggerPageTests
{
    private const string Remark =
        "<img src=x onerror=alert(1)> is a remark that is far too long for one line of the page";

    [SkippableFact]
    public async Task Its_controls_set_stops_and_step_and_its_source_is_shown_whole_as_text()
    {
        using var scratch = new Scratch();
        var scenario = Nest.WriteIn(scratch);
        scratch.Write("nest/nest.utm", Nest.Source.Replace("leave inner", Remark, StringComparison.Ordinal));
        await using var served = await Served.Start(scenario, "--script", "--at", "1ms", "--speed", "max");
        await using var browser = await Browser.Open(served.Address.AbsoluteUri);
        var page = browser.Page;
        var next = page.Locator("#words .next");

        await page.GetByRole(AriaRole.Tab, new() { Name = "Debugger" }).ClickAsync();
        await page.Locator("#mark-kind").SelectOptionAsync("watch");
        await page.Locator("#mark-place").FillAsync("total if item == 2 and name != '<B>'");
        await Press("Add");
        await Expect(page.Locator("#breakpoints")).ToContainTextAsync("watch TOTAL if ITEM == 2 AND NAME != '<B>'");
        await Press("Continue ⇥");

        await Expect(page.Locator("#stop"))
            .ToContainTextAsync($"NEST stored TOTAL with SA 8,TOTAL ({Nest.At("store total")})");
        await Expect(next).ToContainTextAsync(Remark);
        await Expect(page.Locator("#debugger img, #breakpoints b")).ToHaveCountAsync(0);
        Assert.True(await page.Locator(".rows").EvaluateAsync<bool>("(rows) => rows.scrollWidth <= rows.clientWidth"));
        await Expect(page.Locator("#backtrace button"))
            .ToContainTextAsync(["NEST:INNER+4", "NEST:OUTER+2", "NEST:AGAIN+2"]);

        await Press("Out");
        await Expect(next).ToContainTextAsync("leave outer");
        await Press("Over");
        await Expect(next).ToContainTextAsync("after outer");
        await Press("⇤ Run back");
        await Expect(next).ToContainTextAsync(Remark);
        await page.Locator("#backtrace button").Last.ClickAsync();
        await Expect(page.Locator("#words tr").First).ToContainTextAsync("call outer");
        Assert.Empty(browser.Complaints);

        Task Press(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();
    }
}
