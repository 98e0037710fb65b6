using System.CommandLine;
using BossActors.Host.Cluster;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary>The flags of a command that asks something of a recorded run by replaying its stretches.</summary>
internal sealed class InquiryFlags(Terminal terminal, CancellationToken interrupted)
{
    private readonly StoreFlags store = new();
    private readonly JobsFlag jobs = new("stretches of the run to simulate");
    private readonly JoinFlags cluster = new("A node of the cluster whose nodes are to simulate the stretches");

    public Argument<string> Run => store.Run;

    public IEnumerable<Option> Options => [jobs.Option, .. cluster.All, store.Option];

    public static Option<string> WindowOption() =>
        new("--window")
        {
            Description = "The simulated time to cover, such as 1h..1h30s; by default the whole run",
            HelpName = "FROM..TO",
        };

    /// <summary>Opens the run, lets it be asked, and returns the exit code.</summary>
    /// <param name="subject">What is asked for, for a message.</param>
    public async Task<int> Ask(ParseResult parsed, string subject, Func<Inquiry, Task> ask)
    {
        var settings = cluster.Read(parsed);
        if (settings is not null)
            jobs.RequireAbsent(parsed);

        // Akka.NET starts while the run is read.
        await using var here = new LocalStretchPool(jobs.Read(parsed));
        await using var visit = settings is null ? null : new ClusterVisit(settings);
        if (visit is null)
            here.Begin();
        else
            visit.Begin(interrupted);
        using var opened = store.Open(parsed);
        var run = store.Find(parsed, opened);
        if (run.Shortcoming is { } shortcoming)
            terminal.Warn(shortcoming);
        await using var away = visit is null ? null : await ClusterStretchPool.Join(visit, run, terminal, interrupted);
        try
        {
            await ask(new(run, (IStretchPool?)away ?? here, terminal));
            return ExitCode.Done;
        }
        catch (DivergenceException)
        {
            var why = run.Doubt ?? $"boss replay {run.Argument} says where";
            terminal.Fail($"the replay differs from run {run.Id}, so its {subject} are not that run's; {why}");
            return ExitCode.RunFailed;
        }
    }
}

/// <summary>A recorded run that is being asked something.</summary>
internal sealed class Inquiry(RecordedRun run, IStretchPool pool, Terminal terminal)
{
    public const string StandardOutput = "/dev/stdout";

    private readonly ProgressThrottle throttle = new(terminal);

    public RecordedRun Run => run;

    public IStretchPool Pool => pool;

    public Past Past { get; } = Past.Of(run);

    /// <summary>Refuses a window that is outside the run, and warns of one that an unfinished run cuts short.</summary>
    public void Check(Window window, string subject)
    {
        if (window.From > run.Reached || window.To <= Past.Start)
        {
            var covered = $"{Duration.Clock(Past.Start)} to {Duration.Clock(run.Reached)}";
            throw new InputException($"--window: run {run.Id} covers {covered}, and none of that is in the window");
        }

        if (run.Ended is null && window.To > run.Reached)
            terminal.Warn($"run {run.Id} has not ended, so its {subject} stop at {Duration.Clock(run.Reached)}");
    }

    /// <summary>
    /// Reads a place as at the start, when no program is in core to be preferred. A program that was assembled by hand
    /// is known only later.
    /// </summary>
    public WordRow Row(string place)
    {
        try
        {
            return RowAt(Past.Waypoints[0], place);
        }
        catch (InputException) when (run.Started.ByHand)
        {
            return RowAt(Past.Waypoints[^1], place);
        }
    }

    public void ShowProgress(Micros time, string detail = "")
    {
        if (throttle.TakeTurn())
            terminal.Progress($"{Duration.Clock(time), 12}   {detail}".TrimEnd());
    }

    private WordRow RowAt(Waypoint waypoint, string place)
    {
        using var simulation = Past.StandAt(waypoint);
        return WordRow.Parse(place, simulation);
    }
}
