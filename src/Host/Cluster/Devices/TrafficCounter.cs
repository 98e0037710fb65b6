using System.Net;

namespace BossActors.Host.Cluster;

/// <summary>Counts the parcels that cross between home and one node. It can be read while they do.</summary>
internal sealed class TrafficCounter(IPEndPoint node)
{
    private long sent,
        received,
        bytes,
        foreseen,
        awaited;

    public IPEndPoint Node => node;

    public long Sent => Interlocked.Read(ref sent);

    public long Received => Interlocked.Read(ref received);

    public long Bytes => Interlocked.Read(ref bytes);

    /// <summary>The functions that were answered from the node's offers.</summary>
    public long Foreseen => Interlocked.Read(ref foreseen);

    /// <summary>The requests for which no offer was at hand.</summary>
    public long Awaited => Interlocked.Read(ref awaited);

    public void CountForeseen() => Interlocked.Increment(ref foreseen);

    public void CountAwaited() => Interlocked.Increment(ref awaited);

    public void CountSent(Parcel parcel) => Count(ref sent, parcel);

    public void CountReceived(Parcel parcel) => Count(ref received, parcel);

    private void Count(ref long parcels, Parcel parcel)
    {
        Interlocked.Increment(ref parcels);
        Interlocked.Add(ref bytes, parcel.CalculateSize());
    }
}
