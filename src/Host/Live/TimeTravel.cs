using System.Diagnostics;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Live;

/// <summary>
/// Moves through a run in both directions. The run that is being recorded never goes back: its past is a second
/// simulation, made from a snapshot, which gives way to it on catching up. Doing anything in the past starts a new run
/// there.
/// </summary>
internal sealed class TimeTravel : IAsyncDisposable
{
    /// <summary>A journey leaves a snapshot this far before its goal, so that the next step back is quick.</summary>
    private const Micros Approach = 200 * Duration.Millisecond;

    /// <summary>
    /// A snapshot is left after this much work, which is then the most that reaching any instant near it costs.
    /// </summary>
    private static readonly TimeSpan WorkBetweenSnapshots = TimeSpan.FromMilliseconds(250);

    private readonly Store store;
    private readonly string folder;
    private readonly SnapshotCache snapshots;
    private readonly Stopwatch sinceSnapshot = new();
    private RecordedRun? recording;
    private OwnedActors? actors;
    private LiveRun? live;
    private SimulationView? past;

    private TimeTravel(Store store, string folder, Scenario scenario, RecordedRun? recording)
    {
        this.store = store;
        this.folder = folder;
        Scenario = scenario;
        this.recording = recording;
        snapshots = new(recording);
    }

    /// <summary>With all that has been done by hand so far.</summary>
    public Scenario Scenario { get; private set; }

    public Logbook Logbook { get; } = new();

    public SimulationView View => past ?? live?.View ?? throw new InvalidOperationException("The session has ended.");

    public Simulation Simulation => View.Simulation;

    public Micros Now => Simulation.Now;

    public string RunId => live?.Id ?? recording?.Id ?? "";

    /// <summary>Says where the run is being recorded if it has branched from an exported one, or is null.</summary>
    public string? AboutStore =>
        live is not null && recording?.Holder is RunFile ? $"Run {live.Id} is recorded in {store.Name}." : null;

    public Micros Earliest => snapshots.Earliest;

    /// <summary>How far the run has come.</summary>
    public Micros Latest => live?.View.Simulation.Now ?? recording?.Reached ?? 0;

    public bool IsInThePast => past is not null;

    /// <summary>Whether this is the end of a run that is not going on.</summary>
    public bool IsAtRecordedEnd => live is null && (Now >= Latest || Simulation.IsOver);

    /// <summary>How many of the logbook's lines have been typed by now.</summary>
    public int LinesTyped => past is null ? Logbook.Lines.Count : Logbook.LinesBefore(Now + (IsAtRecordedEnd ? 1 : 0));

    /// <summary>The run as far as it has come.</summary>
    public Past Whole => new(Scenario, [.. snapshots.Waypoints], Latest);

    /// <summary>Switches a machine on.</summary>
    public static async Task<TimeTravel> Start(Store store, string folder, Scenario scenario)
    {
        var travel = new TimeTravel(store, folder, scenario, null);
        await travel.Record(scenario, null, null);
        return travel;
    }

    /// <summary>Stands at the start of a recorded run.</summary>
    /// <param name="store">Where a branch from it is recorded.</param>
    public static async Task<TimeTravel> Open(RecordedRun run, Store store, string folder)
    {
        var first = run.Restore(run.CheckpointBefore(0));
        var last = run.Restore(run.Checkpoint("last"));
        var travel = new TimeTravel(store, folder, run.Scenario, run);
        travel.Logbook.Attach(travel.Visit(last).Simulation);
        await travel.Visit(first).Simulation.RunThrough(travel.Earliest);
        return travel;
    }

    /// <summary>Runs towards a time, and returns the stop that came first, if one did.</summary>
    /// <param name="arm">Arms the watcher of the present, when the past has caught up with it.</param>
    public async Task<Hit?> Advance(Micros until, Action arm)
    {
        sinceSnapshot.Start();
        var stop = await View.BreakpointWatcher.Run(until, RunUntil);
        sinceSnapshot.Stop();
        if (sinceSnapshot.Elapsed > WorkBetweenSnapshots)
            await KeepSnapshot();
        if (past is not null && live is not null && Now >= Latest)
        {
            Leave();
            arm();
        }

        return stop;
    }

    /// <summary>Goes to the first instruction boundary at or after a time within the run.</summary>
    public async Task GoTo(Micros time)
    {
        if (live is not null && time >= Latest)
        {
            Leave();
            return;
        }

        var simulation = Visit(snapshots.Before(time)).Simulation;
        if (simulation.Now < time - (2 * Approach))
        {
            await simulation.RunThrough(time - Approach);
            await KeepSnapshot();
        }

        await simulation.RunThrough(time);
    }

    /// <summary>
    /// In the past, comes to this instant again from further back, so that the events which led to it are known. The
    /// watcher must be armed again.
    /// </summary>
    public async Task Retrace(Micros span)
    {
        var now = Now;
        if (past is not null && past.Since > Math.Max(Earliest, now - span))
            await Visit(snapshots.Before(Math.Max(Earliest, now - span))).Simulation.RunThrough(now);
    }

    /// <summary>The run up to the instant on show, which is its last waypoint.</summary>
    public async Task<Past> SoFar()
    {
        var present = await Simulation.Save();
        var earlier = snapshots.Waypoints.Where(waypoint => waypoint.Time < Now);
        return new(Scenario, [.. earlier, new(Now, () => present)], Now);
    }

    /// <summary>Ends the run that is being recorded, and starts a new one from this instant of its past.</summary>
    public async Task Branch()
    {
        var now = Now;
        var from = await Simulation.Save();
        var scenario = Scenario.TakenOverAt(now);
        await End();
        await Record(scenario, from, recording);
        snapshots.ForgetAfter(now);
        Leave();
    }

    /// <summary>Does a line of the script in the present, as soon as its order can be done.</summary>
    public async Task Act(Order order, string line, IReadOnlyDictionary<string, byte[]> files)
    {
        if (past is not null || live is not { } run)
            throw new InvalidOperationException("The past cannot be changed.");
        var happened = new OutsideEvent(Simulation.Operator.EarliestTimeFor(order), line, files);
        var scenario = happened.AddTo(Scenario);
        await run.Apply(scenario);
        Scenario = scenario;
    }

    /// <summary>Ends the run that is being recorded, if there is one, and writes its files.</summary>
    public async Task<Summary?> End()
    {
        if (live is not { } run)
            return null;
        var summary = await run.End();
        recording = RecordedRun.Find(store, run.Id);
        live = null;
        await run.DisposeAsync();
        return summary;
    }

    public async ValueTask DisposeAsync()
    {
        if (live is not null)
            await live.DisposeAsync();
        if (actors is not null)
            await actors.DisposeAsync();
    }

    private Task RunUntil(Micros time) =>
        past?.Simulation.RunUntil(Math.Min(time, Latest)) ?? live?.Advance(time) ?? Task.CompletedTask;

    private async Task Record(Scenario scenario, Snapshot? from, RecordedRun? parent)
    {
        live = await LiveRun.Start(store, folder, scenario, from, parent);
        Scenario = scenario;
        live.View.Simulation.Watch(Logbook);
        snapshots.Add(Latest, await live.View.Simulation.Save());
    }

    private async Task KeepSnapshot()
    {
        snapshots.Add(Now, await Simulation.Save());
        sinceSnapshot.Reset();
    }

    private SimulationView Visit(Snapshot from)
    {
        Leave();
        return past = new(new((actors ??= new()).System, Scenario, from));
    }

    private void Leave()
    {
        past?.Simulation.Dispose();
        past = null;
    }
}
