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

    public string Headline => $"{char.ToUpperInvariant(Sentence[0])}{Sentence[1..]}.";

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
        while (first > 0 && failing[first - 1].Who != victim && AreClose(failing[first - 1], failing[first]))
            first--;
        var turn = failing.Skip(first).TakeWhile(access => access.Who != victim).ToList();
        var earlier = failing.Take(first).Where(access => access.Who == victim).TakeLast(Around).Reverse();
        var later = failing.Skip(first + turn.Count).Where(access => access.Who == victim).Take(Around);
        var before = Telling(earlier, turn).Reverse().ToList();
        var after = Telling(later, turn).ToList();
        var rival = isOvertaken ? other.Who : failing[parting].Who;
        var culprit = Culprit(turn, before, after, rival);
        var own = turn.FindAll(access => access.Who == culprit.Who);
        var sentence = new RaceSentence(culprit, Interruption(own, culprit), before, after);
        return new(
            sentence.OfLostWayBack(failing[..first]) ?? sentence.OfOrder(turn, isOvertaken),
            [.. before, .. Shown(own, culprit, [.. before, .. after]), .. after]
        );
    }

    private static bool AreClose(SharedAccess earlier, SharedAccess later) => later.Time - earlier.Time < OneTurn;

    /// <summary>The nearest access, and the others to words that the turn touches.</summary>
    private static IEnumerable<SharedAccess> Telling(IEnumerable<SharedAccess> nearestFirst, List<SharedAccess> turn) =>
        nearestFirst.Where((access, i) => i == 0 || turn.Exists(other => other.Address == access.Address));

    /// <summary>
    /// The access of the turn that conflicts with what the other did last, or does next. A store tells most.
    /// </summary>
    /// <param name="rival">Who has changed places with that other.</param>
    private static SharedAccess Culprit(
        List<SharedAccess> turn,
        List<SharedAccess> before,
        List<SharedAccess> after,
        string rival
    ) =>
        turn.OrderByDescending(access => before is [.., var last] && access.ConflictsWith(last))
            .ThenByDescending(access => after.Exists(access.ConflictsWith))
            .ThenByDescending(access => before.Exists(access.ConflictsWith))
            .ThenByDescending(access => access.Who == rival && !access.IsOfSystem)
            .ThenBy(access => access.Depth)
            .ThenByDescending(access => access.Stores)
            .First();

    /// <summary>What the culprit's party did with no pause before or after it.</summary>
    private static List<SharedAccess> Interruption(List<SharedAccess> own, SharedAccess culprit)
    {
        var first = own.IndexOf(culprit);
        var last = first;
        while (first > 0 && AreClose(own[first - 1], own[first]))
            first--;
        while (last + 1 < own.Count && AreClose(own[last], own[last + 1]))
            last++;
        return own[first..(last + 1)];
    }

    /// <summary>Of a long turn, the accesses that bear on the victim's are kept, and then those near the culprit.</summary>
    private static IEnumerable<SharedAccess> Shown(
        List<SharedAccess> own,
        SharedAccess culprit,
        List<SharedAccess> ofVictim
    )
    {
        var middle = own.IndexOf(culprit);
        return own.Index()
            .OrderByDescending(each => each.Index == middle)
            .ThenByDescending(each => ofVictim.Exists(each.Item.ConflictsWith))
            .ThenBy(each => Math.Abs(each.Index - middle))
            .Take(LongestTurn)
            .OrderBy(each => each.Index)
            .Select(each => each.Item);
    }
}
