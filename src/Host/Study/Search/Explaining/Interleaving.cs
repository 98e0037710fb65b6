namespace BossActors.Host.Study;

/// <summary>
/// The accesses around the point where a failing run parts from one that passes, and a sentence on them.
/// </summary>
internal sealed record Interleaving(string Sentence, ImmutableArray<SharedAccess> Accesses)
{
    private const int Around = 3;
    private const int LongestTurn = 8;

    /// <summary>Accesses that are closer than this belong to one interruption.</summary>
    private const Micros OneTurn = 2 * Duration.Millisecond;

    /// <returns>Null if they touch shared words in the same order.</returns>
    public static Interleaving? Between(List<SharedAccess> failing, List<SharedAccess> passing)
    {
        var parting = Enumerable
            .Range(0, failing.Count)
            .FirstOrDefault(i => i >= passing.Count || !failing[i].IsLike(passing[i]), -1);
        if (parting < 0)
            return null;

        // Either those who interrupt have come sooner, or the one whom they interrupt has got further first.
        var other = passing.ElementAtOrDefault(parting) ?? failing[parting];
        var victim = (other.Depth < failing[parting].Depth ? other : failing[parting]).Who;
        var isOvertaken = failing[parting].Who == victim;
        var first = failing.FindIndex(parting, access => access.Who != victim);
        if (first < 0)
            first = failing.FindLastIndex(parting, access => access.Who != victim);
        if (first < 0)
            return null;
        while (first > 0 && failing[first - 1].Who != victim && failing[first].Time - failing[first - 1].Time < OneTurn)
            first--;
        var turn = failing.Skip(first).TakeWhile(access => access.Who != victim).ToList();
        var earlier = failing.Take(first).Where(access => access.Who == victim).TakeLast(Around).Reverse();
        var later = failing.Skip(first + turn.Count).Where(access => access.Who == victim).Take(Around);
        var before = Telling(earlier, turn).Reverse().ToList();
        var after = Telling(later, turn).ToList();
        var culprit = Culprit(turn, before, after);
        var own = turn.FindAll(access => access.Who == culprit.Who);
        var shown = own.Skip(
                Math.Clamp(own.IndexOf(culprit) - (LongestTurn / 2), 0, Math.Max(0, own.Count - LongestTurn))
            )
            .Take(LongestTurn);
        var sentence = LostWayBack(culprit, failing[..first], after)
            ?? Describe(culprit, turn, before, after, isOvertaken);
        return new(sentence, [.. before, .. shown, .. after]);
    }

    /// <summary>Null unless an interrupt has come before a handler had read where the last one came.</summary>
    private static string? LostWayBack(SharedAccess culprit, List<SharedAccess> earlier, List<SharedAccess> after)
    {
        var load = after.Find(IsOfCell);
        var last = earlier.FindLast(IsOfCell);
        if (!IsOfCell(culprit) || !culprit.Stores || load is null || last is null)
            return null;
        return $"another interrupt stored {culprit.Word} before {load.Who}'s load{load.Where}, "
            + $"over the way back ({last.Value})";

        static bool IsOfCell(SharedAccess access) => access.Address == Core.InputOutputCell;
    }

    /// <summary>The nearest access, and the others to words that the turn touches.</summary>
    private static IEnumerable<SharedAccess> Telling(IEnumerable<SharedAccess> nearestFirst, List<SharedAccess> turn) =>
        nearestFirst.Where((access, i) => i == 0 || turn.Exists(other => other.Address == access.Address));

    private static bool Conflict(SharedAccess one, SharedAccess other) =>
        one.Address == other.Address && (one.Stores || other.Stores);

    /// <summary>
    /// The access of the turn that conflicts with what the other did last, or does next. A store tells most.
    /// </summary>
    private static SharedAccess Culprit(List<SharedAccess> turn, List<SharedAccess> before, List<SharedAccess> after) =>
        turn.OrderByDescending(access => before is [.., var last] && Conflict(access, last))
            .ThenByDescending(access => after.Exists(next => Conflict(access, next)))
            .ThenByDescending(access => before.Exists(earlier => Conflict(access, earlier)))
            .ThenBy(access => access.Depth)
            .ThenByDescending(access => access.Stores)
            .First();

    private static string Describe(
        SharedAccess culprit,
        List<SharedAccess> turn,
        List<SharedAccess> before,
        List<SharedAccess> after,
        bool isOvertaken
    )
    {
        var deed = $"{culprit.Who} {(culprit.Stores ? "stored" : "loaded")} {culprit.Word}{culprit.Where}";
        var last = before.LastOrDefault(access => turn.Exists(other => Conflict(access, other)));
        var next = after.FirstOrDefault();
        if (last is not null && next is not null && culprit.Depth != int.MaxValue)
            return $"{deed} between {last.Who}'s {Noun(last)} and its {Noun(next)}";
        if (last is not null && (isOvertaken || next is null))
            return $"{deed} only after {last.Who}'s {Noun(last)}, and not before it";
        return next is null ? $"{deed} too soon" : $"{deed} before {next.Who}'s {Noun(next)}, and not after it";

        string Noun(SharedAccess access) =>
            $"{(access.Stores ? "store" : "load")}{(access.Address == culprit.Address ? "" : $" of {access.Word}")}{access.Where}";
    }
}
