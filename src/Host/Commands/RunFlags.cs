using System.CommandLine;
using BossActors.Host.Engine;
using BossActors.Host.Sessions;

namespace BossActors.Host.Commands;

/// <summary>The flags of every command that runs a simulation to its end.</summary>
internal sealed class RunFlags
{
    public const string DefaultOut = "out";
    private const double Slowest = 0.0001;
    private const int MostThreads = 64;

    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the run's files",
        HelpName = "DIR",
        DefaultValueFactory = _ => DefaultOut,
    };
    private readonly Option<double?> speed = new("--speed")
    {
        Description = "Runs at so many times real time, instead of as fast as it can",
        HelpName = "N",
    };
    private readonly Option<int> threads = new("--threads")
    {
        Description = "The threads that the actors share",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<string> seq = new("--seq")
    {
        Description = $"Sends events to a Seq server, with the key in {Logging.KeyVariable}",
        HelpName = "URL",
    };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Prints only the closing line" };
    private readonly Option<bool> verbose = new("--verbose") { Description = "Logs to the standard error" };
    private readonly Option<bool> plain = new("--plain")
    {
        Description =
            "Interprets every instruction from its definition, and skips no waiting but stop loops: slower, with the same result",
    };
    private readonly Option<bool> trace = new("--trace") { Description = "Also writes trace.json, for Perfetto" };
    private readonly Option<string> window = new("--window")
    {
        Description = "The simulated time that the trace and the report's detail cover, such as 1h..1h30s",
        HelpName = "FROM..TO",
    };
    private readonly JoinFlags cluster = new(
        "A node of the cluster that is to hold the devices in the scenario's placement, or else a replay's stretches"
    );

    public IEnumerable<Option> All =>
        [output, trace, window, speed, threads, plain, seq, .. cluster.All, quiet, verbose];

    public static Window? ReadWindow(string? text)
    {
        if (text is null)
            return null;
        return Window.Parse(text)
            ?? throw new InputException($"--window: '{text}' must be two times, the earlier first, such as 90s..2m");
    }

    public RunOptions Read(ParseResult parsed) =>
        new(
            parsed.GetRequiredValue(output) is { Length: > 0 } folder
                ? folder
                : throw new InputException("--out needs the name of a folder"),
            parsed.GetValue(speed) is var times && times is null or (>= Slowest and < double.PositiveInfinity)
                ? times
                : throw new InputException($"--speed must be a number from {Slowest:0.####} up"),
            parsed.GetValue(threads) is >= 1 and <= MostThreads and var count
                ? count
                : throw new InputException($"--threads must be from 1 to {MostThreads}"),
            parsed.GetValue(quiet),
            parsed.GetValue(verbose),
            parsed.GetValue(seq) is not { } address ? null
                : Uri.TryCreate(address, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url
                : throw new InputException("--seq takes an address such as http://localhost:5341"),
            ReadWindow(parsed.GetValue(window)),
            parsed.GetValue(trace),
            cluster.Read(parsed) is { } settings ? new(settings, parsed.GetValue(threads)) : null,
            parsed.GetValue(plain)
        );
}
