namespace BossActors.Host.Live;

/// <summary>A line that holds up those after it.</summary>
/// <param name="Until">It is over at this time at the latest.</param>
/// <param name="Must">Whether it fails if that time comes, or the machine comes to rest, before it is met.</param>
/// <param name="IsMet">Null if only the time counts.</param>
internal sealed record Awaited(string Line, Micros Until, Func<bool>? IsMet = null, bool Must = false);

/// <summary>The lines of a session that wait their turn, and the one that holds them up.</summary>
internal sealed class LineQueue
{
    public const int MostLines = 10_000;

    /// <summary>
    /// What a line waits for is looked for at multiples of this, so that piped lines get the same times at any speed.
    /// </summary>
    private const Micros PollInterval = 100 * Duration.Millisecond;

    private readonly Queue<Func<Task>> waiting = [];
    private Micros nextGlance;

    public Awaited? Awaited { get; private set; }

    public int Count => waiting.Count;

    /// <summary>Whether a new line would have its turn at once.</summary>
    public bool IsEmpty => Awaited is null && waiting.Count == 0;

    public bool HasLineReady => Awaited is null && waiting.Count > 0;

    /// <summary>The run must stop at this time, for a look at what is awaited.</summary>
    public Micros NextGlance => Awaited is null ? Duration.Never : nextGlance;

    public void Add(Func<Task> line) => waiting.Enqueue(line);

    /// <summary>The line whose turn it is, or null.</summary>
    public Func<Task>? Take() => HasLineReady ? waiting.Dequeue() : null;

    public void Await(Awaited awaited, Micros now)
    {
        Awaited = awaited;
        var nextPoll = (((now + Duration.Millisecond) / PollInterval) + 1) * PollInterval;
        nextGlance = awaited.IsMet is null ? awaited.Until : Math.Min(awaited.Until, nextPoll);
    }

    /// <summary>Ends the wait if it is over. Returns what was awaited, if that had to come and has not.</summary>
    public Awaited? Glance(Micros now, bool isResting)
    {
        if (Awaited is not { } awaited || now < nextGlance)
            return null;
        Awaited = null;
        if (awaited.IsMet?.Invoke() != false)
            return null;
        if (now >= awaited.Until || isResting)
            return awaited.Must ? awaited : null;
        Await(awaited, now);
        return null;
    }

    public void StopAwaiting() => Awaited = null;

    public void Clear()
    {
        Awaited = null;
        waiting.Clear();
    }
}
