namespace BossActors.Tests.Storm;

/// <summary>Each DONE of CARDTAPE counts cards to a deck's end, which are on tape once and in order.</summary>
internal sealed class CardWitness(Night night) : IWitness
{
    private static readonly Symbiont Reader = Symbiont.Reader;

    private readonly ImmutableArray<string> cards = [.. night.Decks.SelectMany(deck => deck)];

    /// <summary>The cards that DONE has counted since the symbiont was loaded.</summary>
    private readonly List<string> kept = [];

    /// <summary>How many cards have been accounted for.</summary>
    private int counted;

    /// <summary>Whether the typewriter has said that some of the cards after those are lost.</summary>
    private bool warned;

    private string lastLoaded;

    /// <summary>Whether another program has been given the same entry, and so may move the reel after DONE.</summary>
    private bool tapeIsShared;

    public Verdict Read(LogLine line)
    {
        if (line.ByOperator)
        {
            if (line.Number(@"^RS (\d+)$") is { } entry)
                tapeIsShared |= lastLoaded == Reader.Name ? entry != Reader.Entry : entry == Reader.Entry;
            return null;
        }

        lastLoaded = line.Find(Patterns.Loaded) ?? lastLoaded;
        if (Reader.IsKilledIn(line.Text))
            Warn();
        if (Reader.Says(line.Text) is not { } message)
            return null;
        if (message is "READY" or "NEW FILE")
            kept.Clear();
        if (line.Has("INCOMPLETE"))
            Warn();
        return line.Number(@"DONE +(\d+)") is { } count ? Done(count, line.Output) : null;
    }

    /// <summary>The cards on properly ended reels. Cards are numbered, so reels sort by their first.</summary>
    private static List<string> CardsOn(Output output) =>
        [
            .. output
                .Reels.Where(reel => reel.End == ReelEnd.EndOfFile && reel.Items is [['C', ..], ..])
                .OrderBy(reel => reel.Items[0], StringComparer.Ordinal)
                .SelectMany(reel => reel.Items),
        ];

    private void Warn()
    {
        warned = true;
        kept.Clear();
    }

    private Verdict Done(int count, Output output)
    {
        if (count == 0 && warned)
            return null;

        var onTape = CardsOn(output);
        var deckEnds = night.Decks.Select(deck => cards.IndexOf(deck[^1]) + 1);
        var ends = deckEnds.Where(end => warned ? end - count >= counted : end - count == counted).ToList();
        if (ends.Count == 0)
            return new(Wrong.CardsOnTape, "the count does not reach the end of a deck");

        string DifferenceUpTo(int end)
        {
            var batch = cards[(end - count)..end];
            return Verdict.Difference(batch, [.. onTape.Where(batch.Contains)]);
        }

        var reached = ends.Find(end => DifferenceUpTo(end) is null);
        if (reached == 0)
            return new(Wrong.CardsOnTape, DifferenceUpTo(ends[0]));
        if (!tapeIsShared && Verdict.Difference(kept, [.. onTape.Where(kept.Contains)]) is { } loss)
            return new(Wrong.CardsErased, loss);

        kept.AddRange(cards[(reached - count)..reached]);
        counted = reached;
        warned = false;
        return null;
    }
}
