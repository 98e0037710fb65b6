using BossActors.Host.Common;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace BossActors.Host.Sessions;

/// <summary>
/// The Serilog logger of one run: to the standard error with <c>--verbose</c>, and to Seq with <c>--seq</c>.
/// </summary>
internal sealed class Logging : IAsyncDisposable
{
    public const string KeyVariable = "SEQ_API_KEY";

    /// <summary>
    /// Once Seq is this many events behind, those for single functions are left out, so that it cannot slow the run.
    /// </summary>
    private const int Backlog = 50_000;

    /// <summary>At the end, how long Seq may take over a batch, and over all that are left.</summary>
    private static readonly TimeSpan Stalled = TimeSpan.FromSeconds(2),
        Patience = TimeSpan.FromSeconds(5);

    private readonly Terminal terminal;
    private readonly Logger logger;
    private readonly SeqDeliveryCounter? seq;
    private long leftOut;

    public Logging(Terminal terminal, RunOptions options, string run)
    {
        this.terminal = terminal;
        var configuration = new LoggerConfiguration()
            .Enrich.WithProperty("Run", run)
            .MinimumLevel.Is(
                options.Seq is not null ? LogEventLevel.Debug
                : options.Verbose ? LogEventLevel.Information
                : LogEventLevel.Fatal
            );
        if (options.Verbose)
            configuration.WriteTo.Console(
                LogEventLevel.Information,
                "[{Level:u3}] {Message:lj}{NewLine}{Exception}",
                System.Globalization.CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose,
                theme: Serilog.Sinks.SystemConsole.Themes.ConsoleTheme.None
            );
        if (options.Seq is { } url)
            seq = SendTo(url, configuration);

        logger = configuration.CreateLogger();

        // Akka.NET writes to the static logger.
        if (options.Verbose)
            Serilog.Log.Logger = logger;
    }

    public ILogger Log => logger;

    /// <summary>If not, <see cref="AdmitsDetail"/> never does.</summary>
    public bool MayAdmitDetail => seq is not null;

    /// <summary>Whether to log one more function.</summary>
    public bool AdmitsDetail()
    {
        if (seq is null || !seq.Wants(LogEventLevel.Debug))
            return false;
        if (seq.Behind < Backlog)
            return true;
        leftOut++;
        return false;
    }

    public async ValueTask DisposeAsync()
    {
        var closing = Task.Run(logger.Dispose);
        var began = terminal.Clock.GetTimestamp();
        for (var behind = long.MaxValue; seq?.Behind < behind && !closing.IsCompleted; )
        {
            if (terminal.Clock.GetElapsedTime(began) >= Patience)
                break;
            behind = seq.Behind;
            await Task.WhenAny(closing, Task.Delay(Stalled, terminal.Clock));
        }

        if (seq is null)
            await closing;
        else if (seq.Behind + leftOut is > 0 and var lost)
            terminal.Warn($"{lost:N0} events did not reach Seq: {seq.Cause}");
    }

    private SeqDeliveryCounter? SendTo(Uri url, LoggerConfiguration configuration)
    {
        // A key from a file that was saved on Windows ends in a carriage return.
        var key = Environment.GetEnvironmentVariable(KeyVariable)?.Trim();
        if (key.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            terminal.Warn($"no events are sent to Seq: {KeyVariable} holds a character that no key can have");
            return null;
        }

        var traffic = new SeqDeliveryCounter();
        configuration.WriteTo.Conditional(traffic.Admit, sinks =>
            sinks.Seq(
                url.AbsoluteUri,
                period: TimeSpan.FromMilliseconds(100),
                apiKey: key,
                messageHandler: traffic,
                queueSizeLimit: 2 * Backlog,
                formatProvider: System.Globalization.CultureInfo.InvariantCulture
            )
        );
        return traffic;
    }
}
