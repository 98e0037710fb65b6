using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>A simulation that someone is looking at, with its watcher and its latest events for the timeline.</summary>
internal sealed class SimulationView
{
    private const int MostEvents = 10_000;
    private readonly Queue<Happening> recent = [];
    private readonly EventTap tap;
    private int firstAccount;

    public SimulationView(Simulation simulation)
    {
        Simulation = simulation;
        BreakpointWatcher = new(simulation);
        Since = simulation.Now;
        firstAccount = simulation.Machine.Ledger.Current;
        tap = new(Window.Whole, int.MaxValue, new(), Keep);
        simulation.Watch(BreakpointWatcher, tap);
    }

    public Simulation Simulation { get; }

    public BreakpointWatcher BreakpointWatcher { get; }

    /// <summary>No event before this instant has been seen.</summary>
    public Micros Since { get; }

    public Timeline Recent =>
        new(
            [
                .. recent
                    .Take(1)
                    .Select(first => new Happening
                    {
                        Kind = HappeningKind.Switch,
                        Time = first.Time,
                        Account = firstAccount,
                    }),
                .. recent,
                .. tap.Closing(),
            ],
            Simulation.Scenario.Machine.Wiring
        );

    private void Keep(Happening happening)
    {
        recent.Enqueue(happening);
        if (recent.Count > MostEvents && recent.Dequeue() is { Kind: HappeningKind.Switch } dropped)
            firstAccount = dropped.Account;
    }
}
