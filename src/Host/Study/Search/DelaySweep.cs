namespace BossActors.Host.Study;

/// <summary>
/// Finds every order of conflicting accesses that delaying one landing can give. As the delay grows, accesses only
/// slide past each other, so if two delays give the same order then so do all between them. It halves each stretch
/// whose ends differ, down to one cycle.
/// </summary>
/// <remarks>
/// A loop that waits breaks that rule, since the same few orders come round with each turn. So it also tries the places
/// next to each access to a shared word, and does not halve between orders that it has seen alternate.
/// </remarks>
internal sealed class DelaySweep(Attempt parent, Landing landing, Micros longest)
{
    private readonly SortedList<Micros, Attempt> tried = new() { [0] = parent };
    private readonly Queue<Micros> openings = [];

    public Attempt Parent => parent;

    public Landing Landing => landing;

    public int Depth => parent.Moves.Length + 1;

    /// <summary>The order at the longest delay, once that has been tried.</summary>
    public ulong? FarOrder => tried.GetValueOrDefault(longest)?.Order;

    public Micros Longest => longest;

    public bool IsComplete => FarOrder is not null && openings.All(tried.ContainsKey) && !Midpoints().Any();

    /// <summary>The first and last try of each stretch that gives one order. Deeper sweeps start from these.</summary>
    public IEnumerable<Attempt> Ends =>
        tried.Values.Where(
            (attempt, i) =>
                i > 0
                && (
                    i == tried.Count - 1
                    || tried.Values[i - 1].Order != attempt.Order
                    || tried.Values[i + 1].Order != attempt.Order
                )
        );

    public ImmutableArray<Move> MovesFor(Micros delay) => parent.Moves.Add(Move.Of(landing, delay));

    /// <summary>The delays to try next, the most telling first. None once it is complete.</summary>
    public List<Micros> Next(int most)
    {
        if (FarOrder is null)
            return [longest];
        List<Micros> next = [];
        while (next.Count < most && openings.TryDequeue(out var delay))
        {
            if (!tried.ContainsKey(delay) && !next.Contains(delay))
                next.Add(delay);
        }

        return next.Count > 0 ? next : [.. Midpoints().Take(most)];
    }

    public void Take(Micros delay, Attempt attempt)
    {
        tried[delay] = attempt;
        foreach (var before in attempt.Openings.SelectMany(before => new[] { before, before + InstructionSet.Cycle }))
        {
            if (before > 0 && before < longest)
                openings.Enqueue(before);
        }
    }

    private IEnumerable<Micros> Midpoints()
    {
        var family = Families();
        return Enumerable
            .Range(1, tried.Count - 1)
            .Where(i => family[i - 1] != family[i] && tried.Keys[i] - tried.Keys[i - 1] > InstructionSet.Cycle)
            .OrderBy(i => tried.Values[i - 1].Outline == tried.Values[i].Outline)
            .ThenByDescending(i => tried.Keys[i] - tried.Keys[i - 1])
            .Select(i => (tried.Keys[i - 1] + tried.Keys[i]) / (2 * InstructionSet.Cycle) * InstructionSet.Cycle);
    }

    /// <summary>Numbers the tries, so that all between two of the same order have one number.</summary>
    private int[] Families()
    {
        Dictionary<ulong, int> lastOf = [];
        for (var i = 0; i < tried.Count; i++)
            lastOf[tried.Values[i].Order] = i;
        var family = new int[tried.Count];
        var reach = 0;
        for (var i = 0; i < tried.Count; i++)
        {
            family[i] = i > reach ? i : family[Math.Max(0, i - 1)];
            reach = Math.Max(reach, lastOf[tried.Values[i].Order]);
        }

        return family;
    }
}
