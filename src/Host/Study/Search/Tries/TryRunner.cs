using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>
/// Runs a scenario with some moves, from the last snapshot before the first of them, until it ends or rejoins
/// the scenario as it is. Any thread may call it.
/// </summary>
internal sealed class TryRunner(Scenario scenario, CancellationToken stop)
{
    /// <summary>A long run gets more than the usual number of snapshots: one for so many landings, up to a limit.</summary>
    private const int LandingsApart = 16;
    private const int UsualSnapshots = 160;
    private const int MostSnapshots = 480;

    private const Micros Slice = 5 * Duration.Second;
    private const Micros Afterwards = 2 * Duration.Second;

    private readonly List<TryStart> starts = [TryStart.Boot(scenario)];
    private Trail? trail;

    public Scenario Scenario => scenario;

    /// <summary>A run that has not ended by then counts as hung.</summary>
    public Micros GiveUp { get; set; } = Duration.Never;

    /// <summary>Takes snapshots just before landings of the scenario as it is, and footprints just after them.</summary>
    public async Task Prepare(Attempt baseline)
    {
        var landings = baseline.Landings.DistinctBy(landing => landing.Time).OrderBy(landing => landing.Time).ToList();
        var stride = (landings.Count / Math.Clamp(landings.Count / LandingsApart, UsualSnapshots, MostSnapshots)) + 1;
        var marked = new Trail(baseline, Math.Max(baseline.ClockRead, StateKey.LastFixedTime(scenario)));
        var mayRejoin = baseline.Failure.Length == 0 && StateKey.Suits(scenario);
        using var run = new TracedRun(scenario, starts[0]);
        foreach (var landing in landings.Where((_, i) => i % stride == 0).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            if (run.Simulation.Now > landing.Time - 1)
                continue;
            await run.Simulation.RunThrough(landing.Time - 1);
            if (run.Simulation.IsOver)
                break;
            starts.Add(await run.Save(landing.Time - 1));
            if (mayRejoin && await run.RunPast(landing.Id))
                await marked.Add(landing.Id, run);
        }

        trail = marked;
    }

    /// <summary>The streams that would go on if the script did. How long they get is a matter of timing.</summary>
    public async Task<ImmutableHashSet<string>> StreamsCutOff(Attempt baseline)
    {
        var longer = scenario with
        {
            Script = scenario.Script.Add(new Order.Wait(Afterwards) { Line = SourceLine.None with { Text = "wait" } }),
        };
        using var run = new TracedRun(longer, starts[^1], tracesAccesses: false);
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

    /// <summary>Runs a try of a search, which stops if it rejoins the scenario as it is.</summary>
    public async Task<Attempt> Run(Plan plan)
    {
        using var run = new TracedRun(With(plan.Moves), StartFor(plan.Moves), !plan.IsSample);
        var openings = plan.FindsOpenings ? new OpeningFinder(run, plan.Moves[^1]) : null;
        var finder = trail is null ? null : new TrailFinder(trail, run, plan.Moves, Math.Min(GiveUp, scenario.Limit));
        return await Finish(run, plan.Moves, finder) with { Openings = openings?.Found ?? [] };
    }

    /// <summary>Runs a schedule to its end.</summary>
    /// <param name="watch">Attaches more to the run. It then starts from the beginning.</param>
    public async Task<Attempt> Run(ImmutableArray<Move> moves, Action<TracedRun>? watch = null)
    {
        using var run = new TracedRun(With(moves), watch is null ? StartFor(moves) : starts[0]);
        watch?.Invoke(run);
        return await Finish(run, moves, finder: null);
    }

    private Scenario With(ImmutableArray<Move> moves)
    {
        var schedule = scenario.Machine.Schedule.AddRange(moves.Select(move => move.Line));
        return scenario with { Machine = scenario.Machine with { Schedule = schedule } };
    }

    private TryStart StartFor(ImmutableArray<Move> moves)
    {
        var first = moves.IsEmpty ? 0 : moves.Min(move => move.Due);
        return starts.FindLast(start => start.Time < first) ?? starts[0];
    }

    private async Task<Attempt> Finish(TracedRun run, ImmutableArray<Move> moves, TrailFinder? finder)
    {
        var simulation = run.Simulation;
        while (!simulation.IsOver && simulation.Now < GiveUp && !stop.IsCancellationRequested)
        {
            await simulation.RunUntil(Math.Min(GiveUp, simulation.Now + Slice));
            if (finder is not null && await finder.Look() is { } shift && trail?.Baseline is { } baseline)
                return AttemptOf(baseline.Outputs, "", baseline.End + shift) with { HasRejoined = true };
        }

        var failure = simulation.IsOver
            ? simulation.Operator.Failure
            : $"the run had not ended at {Duration.Clock(simulation.Now)}: {Situation.Describe(simulation.Boss)}";
        return AttemptOf(run.Outputs, failure, simulation.Now);

        Attempt AttemptOf(OutputLog outputs, string failure, Micros end) =>
            new(moves, run.Conflicts, run.Landings, outputs, failure, end, run.Tracer.Steps, run.Tracer.ClockRead);
    }
}
