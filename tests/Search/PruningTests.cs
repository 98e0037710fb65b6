namespace BossActors.Tests;

/// <summary>
/// The search leaves most schedules out. It must still reach every outcome. BOSS_PAIRS sets the number of pairs.
/// </summary>
public sealed class PruningTests
{
    private const double Jitter = 0.1;

    private static readonly int Pairs = int.Parse(Environment.GetEnvironmentVariable("BOSS_PAIRS") ?? "12", null);

    [Theory, InlineData(1, 1), InlineData(2, 4)]
    public async Task The_search_reaches_just_the_outcomes_that_trying_every_cycle_does(int depth, int oneIn)
    {
        var outcomes = 0;
        var pairs = Pairs / oneIn;
        for (var seed = 0; seed < pairs; seed++)
        {
            var runner = new TryRunner(new RandomPair(seed).Build(), default);
            var whole = await runner.Run([]);
            Assert.Single(Answers([whole]));
            var baseline = whole with { Landings = whole.Landings.FindAll(IsOfTheRace) };
            await runner.Prepare(whole);
            List<TryResult> tried = [];
            var pool = new TryPool(new LocalTries(new(runner, new(baseline)), jobs: 2), tried.Add, default)
            {
                FindsAll = true,
                Budget = int.MaxValue,
            };

            await new SystematicSearch(pool, TryResult.Of(baseline, fault: null, isParent: true), Jitter).Run(depth);

            Attempt[] searched = [baseline, .. await Task.WhenAll(tried.Select(result => runner.Run(result.Moves)))];
            var everything = await Everything(runner, baseline, depth);
            Assert.True(
                Answers(everything).SequenceEqual(Answers(searched)),
                $"pair {seed}: {string.Join('|', Answers(everything))}, but {string.Join('|', Answers(searched))}"
            );
            outcomes += Answers(everything).Count;
        }

        Assert.InRange(outcomes, 2 * pairs, int.MaxValue);
    }

    private static bool IsOfTheRace(Landing landing) =>
        landing.Id.Device == DeviceId.Printer || landing.Id.Device == DeviceId.Punch;

    private static List<string> Answers(IEnumerable<Attempt> attempts) =>
        [
            .. attempts
                .Select(attempt => attempt.Outputs.Streams["MAIN's messages"].Line)
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Every landing after the last one moved, at every cycle of its range.</summary>
    private static async Task<List<Attempt>> Everything(TryRunner runner, Attempt parent, int depth)
    {
        List<Attempt> all = [parent];
        var later = parent.Moves.IsEmpty
            ? parent.Landings
            : parent.Landings.SkipWhile(landing => landing.Id != parent.Moves[^1].Line.Of).Skip(1);
        foreach (var landing in depth == 0 ? [] : later.Where(IsOfTheRace))
        {
            for (var delay = 4; delay <= landing.Length * Jitter; delay += 4)
                all.AddRange(
                    await Everything(runner, await runner.Run(parent.Moves.Add(Move.Of(landing, delay))), depth - 1)
                );
        }

        return all;
    }
}
