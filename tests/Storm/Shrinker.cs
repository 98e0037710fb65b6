namespace BossActors.Tests.Storm;

/// <summary>Tries a failed night without each thing in turn, and leaves out what the failure does not need.</summary>
internal static class Shrinker
{
    public static async Task<PlayedNight> Shrink(PlayedNight failed, Stage stage)
    {
        var needed = 0;
        while (Smaller(failed.Night).ElementAtOrDefault(needed) is { } night)
        {
            var played = await stage.Play(night);
            if (played.Verdict?.Kind == failed.Verdict.Kind)
                failed = played;
            else
                needed++;
        }

        return failed;
    }

    private static IEnumerable<Night> Smaller(Night night)
    {
        foreach (var whims in WithoutOne(night.Whims))
            yield return night with
            {
                Whims = whims,
            };
        foreach (var faults in WithoutOne(night.Faults))
            yield return night with
            {
                Faults = faults,
            };
        foreach (var entries in WithoutOne(night.StrayEntries))
            yield return night with
            {
                StrayEntries = entries,
            };
        foreach (var calls in WithoutOne(night.Calls))
            yield return night with
            {
                Calls = calls,
            };
        if (night.Decks.Length > 1)
            yield return night with
            {
                Decks = [night.Decks[0]],
            };
    }

    private static IEnumerable<ImmutableArray<T>> WithoutOne<T>(ImmutableArray<T> things) =>
        Enumerable.Range(0, things.Length).Reverse().Select(things.RemoveAt);
}
