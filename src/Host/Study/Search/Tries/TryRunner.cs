using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>
/// Runs a scenario with some moves, from the last snapshot before the first of them. Any thread may call it.
/// </summary>
internal sealed class TryRunner(Scenario scenario, CancellationToken stop)
{
    private const int MostSnapshots = 160;
    private const int MostOpenings = 256;
    private const Micros Slice = 5 * Duration.Second;
    private const Micros Afterwards = 2 * Duration.Second;

    private readonly List<Start> starts = [new(0, Snapshot.AtStart(scenario), new Conflicts().Freeze(), [], new())];

    public Scenario Scenario => scenario;

    /// <summary>A run that has not ended by then counts as hung.</summary>
    public Micros GiveUp { get; set; } = Duration.Never;

    /// <summary>Takes snapshots just before landings of the scenario as it is.</summary>
    /// <returns>How many steps a try from one of them saves, on average.</returns>
    public async Task<long> Prepare(IReadOnlyList<Landing> landings)
    {
        List<long> saved = [0];
        var times = landings.Select(landing => landing.Time - 1).Distinct().Order().ToList();
        var stride = (times.Count / MostSnapshots) + 1;
        using var run = new Traced(scenario, starts[0]);
        foreach (var time in times.Where((_, i) => i % stride == 0).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            await run.Simulation.RunThrough(time);
            saved.Add(run.Tracer.Steps);
            if (!run.Simulation.IsOver)
                starts.Add(
                    new(
                        time,
                        await run.Simulation.Save(),
                        run.Conflicts.Freeze(),
                        [.. run.Tracer.Parties],
                        new(run.Outputs)
                    )
                );
        }

        return (long)saved.Average();
    }

    /// <summary>The streams that would go on if the script did. How long they get is a matter of timing.</summary>
    public async Task<ImmutableHashSet<string>> StreamsCutOff(Attempt baseline)
    {
        var longer = scenario with
        {
            Script = scenario.Script.Add(new Order.Wait(Afterwards) { Line = new() { Text = "wait" } }),
        };
        using var run = new Traced(longer, starts[^1]);
        await run.Simulation.RunThrough(baseline.End + Afterwards);
        return
        [
            .. baseline
                .Outputs.Streams.Where(stream =>
                    run.Outputs.Streams.GetValueOrDefault(stream.Key)?.Number > stream.Value.Number
                )
                .Select(stream => stream.Key),
        ];
    }

    /// <param name="findsOpenings">Whether to look at what runs while the last move is waiting.</param>
    /// <param name="watch">Attaches more to the run. It then starts from the beginning.</param>
    public async Task<Attempt> Run(ImmutableArray<Move> moves, bool findsOpenings = false, Action<Traced>? watch = null)
    {
        var first = watch is not null || moves.IsEmpty ? 0 : moves.Min(move => move.Due);
        var schedule = scenario.Machine.Schedule.AddRange(moves.Select(move => move.Line));
        var moved = scenario with { Machine = scenario.Machine with { Schedule = schedule } };
        using var run = new Traced(moved, starts.FindLast(start => start.Time < first) ?? starts[0]);
        var simulation = run.Simulation;
        watch?.Invoke(run);
        var openings = findsOpenings ? FindOpenings(run, moves[^1]) : () => [];
        while (!simulation.IsOver && simulation.Now < GiveUp && !stop.IsCancellationRequested)
            await simulation.RunUntil(Math.Min(GiveUp, simulation.Now + Slice));

        var failure = simulation.IsOver
            ? simulation.Operator.Failure
            : $"the run had not ended at {Duration.Clock(simulation.Now)}: {Situation.Describe(simulation.Boss)}";
        var ending = Mix.Of(run.Outputs.Hash, (failure.Length > 0 ? 1L : 0) + (run.Outputs.HasLostCards ? 2 : 0));
        return new(
            moves,
            Mix.Of(run.Conflicts.Order, ending),
            Mix.Of(run.Conflicts.Outline, ending),
            run.Conflicts.Times,
            run.Landings,
            openings(),
            run.Outputs,
            failure,
            simulation.Now,
            run.Tracer.Steps
        );
    }

    /// <summary>
    /// Notes when each instruction first touches a word during the wait. Which words are shared shows only later.
    /// </summary>
    private static Func<ImmutableArray<Micros>> FindOpenings(Traced run, Move move)
    {
        Dictionary<(Address At, Address Word), Micros> firsts = [];
        var cpu = run.Simulation.Machine.Cpu;
        run.Tracer.Touched += touch =>
        {
            var delay = cpu.Now - move.Due;
            if (touch.At > 0 && delay >= 0 && delay <= move.Line.Time && firsts.Count < 8 * MostOpenings)
                firsts.TryAdd((touch.At, touch.Address), delay - (delay % InstructionSet.Cycle));
        };
        return () =>
            [
                .. firsts
                    .Where(first => run.Conflicts.Words[first.Key.Word].IsShared)
                    .OrderBy(first => first.Value)
                    .DistinctBy(first => first.Key.At)
                    .Select(first => first.Value)
                    .Take(MostOpenings),
            ];
    }

    /// <param name="Time">Every landing that is due after this is still to come.</param>
    internal sealed record Start(
        Micros Time,
        Snapshot Snapshot,
        Conflicts Conflicts,
        ImmutableArray<Party> Parties,
        OutputLog Outputs
    );

    /// <summary>A simulation with all that watches it.</summary>
    internal sealed class Traced : IDisposable
    {
        public Traced(Scenario scenario, Start start)
        {
            Conflicts = start.Conflicts.Thaw();
            Outputs = new(start.Outputs);
            Simulation = new(system: null, scenario, start.Snapshot, [Outputs], remote: null);
            Tracer = new(Simulation, Conflicts, start.Parties);
            Simulation.Watch(Tracer);
            Simulation.Events.Due += Landings.Add;
        }

        public Simulation Simulation { get; }

        public Conflicts Conflicts { get; }

        public AccessTracer Tracer { get; }

        public OutputLog Outputs { get; }

        public List<Landing> Landings { get; } = [];

        public void Dispose() => Simulation.Dispose();
    }
}
