namespace BossActors.Host.Engine;

/// <summary>
/// Keeps what the report and the study tools need of a run: totals sampled over time, the typewriter's lines, the map
/// of core, the waits, and the first events in full. It is part of every checkpoint, so a resumed run has the same
/// report as any other.
/// </summary>
internal sealed class Chronicle : IRunObserver, ISampler
{
    /// <summary>About as many events as a page draws smoothly.</summary>
    public const int MostEvents = 150_000;

    // Samples thin out as the run goes on: this many for each doubling of its length, after twice as many at the
    // closest spacing.
    private const Micros ClosestSamples = 250 * Duration.Millisecond;
    private const int SamplesPerDoubling = 1024;

    private readonly Simulation simulation;
    private readonly ChronicleState state;
    private readonly MediumBuilder diary;
    private readonly MediumBuilder events;

    public Chronicle(Simulation simulation, ChronicleState saved, ChunkSet chunks)
    {
        this.simulation = simulation;
        state = saved.Clone();
        diary = new(chunks.Get(state.Diary));
        events = new(chunks.Get(state.Events));
        Activations = new(simulation, chunks.Get(state.Activations));
        var tally = new WaitTally(state.Waits ??= new(), simulation.Scenario.Devices);
        Clerk = new(tally, diary);
        Waits = new(simulation, tally);
        Tap = new(Window.Whole, MostEvents, state.Tap ??= new(), happening => Entries.Append(events, happening));
    }

    public Clerk Clerk { get; }

    public WaitReport Waits { get; }

    public EventTap Tap { get; }

    public ActivationLog Activations { get; }

    public Micros NextSample => state.NextSample;

    /// <summary>The diary, closed with the totals as they stand.</summary>
    public IEnumerable<DiaryEntry> Diary =>
        Entries
            .Read(diary, DiaryEntry.Parser)
            .Append(Clerk.Completed(new() { Time = simulation.Now, Totals = Totals() }));

    public IEnumerable<Happening> Events => Entries.Read(events, Happening.Parser).Concat(Tap.Closing());

    public ChronicleState Save(ChunkSet chunks) =>
        new(state)
        {
            Diary = chunks.Put(diary.ToMedium()),
            Events = chunks.Put(events.ToMedium()),
            Activations = chunks.Put(Activations.Finished),
        };

    public void Sample()
    {
        var spacing =
            ClosestSamples << (int)Math.Max(0, long.Log2(simulation.Now / (ClosestSamples * SamplesPerDoubling)));
        state.NextSample = ((simulation.Now / spacing) + 1) * spacing;
        Note(new() { Totals = Totals() });
    }

    public void Attach(Simulation watched)
    {
        watched.Events.Typed += Typed;
        watched.Events.Milestone += Milestone;
        watched.Watch(new WaitWatcher(watched, Clerk), Tap, Activations);
    }

    private void Typed(TypedLine line)
    {
        if (line.Text.Length > 0)
            Note(line.ByOperator ? new() { TypedIn = line.Text } : new DiaryEntry { Typed = line.Text });
    }

    private void Milestone(string name) => Note(new() { Milestone = name });

    // Whatever moves a program in core also types or passes a milestone, so the map is looked at with each entry.
    private void Note(DiaryEntry entry)
    {
        var map = MapOfCore();
        if (!map.Equals(state.Core))
        {
            state.Core = map;
            Clerk.Note(new() { Time = simulation.Now, Core = map });
        }

        entry.Time = simulation.Now;
        Clerk.Note(entry);
    }

    private CoreMap MapOfCore()
    {
        var map = new CoreMap();
        foreach (var resident in simulation.Boss.View.InCore)
        {
            map.Occupants.Add(
                new Occupant
                {
                    Account = resident.Account,
                    First = resident.First,
                    Size = resident.Size,
                }
            );
        }

        return map;
    }

    /// <summary>A short run takes thousands of these before its code is optimised, so it has plain loops.</summary>
    private Totals Totals()
    {
        var machine = simulation.Machine;
        var totals = new Totals();
        for (var account = 0; account < machine.Ledger.Count; account++)
            totals.Accounts.Add(machine.Ledger.TimeOf(account));
        foreach (var device in machine.Devices)
        {
            var tally = machine.TallyOf(device);
            totals.Busy.Add(tally.Busy);
            totals.Counts.Add(tally.Count);
        }

        foreach (var ticket in machine.Agenda.UnderWay)
        {
            if (ticket.Channel != ChannelNumber.Operator)
                totals.Busy[ticket.Device.Number] += simulation.Now - ticket.Time;
        }

        return totals;
    }
}
