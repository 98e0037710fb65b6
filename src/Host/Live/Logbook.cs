using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>
/// The typewriter's lines and the milestones of a whole run, so that any instant of it can show those before it.
/// </summary>
internal sealed class Logbook : IRunObserver
{
    private readonly List<TypedLine> lines = [];
    private readonly List<(Micros Time, string Name)> milestones = [];
    private Simulation? watched;

    public IReadOnlyList<TypedLine> Lines => lines;

    public IReadOnlyList<(Micros Time, string Name)> Milestones => milestones;

    /// <summary>Starts afresh with all that a simulation has behind it.</summary>
    public void Attach(Simulation simulation)
    {
        watched = simulation;
        lines.Clear();
        milestones.Clear();
        foreach (var entry in simulation.Chronicle.Diary)
        {
            if (entry.HasMilestone)
                milestones.Add((entry.Time, entry.Milestone));
            if (entry.HasTyped || entry.HasTypedIn)
                lines.Add(new(entry.Time, entry.Typed + entry.TypedIn, entry.HasTypedIn));
        }
        simulation.Events.Typed += Typed;
        simulation.Events.Milestone += Milestone;
    }

    public int LinesBefore(Micros time) => lines.FindLastIndex(line => line.Time < time) + 1;

    private void Typed(TypedLine line)
    {
        if (line.Text.Length > 0)
            lines.Add(line);
    }

    private void Milestone(string name) => milestones.Add((watched?.Now ?? 0, name));
}
