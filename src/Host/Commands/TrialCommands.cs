using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss sweep</c>, which runs a scenario many times.</summary>
internal sealed class TrialCommands(Terminal terminal, CancellationToken interrupted)
{
    private const int MostRowsShown = 40;
    private readonly ProgressThrottle throttle = new(terminal);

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
                await using var visit = flags.BeginVisit(parsed, interrupted);
                var sweep = new Sweep(
                    flags.Source(parsed),
                    [.. parsed.GetRequiredValue(vary).Select(Variation.Parse)],
                    parsed.GetValue(seeds)
                );
                foreach (var warning in sweep.Warnings)
                    terminal.Warn(warning);
                TrialFlags.WarnOfPlacement(
                    sweep.Source.Overrides.Select(set => set.Assignment).Concat(sweep.Keys),
                    terminal
                );
                await using var pool = await flags.Pool(
                    parsed,
                    visit,
                    sweep.Source,
                    sweep.Trials,
                    terminal,
                    interrupted
                );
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
        if (throttle.TakeTurn())
            terminal.Progress($"{done:N0} of {all:N0} runs");
    }
}
