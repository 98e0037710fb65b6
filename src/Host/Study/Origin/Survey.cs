using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>
/// What one quick replay tells of a run: where each block and card came from, and in which slices of time a word was
/// stored. With that, a search for an origin traces only the slices that matter.
/// </summary>
internal sealed class Survey
{
    /// <summary>A slice is traced whole, which takes up to 50 MB.</summary>
    public const Micros SliceLength = 5 * Duration.Second;

    private readonly ILookup<long, StoredWords> stored;

    private Survey(ReelTracker reels, CardFinder cards, IEnumerable<StoredWords> stored)
    {
        Reels = reels;
        Cards = cards;
        this.stored = stored.ToLookup(words => words.Slice);
    }

    public ReelTracker Reels { get; }

    public CardFinder Cards { get; }

    /// <param name="end">The machine at the instant up to which it is wanted.</param>
    public static async Task<Survey> Take(
        Past past,
        Snapshot end,
        IStretchPool pool,
        Action<Micros>? progress,
        CancellationToken stop
    )
    {
        var start = past.Waypoints[0].Restore();
        var reels = new ReelTracker(start);
        var cards = new CardFinder(start, end);
        List<StoredWords> stored = [];
        var window = new Window(past.Start, end.Machine.Cpu?.Now ?? 0);
        await foreach (
            var piece in new SideBySide(pool, past.Scenario).Ask(past, window, new() { Survey = new() }, stop)
        )
        {
            stored.AddRange(piece.Stored);
            foreach (var motion in piece.Motions)
            {
                if (new DeviceId(motion.Device).IsTape)
                    reels.Follow(motion);
                else
                    cards.Follow(motion);
            }

            if (piece.End is { } done)
                progress?.Invoke(done.Time);
        }

        return new(reels, cards, stored);
    }

    public bool StoresAny(long slice, IEnumerable<Address> addresses) =>
        stored[slice].Any(words => addresses.Any(address => (words.Bits[address / 8] & (1 << (address % 8))) != 0));
}
