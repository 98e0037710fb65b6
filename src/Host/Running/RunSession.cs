using System.Diagnostics;

namespace BossActors.Host;

/// <summary>How a run is carried out. None of it can change the result.</summary>
/// <param name="Speed">How many times real time, or null for as fast as possible.</param>
internal sealed record RunOptions(string Out, double? Speed, int Threads, bool Quiet, bool Verbose, Uri? Seq, Window? Window, bool Trace);

/// <summary>Carries one run to its end: shows it, logs it, writes its files, and hands its checkpoints to a keeper.</summary>
internal sealed class RunSession : IAsyncDisposable
{
    private readonly string id;
    private readonly RunOptions options;
    private readonly RunDisplay display;
    private readonly Logging logging;
    private readonly OwnedActors actors;
    private readonly OutputFolder folder;
    private readonly RunFiles files;
    private readonly StudyFiles study;

    /// <param name="from">Null to switch the machine on.</param>
    public RunSession(Terminal terminal, RunOptions options, string id, Scenario scenario, Snapshot? from)
    {
        (this.id, this.options) = (id, options);
        foreach (var warning in scenario.Warnings) terminal.Warn(warning);
        folder = new(options.Out, RunFiles.Names, scenario.Source.Files.DiskPaths);
        (display, files, logging) = (new(terminal, options.Quiet), new(folder), new(terminal, options, id));
        (study, actors) = (new(options.Window, options.Trace, terminal.Warn), new(options.Threads));
        Simulation = new(actors.System, scenario, from, [display, files, new RunLog(logging), .. study.Watch()]);
    }

    public Simulation Simulation { get; }

    /// <param name="before">What the run had cost before this session.</param>
    public async Task<Summary> Run(IRunKeeper? keeper, Effort before, CancellationToken interrupted)
    {
        var (pace, wall) = (new Pace(options.Speed, Simulation.Now), Stopwatch.StartNew());
        Effort Spent() => new(before.Wall + wall.Elapsed, before.Skipped + Simulation.Machine.SkippedInstructions);

        for (var stop = false; !stop;)
        {
            var wanted = keeper?.NextStop ?? Duration.Never;
            var names = await CheckpointPlan.Advance(Simulation, Math.Min(wanted, pace.EndOfSlice(Simulation.Now)));
            folder.Flush();
            display.ShowProgress(Simulation);
            await pace.Keep(Simulation.Now, interrupted);

            stop = Simulation.IsOver || interrupted.IsCancellationRequested;
            if (names.IsEmpty && (stop || Simulation.Now >= wanted)) names = [CheckpointPlan.Stopped];
            if (keeper is not null && !names.IsEmpty) await keeper.Keep(new(Simulation, await Simulation.Save(), names, Spent()));
            stop |= keeper?.HasSeenEnough == true;
        }

        var end = await Simulation.Save();
        var summary = Summary.Of(id, Simulation, end, Spent());
        var outputs = files.Finish(Simulation, end, summary, study);
        if (keeper is not null) await keeper.Finish(summary, outputs);
        logging.Log.Information("{SimulatedSeconds} run ended {Outcome} with digest {Digest}", summary.SimulatedSeconds, summary.Outcome, summary.Digest);
        display.ShowSummary(summary, folder.Path);
        return summary;
    }

    public async ValueTask DisposeAsync()
    {
        await actors.DisposeAsync();
        folder.Dispose();
        await logging.DisposeAsync();
    }
}
