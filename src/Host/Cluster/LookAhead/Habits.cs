namespace BossActors.Host.Cluster;

/// <summary>
/// Guesses a device's next function from what has followed each function before. One exception, such as a new page or
/// a rewind, does not break a habit.
/// </summary>
internal sealed class Habits
{
    /// <summary>Blocks of ever new lengths would otherwise fill the memory.</summary>
    private const int Most = 64;

    private readonly Dictionary<long, (Operate Next, bool IsFirm)> byGist = [];

    public Operate? Last { get; private set; }

    /// <summary>With nothing to go by, a function is expected again.</summary>
    public Operate After(Operate order) => byGist.TryGetValue(Orders.GistOf(order), out var habit) ? habit.Next : order;

    public void Note(Operate order)
    {
        if (byGist.Count > Most)
            byGist.Clear();
        if (Last is { } last)
            Learn(Orders.GistOf(last), order);
        Last = order;
    }

    private void Learn(long gist, Operate next)
    {
        if (byGist.TryGetValue(gist, out var habit) && Orders.GistOf(habit.Next) == Orders.GistOf(next))
            byGist[gist] = (habit.Next, IsFirm: true);
        else
            byGist[gist] = (habit.IsFirm ? habit.Next : next, IsFirm: false);
    }
}
