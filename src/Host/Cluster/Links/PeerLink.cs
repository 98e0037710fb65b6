using System.Buffers;
using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>
/// One end of a stream of parcels. Akka.Remote keeps messages in order, but drops large ones and may lose any. So a
/// parcel goes in numbered packets: one that comes again is ignored, and one that is missing breaks the link.
/// </summary>
/// <param name="transmit">Takes each packet and pulse to the other end.</param>
internal sealed class PeerLink(Action<IMessage> transmit)
{
    public const int LargestPart = 96 * 1024;

    /// <summary>
    /// How many bytes may be on their way, so that a reel cannot keep the cluster's heartbeats waiting behind it.
    /// </summary>
    public const int Window = 1024 * 1024;

    private readonly Queue<Parcel> waiting = [];
    private ReadOnlyMemory<byte> rest;
    private ArrayBufferWriter<byte>? arriving;
    private long packetsSent,
        packetsReceived,
        bytesSent,
        bytesReceived,
        bytesConfirmed,
        bytesReported;

    /// <summary>Nothing is sent until the other end's first pulse has come.</summary>
    private bool isOpen;

    public void Send(Parcel parcel)
    {
        waiting.Enqueue(parcel);
        Flush();
    }

    /// <summary>Tells the other end how far this one has got.</summary>
    public void Beat() =>
        transmit(new Pulse { PacketsSent = packetsSent, BytesReceived = bytesReported = bytesReceived });

    public void Accept(Pulse pulse)
    {
        RequireNoGap(pulse.PacketsSent);
        isOpen = true;
        bytesConfirmed = Math.Max(bytesConfirmed, pulse.BytesReceived);
        Flush();
    }

    /// <summary>Returns the parcel that this packet completes, if it does.</summary>
    public Parcel? Accept(Packet packet)
    {
        RequireNoGap(packet.Number);
        if (packet.Number < packetsReceived)
            return null;
        packetsReceived++;
        bytesReceived += packet.Part.Length;
        if (bytesReceived - bytesReported >= Window / 4)
            Beat();
        if (arriving is null && !packet.More)
            return Parcel.Parser.ParseFrom(packet.Part);

        (arriving ??= new()).Write(packet.Part.Span);
        if (packet.More)
            return null;
        var whole = arriving.WrittenSpan;
        arriving = null;
        return Parcel.Parser.ParseFrom(whole);
    }

    private void RequireNoGap(long packetsBefore)
    {
        if (packetsBefore > packetsReceived)
            throw new NetworkException("a message was lost on the way");
    }

    private void Flush()
    {
        while (isOpen && bytesSent - bytesConfirmed < Window && (!rest.IsEmpty || waiting.Count > 0))
        {
            if (rest.IsEmpty)
                rest = waiting.Dequeue().ToByteArray();
            var part = rest[..Math.Min(rest.Length, LargestPart)];
            rest = rest[part.Length..];
            bytesSent += part.Length;
            transmit(
                new Packet
                {
                    Number = packetsSent++,
                    Part = UnsafeByteOperations.UnsafeWrap(part),
                    More = !rest.IsEmpty,
                }
            );
        }
    }
}
