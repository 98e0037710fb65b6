namespace BossActors.Host.Cluster;

/// <summary>
/// On a node, has a device serve its requests, and offers its answers to those that are likely to follow. The device
/// carries out every function, and an offer that home has taken is checked against its real answer.
/// </summary>
internal sealed class Offerer(DeviceId id, Device device, DeviceSettings settings)
{
    /// <summary>How many offers may be out. It grows as they are taken, and is halved when one is not.</summary>
    private const int LeastDepth = 4,
        MostDepth = 256;

    /// <summary>How much that was read may be out.</summary>
    private const int MostBytes = 256 * 1024;

    private readonly Habits habits = new();
    private OfferChain chain = new(new(), settings);
    private Rehearsal? rehearsal;
    private Operate? lastOffered;
    private int depth = 2 * LeastDepth;

    /// <returns>No answer if home has it from an offer, and no offers if enough are out.</returns>
    public (object? Answer, Offers? Offers) Serve(Request request)
    {
        var answer = device.Serve(request);
        if (request is Operate order)
        {
            habits.Note(order);
            if (chain.Take(order) is { } offered)
                return (null, Confirm(offered, (Operated)answer));
        }

        return (answer, StartAgain(request.Ticket.Time));
    }

    private Offers? Confirm(Operated offered, Operated real)
    {
        if (offered.Time != real.Time || !Orders.AreAlike(offered, real))
            throw new InvalidOperationException($"the {id.Name} did not answer as it had offered to");
        var most = Math.Clamp(MostBytes / (real.Data.Length + 1), LeastDepth, MostDepth);
        depth = Math.Min(most, depth + 2);
        return rehearsal is not null && chain.Count <= depth * 3 / 4 ? Extend(terms: null) : null;
    }

    private Offers StartAgain(Micros now)
    {
        var terms = new OfferTerms { Turn = device.Turn };
        rehearsal = null;
        if (habits.Last is not null && device.OutlookAt(now) is { } outlook)
        {
            rehearsal = new(device, outlook, settings);
            terms.From = outlook.From;
            terms.Until = outlook.Until;
            if (outlook.Motion is { } motion)
                (terms.MotionEnd, terms.Grace) = motion;
        }

        chain = new(terms, settings);
        lastOffered = habits.Last;
        depth = Math.Max(LeastDepth, depth / 2);
        return Extend(terms);
    }

    private Offers Extend(OfferTerms? terms)
    {
        var offers = new Offers { Device = id.Number, Terms = terms };
        while (chain.Count < depth && NextOffer() is { } offer)
        {
            chain.Add(offer);
            offers.Chain.Add(offer);
        }

        return offers;
    }

    private Offer? NextOffer()
    {
        if (rehearsal is null || lastOffered is null)
            return null;
        lastOffered = habits.After(lastOffered);
        var offer = rehearsal.Next(lastOffered);
        if (offer is null)
            rehearsal = null;
        return offer;
    }
}
