using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary><c>boss serve</c>, running in this process on a free port of loopback.</summary>
internal sealed class Served : IAsyncDisposable
{
    private readonly CancellationTokenSource interrupt = new();
    private Task<int> serving;

    public Scratch Scratch { get; } = new();

    /// <summary>By itself, a client that asks whether to send a body sends it anyway after a second.</summary>
    public HttpClient Client { get; } =
        new(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Tools.Patience })
        {
            Timeout = Tools.Patience,
        };

    public Uri Address => Client.BaseAddress;

    public string Store => Scratch["runs.db"];

    public static async Task<Served> Start(params string[] arguments)
    {
        var (served, said) = (new Served(), new StringWriter());
        var output = TextWriter.Synchronized(said);
        served.serving = Cli.Run(
            ["serve", .. arguments, "--store", served.Store, "--out", served.Scratch["out"]],
            new(output, output, interactive: false),
            served.interrupt.Token
        );
        await Tools.Until(() => Said().Contains("Ctrl-C", StringComparison.Ordinal) || served.serving.IsCompleted);
        Assert.False(served.serving.IsCompleted, Said());
        served.Client.BaseAddress = new(Regex.Match(Said(), @"http://\S+").Value);
        return served;

        string Said()
        {
            lock (output)
                return said.ToString();
        }
    }

    /// <summary>Returns what was wrong with the line, or null.</summary>
    public async Task<string> Send(string line)
    {
        using var response = await Client.PostAsync($"command?line={Uri.EscapeDataString(line)}", null);
        return (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["error"];
    }

    /// <summary>Waits until one part of the state that the page is given has a text.</summary>
    public async Task UntilShown(string part, string text)
    {
        using var patience = new CancellationTokenSource(Tools.Patience);
        var state = JsonNode.Parse(await Client.GetStringAsync("state", patience.Token));
        while (!$"{state[part]}".Contains(text, StringComparison.Ordinal))
            state = JsonNode.Parse(await Client.GetStringAsync($"state?after={state["version"]}", patience.Token));
    }

    /// <summary>Does what Ctrl-C does.</summary>
    public async Task Stop()
    {
        await interrupt.CancelAsync();
        Assert.Equal(ExitCode.Done, await serving);
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        Client.Dispose();
        interrupt.Dispose();
        Scratch.Dispose();
    }
}
