namespace BossActors.Host.Study;

/// <summary>Schedules with more moves than the systematic search gets to.</summary>
internal static class Sampling
{
    private const int FewestMoves = 2;
    private const int MostMoves = 6;

    /// <summary>A fixed seed, so that a search always makes the same tries.</summary>
    private const long Seed = 1962;

    /// <summary>
    /// Every device at its slowest; then each at its slowest, or at its fastest, with the others the other way.
    /// </summary>
    public static IEnumerable<Plan> Extremes(Attempt baseline, double jitter)
    {
        var devices = baseline.Landings.Select(landing => landing.Id.Device).OfType<DeviceId>().Distinct().ToList();
        yield return Slowest(devices);
        foreach (var device in devices)
        {
            yield return Slowest([device]);
            yield return Slowest(devices.Where(other => other != device));
        }

        Plan Slowest(IEnumerable<DeviceId> slow) =>
            new(
                [.. slow.Select(device => new Move(new(new(device, Postponement.Every), 0, jitter), 0))],
                IsSample: true
            );
    }

    /// <summary>
    /// A few moves at random, in the manner of PCT. Half of them are ones that have already changed who saw whose
    /// store.
    /// </summary>
    public static IEnumerable<Plan> AtRandom(Attempt baseline, IReadOnlyList<Move> telling, double jitter)
    {
        var waking = baseline.Landings.FindAll(landing =>
            landing.Id.Device != DeviceId.Typewriter && landing.Id.Device?.Number is not (0 or 1)
        );
        var landings = waking.Count > 0 ? waking : baseline.Landings;
        var draws = 0L;
        while (landings.Count > 0)
        {
            var moves = Enumerable.Range(0, FewestMoves + (int)Below(MostMoves - FewestMoves + 1)).Select(_ => Draw());
            yield return new([.. moves.DistinctBy(move => move.Line.Of).OrderBy(move => move.Due)], IsSample: true);
        }

        long Below(long bound) => (long)(RandomStream.At(Seed, 0, draws++) * bound);

        Move Draw()
        {
            if (telling.Count > 0 && Below(2) == 0)
                return telling[(int)Below(telling.Count)];
            var landing = landings[(int)Below(landings.Count)];
            return Move.Of(landing, Below(SystematicSearch.LongestDelay(landing, jitter) + 1));
        }
    }
}
