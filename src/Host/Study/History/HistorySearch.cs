using System.Runtime.CompilerServices;
using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>Finds who stored to a row of words, and who read it, by simulating the past again.</summary>
internal sealed class HistorySearch(Past past, IStretchPool pool, WordRow row, bool withReads)
{
    private readonly SideBySide sideBySide = new(pool, past.Scenario);

    /// <summary>Is told each time to which the search has come.</summary>
    public Action<Micros>? Progress { get; init; }

    /// <summary>Every access within a window, in order.</summary>
    public async IAsyncEnumerable<WordAccess> All(Window window, [EnumeratorCancellation] CancellationToken stop)
    {
        await foreach (var piece in sideBySide.Ask(past, window, Question(last: 0), stop))
        {
            foreach (var access in piece.Accesses)
                yield return access;
            if (piece.End is { } end)
                Progress?.Invoke(end.Time);
        }
    }

    /// <summary>The last few of them. It searches backwards, and no further than it must.</summary>
    public async Task<List<WordAccess>> Last(int wanted, Window window, CancellationToken stop)
    {
        var stretches = Stretch.Covering(past, window, length: 0);
        stretches.Reverse();
        List<WordAccess> found = [];

        // The answer is nearly always in the latest stretch, so that has the host to itself.
        foreach (var some in new[] { stretches.Take(1), stretches.Skip(1) })
        {
            await foreach (var piece in sideBySide.AskAndCheck(some, Question(wanted), stop))
            {
                found.InsertRange(0, piece.Accesses);
                if (found.Count >= wanted)
                    return found[^wanted..];
                Progress?.Invoke(piece.End.Time);
            }
        }

        return found;
    }

    private StretchQuestion Question(int last) =>
        new()
        {
            History = new()
            {
                Program = row.First.Program ?? "",
                First = row.First.Address,
                Count = row.Count,
                Reads = withReads,
                Last = last,
            },
        };
}
