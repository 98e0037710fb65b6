using Microsoft.Playwright;

namespace BossActors.Tests;

/// <summary>
/// A page in real Chromium at laptop size. It can reach files and loopback and nothing else, and it notes every error
/// and every other request.
/// </summary>
internal sealed class Browser : IAsyncDisposable
{
    private IPlaywright playwright;
    private IBrowser chromium;

    public IPage Page { get; private set; }

    public List<string> Complaints { get; } = [];

    public static async Task<Browser> Open(string fileOrUrl)
    {
        var program = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? Tools.Find("chromium")
            ?? Tools.Find("chromium-browser")
            ?? Tools.Find("google-chrome");
        Tools.Require(program is not null, "Chromium is not on the PATH, or named in CHROMIUM.");
        var browser = new Browser { playwright = await Playwright.CreateAsync() };
        browser.chromium = await browser.playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = program,
                Timeout = (float)Tools.Patience.TotalMilliseconds,
                Args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            }
        );
        var address = new Uri(fileOrUrl);
        var page = browser.Page = await browser.chromium.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
                Offline = address.IsFile,
            }
        );
        page.SetDefaultTimeout((float)Tools.Patience.TotalMilliseconds);
        Assertions.SetDefaultExpectTimeout((float)Tools.Patience.TotalMilliseconds);
        page.PageError += (_, error) => browser.Complaints.Add(error);
        page.Dialog += (_, dialog) => browser.Complaints.Add($"dialog: {dialog.Message}");
        page.Console += (_, message) =>
            browser.Complaints.AddRange(message.Type == "error" ? [$"{message.Location}: {message.Text}"] : []);
        page.Request += (_, request) =>
            browser.Complaints.AddRange(
                request.Url.StartsWith("data:", StringComparison.Ordinal) || new Uri(request.Url).Host == address.Host
                    ? []
                    : [request.Url]
            );
        await page.GotoAsync(address.AbsoluteUri);
        return browser;
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}
