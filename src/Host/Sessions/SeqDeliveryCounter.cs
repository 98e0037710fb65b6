using System.Net;
using System.Text.Json;
using BossActors.Host.Common;
using Serilog.Events;

namespace BossActors.Host.Sessions;

/// <summary>
/// Counts the events that are meant for Seq and those that it has taken, and knows why any are left.
/// </summary>
internal sealed class SeqDeliveryCounter() : DelegatingHandler(new SocketsHttpHandler { AllowAutoRedirect = false })
{
    private long behind;
    private volatile LogEventLevel least = LogEventLevel.Verbose;
    private volatile bool hasAnswered;
    private volatile string? trouble;

    public long Behind => Interlocked.Read(ref behind);

    /// <summary>Why events have not reached it.</summary>
    public string Cause => trouble ?? (hasAnswered ? "it did not keep up with the run" : "it did not answer in time");

    /// <summary>Seq can ask for events from some level up. Those below it are not missed.</summary>
    public bool Wants(LogEventLevel level) => level >= least;

    /// <summary>Whether to send an event, which then counts until Seq has taken it.</summary>
    public bool Admit(LogEvent happened)
    {
        if (!Wants(happened.Level))
            return false;
        Interlocked.Increment(ref behind);
        return true;
    }

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var body = request.Content is null ? [] : await request.Content.ReadAsByteArrayAsync(cancellationToken);
        try
        {
            var response = await base.SendAsync(request, cancellationToken);
            hasAnswered = true;
            if (!response.IsSuccessStatusCode)
            {
                trouble = Describe(response.StatusCode);
                return response;
            }

            Interlocked.Add(ref behind, -body.AsSpan().Count((byte)'\n'));
            least = LevelIn(await response.Content.ReadAsStringAsync(cancellationToken));

            // If the sink saw the level, it would drop events that have been counted here.
            response.Content = new StringContent("{}");
            return response;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            trouble = Secrets.Hide(error.GetBaseException().Message);
            throw;
        }
    }

    private static string Describe(HttpStatusCode status) =>
        $"it answered {(int)status} {status}"
        + (status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden ? $"; check {Logging.KeyVariable}" : "");

    private static LogEventLevel LevelIn(string answer)
    {
        try
        {
            using var json = JsonDocument.Parse(answer);
            return
                json.RootElement.ValueKind == JsonValueKind.Object
                && json.RootElement.TryGetProperty("MinimumLevelAccepted", out var name)
                && Enum.TryParse<LogEventLevel>(name.ToString(), out var level)
                ? level
                : LogEventLevel.Verbose;
        }
        catch (JsonException)
        {
            return LogEventLevel.Verbose;
        }
    }
}
