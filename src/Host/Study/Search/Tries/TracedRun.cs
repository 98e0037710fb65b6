using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>A snapshot, with what had been traced up to it.</summary>
/// <param name="Time">Every landing that is due after this is still to come.</param>
internal sealed record TryStart(
    Micros Time,
    Snapshot Snapshot,
    Conflicts Conflicts,
    ImmutableArray<Party> Parties,
    OutputLog Outputs
)
{
    public static TryStart Boot(Scenario scenario) =>
        new(0, Snapshot.AtStart(scenario), new Conflicts().Freeze(), [], new());
}

/// <summary>A simulation with all that watches it.</summary>
internal sealed class TracedRun : IDisposable
{
    /// <param name="tracesAccesses">Without that it has only its outputs and landings, and is many times as fast.</param>
    public TracedRun(Scenario scenario, TryStart start, bool tracesAccesses = true)
    {
        Conflicts = start.Conflicts.Thaw();
        Outputs = new(start.Outputs);
        Simulation = new(system: null, scenario, start.Snapshot, [Outputs], remote: null);
        Tracer = new(Simulation, Conflicts, start.Parties);
        if (tracesAccesses)
            Simulation.Watch(Tracer);
        Simulation.Events.Due += Landings.Add;
    }

    public Simulation Simulation { get; }

    public Conflicts Conflicts { get; }

    public AccessTracer Tracer { get; }

    public OutputLog Outputs { get; }

    public List<Landing> Landings { get; } = [];

    /// <summary>Runs until a landing has just been due.</summary>
    /// <returns>Whether there is more to the run.</returns>
    public async Task<bool> RunPast(LandingId id)
    {
        var isPast = false;
        Simulation.Events.Due += Notice;
        while (!isPast && !Simulation.IsOver)
            await Simulation.RunUntil(Duration.Never);
        Simulation.Events.Due -= Notice;
        return !Simulation.IsOver;

        void Notice(Landing landing)
        {
            if (landing.Id != id)
                return;
            isPast = true;
            Simulation.Machine.Pause();
        }
    }

    public async Task<TryStart> Save(Micros time) =>
        new(time, await Simulation.Save(), Conflicts.Freeze(), [.. Tracer.Parties], new(Outputs));

    public void Dispose() => Simulation.Dispose();
}
