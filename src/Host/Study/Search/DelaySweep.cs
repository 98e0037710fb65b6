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
internal sealed class DelaySweep(TryResult parent, Landing landing, Micros longest)
{
    private readonly SortedList<Micros, TryResult> tried = new() { [0] = parent };
    private readonly Queue<Micros> openings = [];

    public TryResult Parent => parent;

    public Landing Landing => landing;

    /// <summary>Whether deeper sweeps may start from its tries.</summary>
    public bool MakesParents { get; set; }

    /// <summary>A typewriter's character wakes nobody, and only shifts what follows it.</summary>
    public bool IsOfTypewriter => landing.Id.Device == DeviceId.Typewriter;

    /// <summary>The order at the longest delay, once that has been tried.</summary>
    public ulong? FarOrder => tried.GetValueOrDefault(longest)?.Order;

    public Micros Longest => longest;

    public bool IsComplete => FarOrder is not null && openings.All(tried.ContainsKey) && !Midpoints().Any();

    /// <summary>The first and last try of each stretch that gives one order. Deeper sweeps start from these.</summary>
    public IEnumerable<TryResult> Ends =>
        tried.Values.Where(
            (result, i) =>
                i > 0
                && (
                    i == tried.Count - 1
                    || tried.Values[i - 1].Order != result.Order
                    || tried.Values[i + 1].Order != result.Order
                )
        );

    /// <summary>The same sweep with nothing tried yet.</summary>
    public DelaySweep Afresh() => new(parent, landing, longest) { MakesParents = MakesParents };

    public Plan PlanFor(Micros delay) =>
        new(
            parent.Moves.Add(Move.Of(landing, delay)),
            FindsOpenings: FarOrder is null && !IsOfTypewriter,
            IsParent: MakesParents
        );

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

    public void Take(Micros delay, TryResult result)
    {
        tried[delay] = result;
        foreach (var before in result.Openings.SelectMany(before => new[] { before, before + InstructionSet.Cycle }))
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
