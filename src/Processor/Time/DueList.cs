namespace BossActors.Processor;

/// <summary>A request that is out.</summary>
internal sealed class DueEntry
{
    public Ticket Ticket { get; set; }

    public Word Function { get; set; }

    /// <summary>The earliest time of the answer until that is reached; then its real time.</summary>
    public Micros Due { get; set; }

    public Answer? Answer { get; set; }

    /// <summary>When the function would have ended, if that has been moved, and otherwise 0.</summary>
    public Micros Planned { get; set; }

    public bool IsHeld => Due == Duration.Never;

    public void MoveTo(Micros time)
    {
        Due = time;
        Answer = Answer is null ? null : Answer with { Time = time };
    }

    public bool Precedes(DueEntry other) =>
        Due != other.Due ? Due < other.Due
        : Ticket.Channel != other.Ticket.Channel ? Ticket.Channel < other.Ticket.Channel
        : Ticket.Sequence < other.Ticket.Sequence;
}

/// <summary>
/// The entries of the <see cref="Agenda"/>. There are only a few, so they lie in no order and the first is looked for.
/// Those that have been removed are used again.
/// </summary>
internal sealed class DueList
{
    private DueEntry[] entries = [];
    private int count;
    private int first;

    /// <summary>When the first is due.</summary>
    public Micros NextTime { get; private set; } = Duration.Never;

    public DueEntry First => entries[first];

    public ReadOnlySpan<DueEntry> InAnyOrder => new(entries, 0, count);

    public IEnumerable<DueEntry> InOrder =>
        entries
            .Take(count)
            .Order(
                Comparer<DueEntry>.Create(
                    (a, b) =>
                        a == b ? 0
                        : a.Precedes(b) ? -1
                        : 1
                )
            );

    public DueEntry Add(Ticket ticket, Word function, Micros due)
    {
        if (count == entries.Length)
            entries = [.. entries, new()];
        var entry = entries[count];
        entry.Ticket = ticket;
        entry.Function = function;
        entry.Due = due;
        entry.Answer = null;
        entry.Planned = 0;
        if (count == 0 || entry.Precedes(First))
        {
            first = count;
            NextTime = due;
        }

        count++;
        return entry;
    }

    public void RemoveFirst()
    {
        count--;
        (entries[first], entries[count]) = (entries[count], entries[first]);
        FindFirst();
    }

    /// <summary>Must be called when an entry's time has been changed.</summary>
    public void FindFirst()
    {
        var all = InAnyOrder;
        var earliest = 0;
        for (var i = 1; i < all.Length; i++)
        {
            if (all[i].Precedes(all[earliest]))
                earliest = i;
        }

        first = earliest;
        NextTime = all.IsEmpty ? Duration.Never : all[earliest].Due;
    }
}
