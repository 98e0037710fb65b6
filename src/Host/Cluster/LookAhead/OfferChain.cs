namespace BossActors.Host.Cluster;

/// <summary>
/// The offers of one device that have not been taken. Home and the node each keep a chain, and put the same functions
/// to it, so they agree on which were taken without saying so.
/// </summary>
internal sealed class OfferChain(OfferTerms terms, DeviceSettings settings)
{
    private readonly Queue<Offer> offers = [];
    private Micros lastEnd = terms.MotionEnd;

    /// <summary>The turn of the function that the first offer is for.</summary>
    public long Turn { get; private set; } = terms.Turn;

    public int Count => offers.Count;

    public void Add(Offer offer) => offers.Enqueue(offer);

    /// <summary>
    /// Returns the answer to the function whose turn it is. If the first offer is not that, it stays, and so keeps all
    /// those behind it from being taken.
    /// </summary>
    public Operated? Take(Operate order)
    {
        if (!offers.TryPeek(out var offer) || offer.Gist != Orders.GistOf(order))
            return null;
        if (EndOf(offer, order.Ticket.Time) is not { } end)
            return null;

        offers.Dequeue();
        Turn++;
        lastEnd = end;
        return order.Done(end, (Indicators)offer.Indicators, offer.Moved, offer.Data.Memory, OutputOf(offer, order));
    }

    private Micros? EndOf(Offer offer, Micros start)
    {
        if (start < terms.From || Math.Max(start, lastEnd) >= terms.Until)
            return null;
        if (terms.HasMotionEnd && start <= lastEnd + terms.Grace)
            return offer.HasRunningOn ? lastEnd + offer.RunningOn : null;
        return offer.HasFromRest ? start + offer.FromRest : null;
    }

    private Output? OutputOf(Offer offer, Operate order)
    {
        if (!offer.HasPaper)
            return null;
        byte[] bytes = [.. offer.Feed.Span, .. Orders.ImprintOf(order, settings).Span];
        return new((Paper)offer.Paper, bytes);
    }
}
