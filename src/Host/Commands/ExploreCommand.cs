using System.CommandLine;
using BossActors.Host.Cluster;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss explore</c>.</summary>
internal sealed class ExploreCommand(Terminal terminal, CancellationToken interrupted)
{
    private const int DeepestSearch = 6;
    private const int MostTries = 10_000_000;

    private readonly ProgressThrottle throttle = new(terminal);
    private readonly TrialFlags flags = new();

    private readonly Option<int> depth = new("--depth")
    {
        Description = "How many interrupts the systematic search moves at once",
        HelpName = "N",
        DefaultValueFactory = _ => 2,
    };

    private readonly Option<int?> tries = new("--tries")
    {
        Description = "The budget of schedules; by default up to 8,000, and fewer for a long run",
        HelpName = "N",
    };

    private readonly Option<int?> seeds = new("--seeds")
    {
        Description = "How many seeds to try afterwards; by default 100, and fewer for a long run",
        HelpName = "N",
    };

    private readonly Option<double> jitter = new("--jitter")
    {
        Description = "How much longer any function may take, as a fraction",
        HelpName = "F",
        DefaultValueFactory = _ => 0.25,
    };

    private readonly Option<bool> all = new("--all")
    {
        Description = "Makes every try, instead of stopping soon after the first finding",
    };

    public Command Create()
    {
        var command = Cli.Define(
            "explore",
            "Searches the timings of a scenario's interrupts for races, and explains what it finds.",
            "explore examples/lessons/prevented-interrupts",
            [depth, tries, seeds, jitter, all, .. flags.All]
        );
        command.SetAction((parsed, _) => Explore(parsed));
        return command;
    }

    private static int? Within(int? value, int least, int most, string flag) =>
        value < least || value > most ? throw new InputException($"{flag} must be from {least} to {most:N0}") : value;

    private ExploreOptions OptionsIn(ParseResult parsed) =>
        new(
            parsed.GetValue(jitter) is > 0 and <= 1 and var fraction
                ? fraction
                : throw new InputException("--jitter must be above 0 and at most 1"),
            Within(parsed.GetValue(depth), 0, DeepestSearch, "--depth") ?? 0,
            Within(parsed.GetValue(tries), 0, MostTries, "--tries"),
            Within(parsed.GetValue(seeds), 1, Sweep.MostRuns, "--seeds"),
            parsed.GetValue(all),
            flags.Jobs(parsed)
        );

    private async Task<int> Explore(ParseResult parsed)
    {
        var options = OptionsIn(parsed);
        await using var visit = flags.BeginVisit(parsed, interrupted);
        var scenario = Scenario.Read(flags.Source(parsed));
        Warn(scenario);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        try
        {
            return await Explore(parsed, visit, scenario, options, ending.Token);
        }
        finally
        {
            // The first run may be under way still, if there turned out to be no cluster or no folder.
            await ending.CancelAsync();
        }
    }

    private async Task<int> Explore(
        ParseResult parsed,
        ClusterVisit? visit,
        Scenario scenario,
        ExploreOptions options,
        CancellationToken stop
    )
    {
        var source = scenario.Source;
        Exploration? search = null;
        search = new(scenario, options, () => ShowProgress(search?.Tries ?? 0), stop);

        // The first run can be made while a cluster is joined. A user's own code is refused there, so it must not run.
        if (visit is not null && !scenario.HasOwnCode)
            search.Begin();
        await using var pool = await flags.Pool(parsed, visit, source, [new()], terminal, interrupted);
        using var folder = new OutputFolder(
            parsed.GetRequiredValue(flags.Out),
            ExploreFiles.Names,
            source.Files.DiskPaths
        );
        await search.Run(pool);

        var text = new ExploreText(search, options, folder.Path, interrupted.IsCancellationRequested);
        terminal.Lines(text.Lines);
        new ExploreFiles(search, options, scenario, text).Write(folder);
        if (search.Races.Count > 0)
            return ExitCode.RunFailed;
        return interrupted.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
    }

    private void Warn(Scenario scenario)
    {
        foreach (var warning in scenario.Warnings)
            terminal.Warn(warning);
        var assignments = scenario.Source.Overrides.Select(set => set.Assignment).ToList();
        TrialFlags.WarnOfPlacement(assignments, terminal);
        foreach (var key in assignments.Select(Override.SectionOf).Intersect(["seed", "jitter"]))
            terminal.Warn(
                $"--set {key} applies only to the first run and its schedules; the others go by --seeds and --jitter"
            );
    }

    private void ShowProgress(int done)
    {
        if (throttle.TakeTurn())
            terminal.Progress($"{done:N0} tries");
    }
}
