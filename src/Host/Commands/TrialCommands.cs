using System.CommandLine;
using System.Diagnostics;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss sweep</c> and <c>boss explore</c>, which run a scenario many times.</summary>
internal sealed class TrialCommands(Terminal terminal, CancellationToken interrupted)
{
    private const string FindingsName = "explore.txt";
    private const int MostRowsShown = 40;
    private readonly Stopwatch sinceProgress = Stopwatch.StartNew();

    public Command Sweep()
    {
        var vary = new Option<string[]>("--vary")
        {
            Description = "A key and the values to try; may be repeated",
            HelpName = "KEY=A,B,…",
            DefaultValueFactory = _ => [],
        };
        var seeds = new Option<int?>("--seeds")
        {
            Description = "Runs each combination with the seeds 1 to N",
            HelpName = "N",
        };
        var flags = new TrialFlags();
        var command = Cli.Define(
            "sweep",
            "Runs every combination of some settings, and plots the results.",
            "sweep examples/lessons/starvation --vary dispatch.policy=boss,fifo --set jitter=0.05 --seeds 5",
            [vary, seeds, .. flags.All]
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var sweep = new Sweep(
                    flags.Source(parsed),
                    [.. parsed.GetRequiredValue(vary).Select(Variation.Parse)],
                    parsed.GetValue(seeds)
                );
                foreach (var warning in sweep.Warnings)
                    terminal.Warn(warning);
                WarnOfPlacement(sweep.Source.Overrides.Select(set => set.Assignment).Concat(sweep.Keys));
                await using var pool = await flags.Pool(parsed, sweep.Source, sweep.Trials, terminal, interrupted);
                using var folder = new OutputFolder(
                    parsed.GetRequiredValue(flags.Out),
                    [SweepFiles.TableName, SweepFiles.PageName],
                    sweep.Source.Files.DiskPaths
                );
                using var progress = new SweepProgress(folder.Path, sweep.Fingerprint());
                if (progress.Results.Count > 0)
                    terminal.Line(
                        $"Going on: {progress.Results.Count:N0} of {sweep.Trials.Length:N0} runs were done before."
                    );
                await pool.Run(
                    sweep.Source,
                    [.. sweep.Trials.Where(trial => !progress.Results.ContainsKey(trial.Number))],
                    Keep,
                    interrupted
                );
                if (progress.Results.Count < sweep.Trials.Length)
                {
                    terminal.Line(
                        $"Stopped after {progress.Results.Count:N0} of {sweep.Trials.Length:N0} runs. The same command goes on from there."
                    );
                    return ExitCode.Interrupted;
                }

                var code = Publish(sweep, [.. progress.Results.Values], folder);
                progress.Finish();
                return code;

                void Keep(TrialResult result)
                {
                    progress.Add(result);
                    ShowProgress(progress.Results.Count, sweep.Trials.Length);
                }
            }
        );
        return command;
    }

    public Command Explore()
    {
        var seeds = new Option<int>("--seeds")
        {
            Description = "How many seeds to try",
            HelpName = "N",
            DefaultValueFactory = _ => 100,
        };
        var jitter = new Option<double>("--jitter")
        {
            Description = "How much longer any function may take, as a fraction",
            HelpName = "F",
            DefaultValueFactory = _ => 0.25,
        };
        var all = new Option<bool>("--all")
        {
            Description = "Tries every seed, instead of stopping soon after the first finding",
        };
        var flags = new TrialFlags();
        var command = Cli.Define(
            "explore",
            "Hunts races in a scenario's programs, by running it with jitter in the devices' timing.",
            "explore examples/night-shift --seeds 200",
            [seeds, jitter, all, .. flags.All]
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var count = parsed.GetValue(seeds);
                if (count is < 1 or > Host.Study.Sweep.MostRuns)
                    throw new InputException($"--seeds must be from 1 to {Host.Study.Sweep.MostRuns:N0}");
                var source = flags.Source(parsed);
                var fraction = parsed.GetValue(jitter);
                if (fraction is not (> 0 and <= 1))
                    throw new InputException("--jitter must be above 0 and at most 1");
                var hunt = new Exploration(source, fraction);
                foreach (var warning in Scenario.Read(source).Warnings)
                    terminal.Warn(warning);
                WarnOfPlacement(source.Overrides.Select(set => set.Assignment));
                var keys = source.Overrides.Select(set => Override.SectionOf(set.Assignment));
                foreach (var key in keys.Intersect(["seed", "jitter"]))
                    terminal.Warn($"--set {key} applies only to the first run; the others go by --seeds and --jitter");
                await using var pool = await flags.Pool(parsed, source, [new()], terminal, interrupted);
                using var folder = new OutputFolder(
                    parsed.GetRequiredValue(flags.Out),
                    [FindingsName],
                    source.Files.DiskPaths
                );
                await hunt.Run(
                    pool,
                    count,
                    parsed.GetValue(all),
                    () => ShowProgress(hunt.Runs.Count - 1, count),
                    interrupted
                );

                var races = hunt.Races.ToList();
                var tried =
                    $"the scenario as it is{(hunt.Runs.Count > 1 ? $" and {hunt.Runs.Count - 1:N0} seeds" : "")}";
                List<string> lines =
                [
                    .. races.SelectMany(race => Describe(race, source)),
                    hunt.Runs.Count == 0 ? "Stopped."
                    : races.Count == 0 ? $"Nothing was found in {tried}."
                    : $"Found {races.Count} in {tried}.",
                ];
                terminal.Lines(lines);
                folder.Write(FindingsName, string.Concat(lines.Select(line => line + '\n')));
                return races.Count > 0 ? ExitCode.RunFailed
                    : interrupted.IsCancellationRequested ? ExitCode.Interrupted
                    : ExitCode.Done;
            }
        );
        return command;
    }

    private static IEnumerable<string> Describe(Race race, ScenarioSource source)
    {
        var finding = race.Finding;
        var settings = source.Overrides.Select(set => set.Assignment).Concat(race.Overrides);
        var flags = settings.Select(set => $"--set {Shell.Quote(set)}");
        var scenario = string.Join(' ', flags.Prepend(Shell.Quote(source.Path)));
        var seed = race.Seed == 0 ? "Without jitter" : $"With seed {race.Seed}";
        var others = race.Seeds > 1 ? $" (and {race.Seeds - 1:N0} more)" : "";
        return
        [
            $"{seed}{others}, at {Duration.Clock(finding.Time)}, {finding.Kind}:",
            .. finding.Text.Split('\n').Select(line => $"  {line}"),
            .. finding.Instructions.Select(instruction => $"    {instruction}"),
            $"  To reproduce it: boss run {scenario}",
            $"  To see that instant: boss dump last --at {finding.Time}us",
            "",
        ];
    }

    private void WarnOfPlacement(IEnumerable<string> assignments)
    {
        if (assignments.Any(Placement.IsSetBy))
            terminal.Warn("placement has no effect here, because each run of a study stays on one node");
    }

    private int Publish(Sweep sweep, List<TrialResult> results, OutputFolder folder)
    {
        var files = new SweepFiles(sweep, results);
        folder.Write(SweepFiles.TableName, files.WriteTable);
        folder.Write(SweepFiles.PageName, files.Page(sweep.Source.Name));
        var rows = sweep.Workload is { } workload
            ? new TaskSweepTable(sweep, workload, files, MostRowsShown).Rows()
            : HeadlineRows(sweep, files);
        terminal.Table(rows, sweep.Variations.Length);
        terminal.Line($"{results.Count:N0} run{(results.Count == 1 ? "" : "s")}. Files are in {folder.Path}");
        var areAlike = files.Combinations.TrueForAll(each => each.Runs.DistinctBy(run => run.Digest).Count() == 1);
        if (results.Count > files.Combinations.Count && areAlike)
            terminal.Warn(
                "the seeds made no difference: nothing in the scenario is random without jitter or a fault with a rate"
            );
        if (results.FindAll(result => result.Outcome != Summary.Done) is not [var first, ..] failed)
            return ExitCode.Done;
        var overrides = string.Join(' ', sweep.Trials[first.Number].Overrides);
        terminal.Fail($"{failed.Count:N0} of the runs failed; the first, with {overrides}: {first.Message}");
        return ExitCode.RunFailed;
    }

    private static IEnumerable<string[]> HeadlineRows(Sweep sweep, SweepFiles files)
    {
        var headline = files.Headline();
        yield return [.. sweep.Variations.Select(variation => variation.Key), .. headline];
        foreach (var (values, runs) in files.Combinations.Take(MostRowsShown))
            yield return [.. values, .. headline.Select(name => Show(SweepFiles.EstimateOf(runs, name)))];

        static string Show(Estimate? estimate) =>
            estimate is not { } known ? "-"
            : known.Margin < 0.0005 ? $"{known.Mean:0.###}"
            : $"{known.Mean:0.###} ± {known.Margin:0.###}";
    }

    private void ShowProgress(int done, int all)
    {
        if (sinceProgress.Elapsed.TotalSeconds < (terminal.IsInteractive ? 0.25 : 5))
            return;
        sinceProgress.Restart();
        terminal.Progress($"{done:N0} of {all:N0} runs");
    }
}
