using System.CommandLine;
using System.Diagnostics;
using BossActors.Host.Cluster;
using BossActors.Host.Common;
using BossActors.Host.Recording;
using BossActors.Host.Reports;
using BossActors.Host.Sessions;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss replay</c>.</summary>
internal static class ReplayCommand
{
    public static Command Create(Terminal terminal, CancellationToken interrupted)
    {
        var recorded = new Option<bool>("--recorded")
        {
            Description = "Writes the files that the run wrote, without simulating it",
        };
        var store = new StoreFlags();
        var flags = new RunFlags();
        var jobs = new JobsFlag("stretches of the run to simulate");
        var command = Cli.Define(
            "replay",
            "Simulates a run again from its inputs, and checks every recorded digest.",
            "replay last --out again",
            [store.Run, store.Option, recorded, jobs.Option, .. flags.All]
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var options = flags.Read(parsed);
                if (parsed.GetValue(recorded))
                {
                    using var holder = store.Open(parsed);
                    terminal.Line(WriteRecorded(store.Find(parsed, holder), options.Out));
                    return ExitCode.Done;
                }

                if (options.Cluster is not null)
                    jobs.RequireAbsent(parsed);

                // Akka.NET starts while the run is read.
                await using var here = new LocalStretchPool(jobs.Read(parsed));
                await using var visit = options.Cluster;
                if (visit is null)
                    here.Begin();
                else
                    visit.Begin(interrupted);
                using var opened = store.Open(parsed);
                var run = store.Find(parsed, opened);
                string? difference;
                try
                {
                    var check = await Replay(run, terminal, options, here, interrupted);
                    if (!check.IsComplete && interrupted.IsCancellationRequested)
                        return ExitCode.Interrupted;
                    difference = check.Difference;
                }
                catch (InputException error) when (run.UnknownModel is not null)
                {
                    difference = $"this release cannot simulate it: {error.Message}";
                }

                return Conclude(run, difference, terminal, options.Out);
            }
        );
        return command;
    }

    /// <summary>
    /// Writes the files of a run from its recording, and says so. A run that has not ended has its paper up to the last
    /// checkpoint.
    /// </summary>
    public static string WriteRecorded(RecordedRun run, string path)
    {
        var files = run.Ended is { } ended
            ? run.Files(ended.Outputs)
            : RunFiles.PaperFiles(
                run.Restore(run.Checkpoint("last")),
                run.UnknownModel is null && run.Scenario.Devices.Punch.ColumnBinary
            );
        using var folder = new OutputFolder(path, RunFiles.NamesFor(run.Started.ByHand), []);
        foreach (var (name, content) in files)
            folder.Write(name, content.CopyTo);
        return $"The files that run {run.Id} wrote are in {path}";
    }

    /// <summary>Stretches start from the stored snapshots. In one piece, a replay needs only the inputs.</summary>
    private static async Task<ReplayCheck> Replay(
        RecordedRun run,
        Terminal terminal,
        RunOptions options,
        LocalStretchPool here,
        CancellationToken interrupted
    )
    {
        if (!MayBeCutUp(run, options) || (here.Workers == 1 && options.Cluster is null))
            return await Simulate(run, terminal, options, pool: null, interrupted);
        await using var away = options.Cluster is { } cluster
            ? await ClusterStretchPool.Join(cluster, run, terminal, interrupted)
            : null;
        away?.ShowsTally = !options.Quiet;
        options = options with { Cluster = null };
        try
        {
            return await Simulate(run, terminal, options, (IStretchPool?)away ?? here, interrupted);
        }
        catch (StoreException damage) when (damage.IsDamage)
        {
            terminal.Warn($"{damage.Message}; the replay starts again, from the run's inputs alone");
            return await Simulate(run, terminal, options, pool: null, interrupted);
        }
    }

    /// <param name="pool">Null to simulate the run in one piece.</param>
    private static async Task<ReplayCheck> Simulate(
        RecordedRun run,
        Terminal terminal,
        RunOptions options,
        IStretchPool? pool,
        CancellationToken interrupted
    )
    {
        var first = run.CheckpointBefore(0);
        var check = new ReplayCheck(run);
        await using var session = await RunSession.Open(
            terminal,
            options,
            run.Id,
            run.Scenario,
            first.Time == 0 ? null : run.Restore(first),
            interrupted
        );
        await check.Keep(new(session.Simulation, await session.Simulation.Save(), [], default));
        var cost = first.HostCost;
        if (pool is not null && check.Difference is null)
        {
            var clock = Stopwatch.StartNew();
            var stretches = new ParallelReplay(run, pool);
            await stretches.Run(options.Plain, session.Show, interrupted);
            if (stretches.Reached != first)
                await session.SkipTo(run.Restore(stretches.Reached));
            check.SkipTo(stretches.Reached);
            cost = new(cost.Wall + clock.Elapsed, cost.Skipped + stretches.SkippedInstructions);
        }

        await session.Run(check, cost, interrupted);
        return check;
    }

    /// <summary>Pacing, logs, traces and placed devices need the whole run in order. A short run gains nothing.</summary>
    private static bool MayBeCutUp(RecordedRun run, RunOptions options) =>
        options is { Speed: null, Verbose: false, Seq: null, Window: null, Trace: false }
        && (options.Cluster is null || run.Scenario.Placement.Roles.IsEmpty)
        && !run.Scenario.HasOwnCode
        && run.Checkpoints.Length > 2;

    private static int Conclude(RecordedRun run, string? difference, Terminal terminal, string path)
    {
        if (difference is null)
        {
            terminal.Line(
                $"All {run.Checkpoints.Length} checkpoints of run {run.Id} match.{(run.Ended is null ? " The run has not ended, so the replay stops at the last of them." : "")}"
            );
            return ExitCode.Done;
        }

        terminal.Fail(difference);
        if (run.Doubt is not { } doubt)
            return ExitCode.RunFailed;
        if (run.UnknownModel is null)
            terminal.Warn(doubt);
        terminal.Line(WriteRecorded(run, path));
        return ExitCode.RunFailed;
    }
}
