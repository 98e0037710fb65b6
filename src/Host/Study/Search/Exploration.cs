using System.Globalization;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <param name="Jitter">How much later a landing may come, as a fraction of its length.</param>
/// <param name="Tries">Null for a budget that suits the scenario's size.</param>
/// <param name="Seeds">The same.</param>
/// <param name="FindsAll">Whether to go on after a finding.</param>
internal sealed record ExploreOptions(double Jitter, int Depth, int? Tries, int? Seeds, bool FindsAll, int Jobs);

/// <summary>
/// Hunts races. It runs a scenario as it is, searches its schedules, samples deeper ones, and then tries seeded jitter.
/// </summary>
internal sealed class Exploration(Scenario scenario, ExploreOptions options, Action progress, CancellationToken stop)
{
    /// <summary>
    /// The budget, in simulated instructions and routines, that the usual number of tries comes from.
    /// </summary>
    private const long UsualSteps = 160_000_000;

    /// <summary>What setting up one seed costs, in the same measure.</summary>
    private const long StepsOfSeed = 50_000;

    private const int FewestTries = 32;
    private const int MostTries = 8000;
    private const long LeastSteps = UsualSteps / MostTries;
    private const int FewestSeeds = 2;
    private const int MostSeeds = 100;

    /// <summary>Sampling gets one part in so many of the budget, and so does shrinking.</summary>
    private const int Parts = 8;
    private const int FewestShrinks = 30;

    /// <summary>
    /// Seeds and samples go in waves of this many, so that any number of cores finds the same one first.
    /// </summary>
    private const int Wave = 16;

    private readonly TryRunner runner = new(scenario, stop);
    private Task<FirstRun>? first;
    private TryBench? bench;

    public List<Race> Races { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Null until the scenario as it is has passed.</summary>
    public SystematicSearch? Search { get; private set; }

    /// <summary>How many schedules it had the means for.</summary>
    public int Budget { get; private set; }

    /// <summary>The tries of the systematic search, the scenario as it is among them.</summary>
    public int Searched { get; private set; }

    public int Sampled { get; private set; }

    /// <summary>Those of the schedules that were stopped in a state of the scenario as it is.</summary>
    public int Rejoined { get; private set; }

    public int Seeds { get; private set; }

    public int Tries => Searched + Sampled + Seeds;

    private bool MayGoOn => !stop.IsCancellationRequested && (options.FindsAll || Races.Count == 0);

    public ImmutableArray<string> OverridesOf(int seed) =>
        seed == 0 ? [] : [string.Create(CultureInfo.InvariantCulture, $"jitter={options.Jitter}"), $"seed={seed}"];

    /// <summary>Starts the run of the scenario as it is, which needs no pool and so need not wait for one.</summary>
    public void Begin() => first ??= Task.Run(() => FirstRun.Of(runner));

    /// <param name="trials">Where the seeds run, and the other tries too if it can deal those out.</param>
    public async Task Run(ITrialPool trials)
    {
        var dealer = trials.DealerFor(scenario.Source, options.Jitter);
        var (baseline, rules, stepsOfTry) = await (first ?? FirstRun.Of(runner));
        if (stop.IsCancellationRequested)
            return;
        Searched = 1;
        Notes.AddRange(rules.Notes);
        if (rules.Finding is not null || baseline.Failure.Length > 0)
            await Report(runner, [], 0, new Judge(baseline).FaultIn(baseline));
        if (!MayGoOn || baseline.Failure.Length > 0)
            return;

        Budget = options.Tries ?? (int)Math.Clamp(UsualSteps / stepsOfTry, FewestTries, MostTries);
        ITryMaker maker = dealer is null
            ? new LocalTries(await BenchFor(baseline), options.Jobs)
            : new DealtTries(dealer, stop);
        await TrySchedules(maker, baseline, stepsOfTry);
        var seeds = options.Seeds
            ?? (int)Math.Clamp(UsualSteps / Parts / (baseline.Work + StepsOfSeed), FewestSeeds, MostSeeds);
        await TrySeeds(trials, seeds, baseline);
    }

    /// <summary>If nodes make the tries, it is needed here only to look into a failure.</summary>
    private async Task<TryBench> BenchFor(Attempt baseline) =>
        bench ??= await TryBench.SetUp(runner, baseline, options.Jitter);

    private async Task TrySchedules(ITryMaker maker, Attempt baseline, long stepsOfTry)
    {
        var isSampling = false;
        var pool = new TryPool(maker, Count, stop)
        {
            FindsAll = options.FindsAll,
            Budget = Budget - (Budget / Parts),
            UsualWork = options.Tries is null ? Math.Max(LeastSteps, stepsOfTry) : 0,

            // The longer the run, the more there is in a snapshot.
            LeastWork = LeastSteps + baseline.Landings.Count,
        };
        var root = TryResult.Of(baseline, fault: null, isParent: true);
        Search = new(pool, root, options.Jitter) { Reserve = options.Tries is null ? 3 * Budget / 2 : 0 };
        await Search.Run(options.Depth);
        var growth = Search.TakenFromReserve + pool.Tries - pool.Spent;

        isSampling = true;
        pool.Budget = pool.Spent + (Budget / Parts);
        var samples = Sampling
            .Extremes(baseline, options.Jitter)
            .Concat(Sampling.AtRandom(baseline, Search.Telling, options.Jitter));
        var waves = samples.Take(Budget / Parts).Chunk(Wave);
        maker.Expect(waves.Select(wave => new WaveScout(wave)));
        foreach (var wave in waves.TakeWhile(_ => pool.MayGoOn))
            await pool.Run(wave);
        maker.Expect([]);

        foreach (var moves in pool.Failures.Select(failure => failure.Moves).TakeWhile(_ => MayGoOn))
        {
            var judge = (await BenchFor(baseline)).Judge;
            var failure = await runner.Run(moves);
            var shrunk = await new Shrinker(runner, judge, Math.Max(FewestShrinks, Budget / Parts)).Shrink(failure);
            if (!stop.IsCancellationRequested)
                await Report(runner, shrunk.Moves, 0, judge.FaultIn(shrunk));
        }

        Budget += growth;

        void Count(TryResult result)
        {
            Sampled += isSampling ? 1 : 0;
            Searched += isSampling ? 0 : 1;
            Rejoined += result.HasRejoined ? 1 : 0;
            progress();
        }
    }

    private async Task TrySeeds(ITrialPool pool, int seeds, Attempt baseline)
    {
        var expected = baseline
            .Outputs.Streams.Select(stream => new OutputCheck { Name = stream.Key, Hash = stream.Value.Hash })
            .ToList();
        HashSet<string> seen = [];
        foreach (
            var wave in Enumerable
                .Range(1, seeds)
                .Chunk(options.FindsAll ? Math.Max(1, seeds) : Math.Max(Wave, seeds / Parts))
                .TakeWhile(_ => MayGoOn)
        )
        {
            SortedDictionary<int, TrialResult> results = [];
            await pool.Run(scenario.Source, [.. wave.Select(TrialOf)], Keep, stop);
            foreach (var result in results.Values.Where(IsDoubtful).TakeWhile(_ => MayGoOn))
            {
                if (seen.Add($"{result.Outcome} {result.Findings.FirstOrDefault()?.Kind} {result.Outputs}"))
                    await Confirm(result.Number, baseline);
            }

            void Keep(TrialResult result)
            {
                results[result.Number] = result;
                Seeds++;
                progress();
            }
        }

        Trial TrialOf(int seed) =>
            new()
            {
                Number = seed,
                Overrides = { OverridesOf(seed) },
                Inspect = true,
                GiveUp = TryBench.GiveUpFor(baseline, options.Jitter),
            };

        bool IsDoubtful(TrialResult result) =>
            result.Findings.Count > 0 || result.Outcome != Summary.Done || !result.Outputs.SequenceEqual(expected);
    }

    /// <summary>Runs a seed again here, since a trial brings back only hashes.</summary>
    private async Task Confirm(int seed, Attempt baseline)
    {
        var judge = (await BenchFor(baseline)).Judge;
        var shaken = Scenario.Read(TrialRunner.SourceOf(scenario.Source, new() { Overrides = { OverridesOf(seed) } }));
        var own = new TryRunner(shaken, stop) { GiveUp = runner.GiveUp };
        var fault = judge.FaultIn(await own.Run([]), otherDelay: (Micros)(baseline.End * options.Jitter));
        await Report(own, [], seed, fault);
    }

    private async Task Report(TryRunner where, ImmutableArray<Move> moves, int seed, Symptom? fault)
    {
        var race = await new RaceExplainer(runner).Explain(where, moves, seed, fault);
        if (
            race is not null
            && !stop.IsCancellationRequested
            && !Races.Exists(known => known.Identity == race.Identity)
        )
            Races.Add(race);
    }
}
