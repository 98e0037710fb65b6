using System.CommandLine;
using BossActors.Host.Cluster;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary>How many runs of a study, or stretches of a run, a process does at a time.</summary>
internal sealed class JobsFlag(string what = "runs")
{
    private const int Most = 256;

    public Option<int?> Option { get; } =
        new("--jobs") { Description = $"How many {what} at a time; by default one for each core", HelpName = "N" };

    public int Read(ParseResult parsed) =>
        (parsed.GetValue(Option) ?? Math.Min(Most, Environment.ProcessorCount)) is >= 1 and <= Most and var count
            ? count
            : throw new InputException($"--jobs must be from 1 to {Most}");

    /// <summary>Refuses the flag, for a command whose work goes to a cluster.</summary>
    public void RequireAbsent(ParseResult parsed)
    {
        if (parsed.GetValue(Option) is not null)
            throw new InputException(
                "--jobs does not go with --join, since the nodes do the work; give it to 'boss node' instead"
            );
    }
}

/// <summary>The flags that <c>sweep</c> and <c>explore</c> share: the scenario, and where its trials run.</summary>
internal sealed class TrialFlags
{
    private readonly JobsFlag jobs = new();
    private readonly JoinFlags cluster = new("A node of the cluster whose nodes are to do the runs");

    public Argument<string> Scenario { get; } =
        new("SCENARIO") { Description = "A scenario file, or a folder with a scenario.conf" };

    public Option<string[]> Set { get; } = Cli.SetOption();

    public Option<string> Out { get; } =
        new("--out")
        {
            Description = "The folder for the files",
            HelpName = "DIR",
            DefaultValueFactory = _ => RunFlags.DefaultOut,
        };

    public IEnumerable<Symbol> All => [Scenario, Set, Out, jobs.Option, .. cluster.All];

    public static void WarnOfPlacement(IEnumerable<string> assignments, Terminal terminal)
    {
        if (assignments.Any(Placement.IsSetBy))
            terminal.Warn("placement has no effect here, because each run of a study stays on one node");
    }

    public int Jobs(ParseResult parsed) => jobs.Read(parsed);

    public ScenarioSource Source(ParseResult parsed) =>
        ScenarioSource.FromDisk(parsed.GetRequiredValue(Scenario), parsed.GetRequiredValue(Set));

    /// <summary>Begins to join the cluster, if there is one.</summary>
    public ClusterVisit? BeginVisit(ParseResult parsed, CancellationToken interrupted)
    {
        if (cluster.Read(parsed) is not { } settings)
            return null;
        jobs.RequireAbsent(parsed);
        var visit = new ClusterVisit(settings);
        visit.Begin(interrupted);
        return visit;
    }

    /// <param name="trials">Those that are known beforehand.</param>
    public async Task<ITrialPool> Pool(
        ParseResult parsed,
        ClusterVisit? visit,
        ScenarioSource source,
        IEnumerable<Trial> trials,
        Terminal terminal,
        CancellationToken interrupted
    ) =>
        visit is null
            ? new LocalPool(jobs.Read(parsed))
            : await ClusterPool.Join(visit, source, trials, terminal, interrupted);
}
