using System.Globalization;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>One kind of fault that a hunt has found.</summary>
/// <param name="Seed">The lowest seed that shows it, or 0 if it needs no jitter.</param>
/// <param name="Overrides">The settings that bring it about.</param>
internal sealed record Race(Finding Finding, int Seed, int Seeds, ImmutableArray<string> Overrides);

/// <summary>
/// Hunts races: runs a scenario as it is, and then with seeded jitter in the devices' timing, watching each run and
/// comparing its output.
/// </summary>
internal sealed class Exploration(ScenarioSource source, double jitter)
{
    public const string OutputDiffers = "the output differs";

    /// <summary>
    /// Seeds are tried this many at a time, so that a hunt can stop early and still name the same seed on any number of
    /// cores.
    /// </summary>
    private const int Round = 16;

    /// <summary>What each seed found; seed 0 is the scenario as it is.</summary>
    public SortedDictionary<int, (TrialResult Result, Finding? Finding)> Runs { get; } = [];

    public IEnumerable<Race> Races =>
        Runs.Where(run => run.Value.Finding is not null)
            .GroupBy(run =>
                string.Join('\n', [run.Value.Finding?.Kind, run.Value.Finding?.Instructions.FirstOrDefault()])
            )
            .Select(same => new Race(
                same.First().Value.Finding ?? new(),
                same.First().Key,
                same.Count(),
                OverridesOf(same.First().Key)
            ));

    public ImmutableArray<string> OverridesOf(int seed) =>
        seed == 0 ? [] : [string.Create(CultureInfo.InvariantCulture, $"jitter={jitter}"), $"seed={seed}"];

    /// <param name="all">Whether to go on after a round that has found something.</param>
    public async Task Run(ITrialPool pool, int seeds, bool all, Action progress, CancellationToken stop)
    {
        await pool.Run(
            source,
            [new() { Inspect = true }],
            result => Runs[0] = (result, FindingIn(result, result)),
            stop
        );
        if (!Runs.TryGetValue(0, out var baseline))
            return;

        var giveUp = baseline.Finding is null ? (Micros)(baseline.Result.Time * (2 + jitter)) + Duration.Minute : 0;
        foreach (var round in Enumerable.Range(1, seeds).Chunk(all ? seeds : Math.Max(Round, seeds / 8)))
        {
            if (stop.IsCancellationRequested || (!all && Races.Any()))
                return;
            Trial[] trials =
            [
                .. round.Select(seed => new Trial
                {
                    Number = seed,
                    Overrides = { OverridesOf(seed) },
                    Inspect = true,
                    GiveUp = giveUp,
                }),
            ];
            await pool.Run(source, trials, Keep, stop);
        }

        void Keep(TrialResult result)
        {
            Runs[result.Number] = (result, FindingIn(result, baseline.Finding is null ? baseline.Result : result));
            progress();
        }
    }

    private static Finding? FindingIn(TrialResult result, TrialResult baseline)
    {
        if (result.Findings is [var first, ..])
            return first;
        if (result.Outcome != Summary.Done)
            return new()
            {
                Kind = "the run fails",
                Time = result.Time,
                Text = result.Message,
            };
        var differing = result
            .Outputs.Except(baseline.Outputs)
            .Concat(baseline.Outputs.Except(result.Outputs))
            .Select(output => output.Name)
            .Distinct()
            .ToList();
        return differing.Count == 0
            ? null
            : new()
            {
                Kind = OutputDiffers,
                Time = result.Time,
                Text = $"the run without jitter has another {string.Join(", ", differing)}",
            };
    }
}
