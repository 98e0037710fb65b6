namespace BossActors.Host.Cluster;

/// <summary>Puts small parcels together, since a packet costs Akka.Remote much the same whatever its size.</summary>
internal static class Bundles
{
    /// <summary>Leaves room in a packet for what a bundle adds to its parcels.</summary>
    private const int MostBytes = PeerLink.LargestPart * 7 / 8;

    public static IEnumerable<Parcel> Tie(IEnumerable<Parcel> parcels)
    {
        List<Parcel> together = [];
        var bytes = 0;
        foreach (var parcel in parcels)
        {
            var size = parcel.CalculateSize();
            if (together.Count > 0 && bytes + size > MostBytes)
            {
                yield return AsOne(together);
                together.Clear();
                bytes = 0;
            }

            together.Add(parcel);
            bytes += size;
        }

        if (together.Count > 0)
            yield return AsOne(together);
    }

    public static IEnumerable<Parcel> Untie(Parcel parcel) => parcel.Bundle is { } bundle ? bundle.Parcels : [parcel];

    private static Parcel AsOne(List<Parcel> parcels) =>
        parcels is [var only] ? only : new() { Bundle = new() { Parcels = { parcels } } };
}
