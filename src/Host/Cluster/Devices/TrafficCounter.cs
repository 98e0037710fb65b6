using System.Net;

namespace BossActors.Host.Cluster;

/// <summary>Counts the parcels that cross between home and one node. It can be read while they do.</summary>
internal sealed class TrafficCounter(IPEndPoint node)
{
    private long sent,
        received,
        bytes;

    public IPEndPoint Node => node;

    public long Sent => Interlocked.Read(ref sent);

    public long Received => Interlocked.Read(ref received);

    public long Bytes => Interlocked.Read(ref bytes);

    public void CountSent(Parcel parcel) => Count(ref sent, parcel);

    public void CountReceived(Parcel parcel) => Count(ref received, parcel);

    private void Count(ref long parcels, Parcel parcel)
    {
        Interlocked.Increment(ref parcels);
        Interlocked.Add(ref bytes, parcel.CalculateSize());
    }
}
