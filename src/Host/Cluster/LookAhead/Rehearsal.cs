using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>
/// Works out offers by putting the likely functions to copies of a device. When a function will come is not known, so
/// one copy gets each function while it is still moving, and another after it has come to rest.
/// </summary>
internal sealed class Rehearsal(Device device, Outlook outlook, DeviceSettings settings)
{
    private readonly Device? moving = outlook.Motion is null ? null : device.Copy();
    private Device? resting = device.Copy();

    /// <summary>Returns null where the chain must end. It is of no more use then.</summary>
    public Offer? Next(Operate order)
    {
        var fromRest = Play(resting, order, letsItStop: true);
        if (moving is null)
            return fromRest is { } only ? OfferOf(order, only.Answer, runningOn: null, only.Length) : null;
        if (Play(moving, order, letsItStop: false) is not { } runningOn)
            return null;

        // A reader that is left to stop loses its cards. From then on that copy says nothing of the real one.
        if (fromRest is not { } late || !Orders.AreAlike(late.Answer, runningOn.Answer))
            resting = null;
        return OfferOf(order, runningOn.Answer, runningOn.Length, resting is null ? null : fromRest?.Length);
    }

    /// <summary>Returns null for an answer that is not to be offered.</summary>
    private (Operated Answer, Micros Length)? Play(Device? copy, Operate order, bool letsItStop)
    {
        if (copy?.OutlookAt(outlook.From) is not { } before)
            return null;
        var motion = before.Motion ?? default;
        var start = Math.Max(outlook.From, letsItStop ? motion.End + motion.Grace + 1 : motion.End);
        if (start >= outlook.Until)
            return null;

        var answer = (Operated)copy.Serve(order with { Ticket = order.Ticket with { Time = start } });
        if ((answer.Indicators & Indicators.Errors) != 0 || copy.OutlookAt(outlook.From) is not { } after)
            return null;

        // A chain times each function from the end of the last, which does not hold across a rewind.
        if (after.Motion is { End: var end } && end != answer.Time)
            return null;
        return (answer, answer.Time - (letsItStop ? start : motion.End));
    }

    private Offer OfferOf(Operate order, Operated answer, Micros? runningOn, Micros? fromRest)
    {
        var offer = new Offer
        {
            Gist = Orders.GistOf(order),
            Indicators = (int)answer.Indicators,
            Moved = answer.Moved,
            Data = UnsafeByteOperations.UnsafeWrap(answer.Data),
        };
        if (runningOn is not null)
            offer.RunningOn = runningOn.Value;
        if (fromRest is not null)
            offer.FromRest = fromRest.Value;
        if (answer.Output is { } output)
        {
            offer.Paper = (int)output.Paper;
            offer.Feed = ByteString.CopyFrom(output.Bytes.Span[..^Orders.ImprintOf(order, settings).Length]);
        }

        return offer;
    }
}
