using System.Diagnostics;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;
using BossActors.Host.Sessions;

namespace BossActors.Host.Live;

/// <summary>A run that is being made by hand, and recorded. It only ever goes forward.</summary>
internal sealed class LiveRun : IAsyncDisposable
{
    private readonly Recorder recorder;
    private readonly RunSession session;
    private readonly Stopwatch working = new();

    private LiveRun(Recorder recorder, RunSession session)
    {
        this.recorder = recorder;
        this.session = session;
        View = new(session.Simulation);
    }

    public string Id => recorder.Id;

    public SimulationView View { get; }

    private Simulation Simulation => session.Simulation;

    /// <param name="from">Null to switch the machine on.</param>
    /// <param name="parent">The run that it goes on from.</param>
    public static async Task<LiveRun> Start(
        Store store,
        string folder,
        Scenario scenario,
        Snapshot? from,
        RecordedRun? parent
    )
    {
        var recorder = new Recorder(store);
        var silent = new Terminal(TextWriter.Null, TextWriter.Null, interactive: false);
        RunSession? session = null;
        try
        {
            var options = new RunOptions(
                folder,
                Speed: null,
                Threads: 1,
                Quiet: true,
                Verbose: false,
                Seq: null,
                Window: null,
                Trace: false,
                Cluster: null
            );
            session = await RunSession.Open(silent, options, recorder.Id, scenario, from, CancellationToken.None);
            await recorder.Begin(session.Simulation, default, parent, parent?.CheckpointBefore(session.Simulation.Now));
            await recorder.Begun;
            return new(recorder, session);
        }
        catch
        {
            if (session is not null)
                await session.DisposeAsync();
            await recorder.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs to a time, or to a checkpoint or a breakpoint if that comes first.</summary>
    public async Task Advance(Micros until)
    {
        working.Start();
        await session.Advance(until, recorder, () => new(working.Elapsed, Simulation.Machine.SkippedInstructions));
        working.Stop();
    }

    /// <summary>
    /// Journals the last thing that was done by hand in a scenario, and only then hands it to the operator.
    /// </summary>
    public async Task Apply(Scenario scenario)
    {
        await recorder.Note(scenario);
        Simulation.Operator.Schedule(scenario.DoneByHand.Last());
    }

    /// <summary>Ends the run, and writes its files.</summary>
    public async Task<Summary> End()
    {
        View.BreakpointWatcher.Arm([], after: 0);
        await Apply(OutsideEvent.End(Simulation.Now + 1).AddTo(Simulation.Scenario));
        return await session.Run(recorder, new(working.Elapsed, 0), CancellationToken.None);
    }

    public async ValueTask DisposeAsync()
    {
        await session.DisposeAsync();
        await recorder.DisposeAsync();
    }
}
