using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;

namespace BossActors.Tests;

/// <summary>A listener on loopback that stands in for Seq: it takes the same posts of compact JSON.</summary>
internal sealed class PretendSeq : IDisposable
{
    private readonly HttpListener listener = new();

    /// <param name="level">The least that it asks for, or null for everything.</param>
    public PretendSeq(int status = 201, string level = null)
    {
        listener.Prefixes.Add(Url);
        listener.Start();
        _ = Task.Run(() => Serve(status, new JsonObject { ["MinimumLevelAccepted"] = level }.ToJsonString()));
    }

    public string Url { get; } = $"http://127.0.0.1:{Tools.FreePort()}/";

    public ConcurrentQueue<(string Key, string Body)> Posts { get; } = [];

    public bool Has(string text) => Posts.Any(post => post.Body.Contains(text, StringComparison.Ordinal));

    public void Dispose() => listener.Close();

    private async Task Serve(int status, string answer)
    {
        while (await listener.GetContextAsync() is var call)
        {
            using var body = new StreamReader(call.Request.InputStream);
            Posts.Enqueue((call.Request.Headers["X-Seq-ApiKey"], await body.ReadToEndAsync()));
            call.Response.StatusCode = status;
            call.Response.Close(System.Text.Encoding.UTF8.GetBytes(answer), willBlock: true);
        }
    }
}
