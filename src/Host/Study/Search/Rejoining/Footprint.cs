using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>A run just after one of its landings.</summary>
/// <param name="Glance">A hash of the registers, the functions under way and the output, which is quick to make.</param>
/// <param name="Core">A hash of core.</param>
/// <param name="State">The <see cref="StateKey"/> of all but core.</param>
/// <param name="Order">That of its conflicts so far.</param>
/// <param name="LastStores">The same.</param>
/// <param name="Landings">How many there have been.</param>
/// <param name="Times">How many its conflicts have noted.</param>
internal sealed record Footprint(
    Micros Time,
    ulong Glance,
    ulong Core,
    ulong State,
    ulong Order,
    ulong LastStores,
    int Landings,
    int Times,
    OperatorState Operator
)
{
    public static ulong GlanceAt(TracedRun run)
    {
        var machine = run.Simulation.Machine;
        var hash = run.Outputs.Hash;
        foreach (var bits in machine.Cpu.Environment())
            hash = Mix.Of(hash, bits);
        foreach (var answer in machine.Agenda.Answers)
            hash = Mix.Of(hash, answer.Time - machine.Cpu.Now);
        return hash;
    }

    public static ulong CoreOf(TracedRun run) => Digest.Add(0, run.Simulation.Machine.Core.Words);

    /// <param name="clockMatters">Up to this time, the time itself is part of the state.</param>
    public static async Task<Footprint> Of(TracedRun run, Micros clockMatters)
    {
        var snapshot = await run.Simulation.Save(withCore: false);
        return new(
            run.Simulation.Now,
            GlanceAt(run),
            CoreOf(run),
            Mix.Of(StateKey.Of(run.Simulation.Scenario, snapshot, clockMatters), run.Outputs.State),
            run.Conflicts.Order,
            run.Conflicts.LastStores,
            run.Landings.Count,
            run.Conflicts.Times.Count,
            snapshot.State.Operator
        );
    }
}
