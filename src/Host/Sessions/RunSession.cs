using System.Diagnostics;
using BossActors.Host.Cluster;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Reports;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Sessions;

/// <summary>How a run is carried out. None of it can change the result.</summary>
/// <param name="Speed">How many times real time, or null for as fast as possible.</param>
/// <param name="Cluster">The cluster to put devices on, or null to keep them all here.</param>
internal sealed record RunOptions(
    string Out,
    double? Speed,
    int Threads,
    bool Quiet,
    bool Verbose,
    Uri? Seq,
    Window? Window,
    bool Trace,
    ClusterVisit? Cluster,
    bool Plain = false
);

/// <summary>
/// Carries one run to its end: shows it, logs it, writes its files, and hands its checkpoints to a keeper.
/// </summary>
internal sealed class RunSession : IAsyncDisposable
{
    /// <summary>Early in a run the other cores are starting the store and compiling.</summary>
    private const Micros WarmUp = 10 * Duration.Minute;

    private readonly string id;
    private readonly Terminal terminal;
    private readonly RunOptions options;
    private readonly RunDisplay display;
    private readonly Logging logging;
    private readonly OwnedActors actors;
    private readonly OutputFolder folder;
    private readonly PaperWriter paper;
    private readonly StudyFiles study;
    private readonly PlacedRun? placed;
    private readonly UnreadableCard unreadable = new();

    private RunSession(
        Terminal terminal,
        RunOptions options,
        string id,
        Scenario scenario,
        Snapshot? from,
        PlacedRun? placed,
        OutputFolder folder
    )
    {
        this.terminal = terminal;
        this.options = options;
        this.id = id;
        this.placed = placed;
        this.folder = folder;
        display = new(terminal, options.Quiet);
        logging = new(terminal, options, id);
        study = new(options.Window, options.Trace, terminal.Warn);
        actors = new(options.Threads);
        Simulation = new(actors.System, scenario, from, Observers());
        paper = new(folder, Simulation);

        // Setting up the summary's JSON would otherwise hold up the end, when the other cores have nothing to do.
        _ = Task.Run(() => SummaryJson.Default.Summary);
    }

    /// <summary>It is replaced when devices move to a node, or back from one.</summary>
    public Simulation Simulation { get; private set; }

    /// <summary>Joins the cluster, if there is one, before anything is written.</summary>
    /// <param name="from">Null to switch the machine on.</param>
    public static async Task<RunSession> Open(
        Terminal terminal,
        RunOptions options,
        string id,
        Scenario scenario,
        Snapshot? from,
        CancellationToken interrupted
    )
    {
        PlacedRun? placed = null;
        if (options.Cluster is { } cluster)
            placed = await PlacedRun.Join(cluster, options.Quiet, scenario, terminal, interrupted);
        else if (!scenario.Placement.Roles.IsEmpty && !options.Quiet)
            terminal.Line("Without --join, the placement is left aside and every device runs here.");

        OutputFolder? folder = null;
        try
        {
            foreach (var warning in scenario.Warnings)
                terminal.Warn(warning);
            folder = new(
                options.Out,
                [.. RunFiles.NamesFor(scenario.Source.ByHand), .. TaskFiles.NamesFor(scenario)],
                scenario.Source.Files.DiskPaths
            );
            return new(terminal, options, id, scenario, from, placed, folder);
        }
        catch
        {
            folder?.Dispose();
            if (placed is not null)
                await placed.DisposeAsync();
            throw;
        }
    }

    /// <param name="before">What the run had cost before this session.</param>
    public async Task<Summary> Run(IRunKeeper? keeper, HostCost before, CancellationToken interrupted)
    {
        // The store is slow to start, so a run that is in a hurry goes ahead unseen.
        var begun = keeper?.Begun ?? Task.CompletedTask;
        if (options is not { Speed: null, Verbose: false, Seq: null, Cluster: null })
            await begun;
        if (!begun.IsCompleted)
            display.Hold();

        var pace = new Pace(options.Speed, Simulation.Now);
        var wall = Stopwatch.StartNew();
        var skipped = before.Skipped;
        HostCost Spent() => new(before.Wall + wall.Elapsed, skipped + Simulation.Machine.SkippedInstructions);

        Checkpoint? last = null;
        if (placed is not null)
        {
            last = new(Simulation, await Simulation.Save(), [], before);
            Simulation = await Restart(last, placed);
        }

        for (var stop = false; !stop || last is null; )
        {
            try
            {
                var wanted = keeper?.NextStop ?? Duration.Never;
                var names = await RunSlice(Math.Min(wanted, pace.EndOfSlice(Simulation.Now)));
                if (begun.IsCompleted)
                    await ShowOnce(begun);
                display.ShowProgress(Simulation);
                await pace.Keep(Simulation.Now, interrupted);

                var ends = Simulation.IsOver || interrupted.IsCancellationRequested;
                if (names.IsEmpty && (ends || Simulation.Now >= wanted))
                    names = [CheckpointPlan.Stopped];
                if (names.IsEmpty || !(ends || keeper is not null || placed is not null))
                    continue;
                last = await TakeCheckpoint(names, keeper, Spent);
                stop = ends || keeper?.HasSeenEnough == true;
            }
            catch (NodeLostException lost) when (placed is not null && last is not null)
            {
                // The keeper has had this checkpoint and none after it, so it is given nothing twice.
                placed.Replace(lost, Simulation.Now, last.Time);
                Simulation = await Restart(last, placed);
                skipped = last.HostCost.Skipped;
            }
        }

        var end = last.Snapshot;
        var summary = Summary.Of(id, Simulation, end, Spent()) with { Cluster = placed?.Summary };
        await ShowOnce(begun);
        var afterword = new Afterword(Simulation, end, unreadable.Describe(Simulation.Scenario.Source, end));
        summary = summary with { Message = afterword.Message, LineOfHang = afterword.LineOfHang() };
        foreach (var warning in afterword.Warnings)
            terminal.Warn(warning);
        var outputs = await RunFiles.Finish(folder, paper, Simulation, end, summary, study);
        if (keeper is not null)
            await keeper.Finish(summary, outputs);
        logging.Log.Information(
            "{SimulatedSeconds} run ended {Outcome} with digest {Digest}",
            summary.SimulatedSeconds,
            summary.Outcome,
            summary.Digest
        );
        display.ShowSummary(summary, folder.Path);
        return summary;
    }

    /// <summary>Shows a stretch of the run that has been simulated elsewhere.</summary>
    public void Show(Micros reached, IEnumerable<TypedLine> typed) => display.ShowStretch(reached, typed);

    /// <summary>Goes on from a later state of the same run. The files get all that was put out before it.</summary>
    public async Task SkipTo(Snapshot later)
    {
        await Simulation.Stop();
        Simulation = new(actors.System, Simulation.Scenario, later);

        // The report's detail is made while the files are filled.
        study.Prepare(Simulation);
        await paper.Follow(Simulation);
        Simulation.Watch(Observers());
    }

    /// <summary>Runs to a time, or to a checkpoint or a pause if that comes first, and keeps any checkpoint.</summary>
    /// <param name="spent">What the run has cost the host so far.</param>
    public async Task Advance(Micros until, IRunKeeper keeper, Func<HostCost> spent)
    {
        var names = await RunSlice(until);
        await paper.CatchUp(Simulation);
        if (!names.IsEmpty)
            await TakeCheckpoint(names, keeper, spent);
    }

    public async ValueTask DisposeAsync()
    {
        if (placed is not null)
            await placed.DisposeAsync();
        await actors.DisposeAsync();

        // A run that broke off keeps what it had put out. Its own failure is the one to report.
        await paper.CatchUp(Simulation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        folder.Dispose();
        await logging.DisposeAsync();
    }

    private async Task ShowOnce(Task begun)
    {
        await begun;
        display.Release();
        await paper.Follow(Simulation);
    }

    /// <returns>The names of the checkpoint that is due, if one is.</returns>
    private async Task<ImmutableArray<string>> RunSlice(Micros until)
    {
        if (Environment.ProcessorCount > 1 && Simulation.Now >= WarmUp)
            Simulation.UseAnotherCore();
        var names = await CheckpointPlan.Advance(Simulation, until);
        study.Prepare(Simulation);
        return names;
    }

    private async Task<Checkpoint> TakeCheckpoint(
        ImmutableArray<string> names,
        IRunKeeper? keeper,
        Func<HostCost> spent
    )
    {
        var checkpoint = new Checkpoint(Simulation, await Simulation.Save(), names, spent());
        study.Mark();
        if (keeper is not null)
            await keeper.Keep(checkpoint);
        return checkpoint;
    }

    private IRunObserver[] Observers() =>
        [
            display,
            unreadable,
            new RunLog(logging),
            .. study.Watch(),
            .. options.Plain ? [new PlainPath()] : Array.Empty<IRunObserver>(),
        ];

    // The old processor must have let go of the observers before the new one takes them.
    private async Task<Simulation> Restart(Checkpoint from, PlacedRun cluster)
    {
        await Simulation.Stop();
        return new(cluster.System, Simulation.Scenario, from.Snapshot, Observers(), cluster);
    }
}
