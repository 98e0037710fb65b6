using System.Runtime.CompilerServices;

namespace BossActors.Host.Engine;

/// <summary>
/// Does the chronicle's bookkeeping: it counts the waits and writes the diary. It never looks at the machine, so it can
/// do that later and on another core.
/// </summary>
internal sealed class Clerk(WaitTally tally, MediumBuilder diary)
{
    private Backlog<Batch>? backlog;

    public void UseAnotherCore() => backlog ??= new(() => new(this));

    // Written in line, the event goes straight into its batch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(WaitEvent seen)
    {
        if (backlog is null)
            CountNow(seen);
        else
            backlog.Open.Add(seen);
    }

    /// <summary>Totals get the areas of the tape queues on the way. The caller must not change the entry afterwards.</summary>
    public void Note(DiaryEntry entry)
    {
        if (backlog is null)
            Write(entry);
        else
            backlog.Open.Add(entry);
    }

    /// <summary>After this, the tally and the diary may be looked at until something more is handed in.</summary>
    public void CatchUp() => backlog?.Finish();

    /// <summary>Adds the areas of the tape queues to an entry that has totals.</summary>
    public DiaryEntry Completed(DiaryEntry entry)
    {
        foreach (var channel in WaitTally.TapeChannels)
            entry.Totals?.QueueAreas.Add(tally.AreaOf(channel, entry.Time));
        return entry;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CountNow(WaitEvent seen) => tally.Count(seen);

    private void Write(DiaryEntry entry) => Entries.Append(diary, Completed(entry));

    private void CountAll(ReadOnlySpan<WaitEvent> events)
    {
        foreach (ref readonly var seen in events)
            tally.Count(seen);
    }

    private sealed class Batch(Clerk clerk) : IBatch
    {
        /// <summary>Those of about a thousand functions.</summary>
        private const int MostEvents = 4000;

        private readonly WaitEvent[] events = new WaitEvent[MostEvents];
        private readonly List<(int EventsBefore, DiaryEntry Entry)> entries = [];
        private int count;

        public bool IsFull => count == MostEvents;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(WaitEvent seen) => events[count++] = seen;

        public void Add(DiaryEntry entry) => entries.Add((count, entry));

        public void WorkOff()
        {
            var counted = 0;
            foreach (var (eventsBefore, entry) in entries)
            {
                clerk.CountAll(events.AsSpan(counted..eventsBefore));
                clerk.Write(entry);
                counted = eventsBefore;
            }

            clerk.CountAll(events.AsSpan(counted..count));
            entries.Clear();
            count = 0;
        }
    }
}
