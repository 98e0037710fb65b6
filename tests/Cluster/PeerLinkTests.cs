using Google.Protobuf;

namespace BossActors.Tests;

public sealed class PeerLinkTests
{
    private readonly Queue<IMessage> there = [],
        back = [];
    private readonly PeerLink near,
        far;

    public PeerLinkTests() => (near, far) = (new(there.Enqueue), new(back.Enqueue));

    [Fact]
    public void Parcels_of_any_size_arrive_whole_and_in_order_and_no_more_than_a_window_is_on_the_way()
    {
        var random = new Random(2);
        var parcels = new[] { 0, 1, PeerLink.LargestPart - 8, PeerLink.LargestPart, 5_000_000, 3 }
            .Select(size => Of(random.GetItems<byte>([1, 2, 3], size)))
            .ToList();
        parcels.ForEach(near.Send);
        Assert.Empty(there);

        List<Parcel> arrived = [];
        for (far.Beat(); back.TryDequeue(out var pulse); )
        {
            near.Accept((Pulse)pulse);
            Assert.All(there, packet => Assert.True(packet.CalculateSize() < 120_000));
            Assert.True(there.Sum(packet => ((Packet)packet).Part.Length) <= PeerLink.Window + PeerLink.LargestPart);
            while (there.TryDequeue(out var packet))
                arrived.Add(far.Accept((Packet)packet));
        }

        Assert.Equal(parcels, arrived.OfType<Parcel>());
    }

    [Fact]
    public void A_packet_that_comes_again_is_ignored()
    {
        var packets = Send(2);

        Assert.Equal([Of([0]), null, Of([1]), null], new[] { 0, 0, 1, 0 }.Select(i => far.Accept(packets[i])));
    }

    [Fact]
    public void A_lost_packet_is_noticed_from_the_next_packet_or_the_next_pulse()
    {
        var packets = Send(3);
        near.Beat();
        far.Accept(packets[0]);

        Assert.Throws<NetworkException>(() => far.Accept(packets[2]));
        Assert.Throws<NetworkException>(() => far.Accept((Pulse)there.Last()));
    }

    private static Parcel Of(byte[] bytes) => new() { Chunk = new() { Content = ByteString.CopyFrom(bytes) } };

    private List<Packet> Send(int count)
    {
        near.Accept(new Pulse());
        for (var i = 0; i < count; i++)
            near.Send(Of([(byte)i]));
        return [.. there.Cast<Packet>()];
    }
}
