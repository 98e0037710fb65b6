using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BossActors.Tests;

/// <summary><c>history</c> and <c>origin</c> at the console, and giving up a search.</summary>
public sealed class LiveHistoryTests : IDisposable
{
    /// <summary>Lets BONUS in between TELLER's load and its store, and stops once TELLER has stored.</summary>
    private static readonly string[] LostUpdate =
    [
        "hold printer",
        "break teller.utm:14",
        "continue",
        "deliver printer",
        "delete all",
        "break teller.utm:16",
        "continue",
    ];

    private readonly Seat seat = new();

    public void Dispose() => seat.Dispose();

    [Fact]
    public async Task A_run_by_hand_is_asked_in_the_present_in_the_past_and_from_its_recording()
    {
        string[] lines =
        [
            .. LostUpdate,
            "history balance 2",
            "origin balance",
            "goto 1500ms",
            "history reads balance 2",
        ];
        await seat.Sit(string.Join('\n', lines), StartLesson);

        var histories = seat.Said.FindAll(said => said.Contains("Access  Word", StringComparison.Ordinal));
        Assert.Matches(
            @"\n.*write.*:1005 +BONUS +bonus.utm:18.*\n.*write.*:1100 +TELLER +teller.utm:14.*$",
            histories[0]
        );
        Assert.Matches(@"stands here\n.*read.*TELLER +teller.utm:12.*\n.*read.*BONUS +bonus.utm:16.*$", histories[1]);
        var origin = Assert.Single(seat.Said, said => said.Contains("The way back", StringComparison.Ordinal));
        Assert.Contains("From the literal (:100) in teller.utm", origin);
        Assert.DoesNotContain("(:5)", origin);

        await seat.Sit("goto end\nhistory balance 2", maker => maker.Open("last"));
        Assert.Contains(histories[0], seat.Said);
    }

    /// <summary>Going back through a thousand hours of instructions would never end by itself.</summary>
    [Fact]
    public async Task Pause_gives_up_a_run_back_and_leaves_the_run_where_it_was()
    {
        using var asking = new Asking();
        var spin = ("spin", " USE 3\nSTART NOP\n J START\nUNUSED + 0\n END START\n");
        var scenario = asking.Write(
            $"{Bench.Call("SPIN")}wait 1000h\n",
            "limit = 2000h\ncheckpoint-interval = 100h",
            spin
        );
        await asking.Record(scenario).Succeed();
        using var store = Store.Open(asking.Store, create: false);
        await using var session = await new SessionFactory(
            store,
            asking.Scratch["again"],
            null,
            Piped: false,
            default
        ).Open("last");
        await session.Submit("goto 900h");
        await session.Submit("watch unused");
        var before = session.Travel.Now;

        var search = session.Submit("run back");
        while (!session.Searches.IsUnderWay && !search.IsCompleted)
            await Task.Yield();
        await session.Submit("pause");

        Assert.Contains("given up", await search);
        Assert.Equal(before, session.Travel.Now);
    }

    [SkippableFact, Trait("Suite", "Long")]
    public async Task In_a_browser_a_word_shows_its_history_and_an_entry_goes_there()
    {
        await using var served = await Served.Start("lost-update", "--script", "--at", "1s", "--speed", "max");
        await using var browser = await Browser.Open(served.Address.AbsoluteUri);
        var page = browser.Page;
        var next = page.Locator("#words .next");
        await page.GetByRole(AriaRole.Tab, new() { Name = "Debugger" }).ClickAsync();
        var stops = 0;
        foreach (var line in LostUpdate)
        {
            await served.Send(line);
            if (line == "continue")
                await Expect(page.Locator("#stop")).ToContainTextAsync($"Breakpoint {++stops}");
        }

        await page.Keyboard.PressAsync("Escape");
        await page.Locator("#place").FillAsync("balance");
        await Press("Show");
        await Press("History of 00171");
        await Expect(page.Locator("#history-title")).ToHaveTextAsync("History of 00171 BALANCE");
        await Expect(page.Locator("#history .next")).ToContainTextAsync(":1005 → :1100");

        await page.Locator("#place").FillAsync("");
        await Press("Show");
        await page.Locator("#history tr", new() { HasText = "bonus.utm:18" }).ClickAsync();
        await Expect(next).ToContainTextAsync("SA   8,BALANCE");
        await Expect(page.Locator("#backtrace li").First).ToContainTextAsync("BONUS");

        await Press("Origin");
        await Expect(page.Locator("#history-entries")).ToContainTextAsync("+ :1000");
        Assert.Empty(browser.Complaints);

        Task Press(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();
    }

    private static async Task<LiveSession> StartLesson(SessionFactory maker)
    {
        var session = await maker.Start(Examples.Source(Examples.Find("lost-update")), followScript: true);
        await session.Debugger.OpenAt(Duration.Second);
        return session;
    }
}
