using System.Buffers.Binary;
using Google.Protobuf;

namespace BossActors.Host.Engine;

/// <summary>Keeps a list of Protobuf messages in a medium, each after its length in two bytes.</summary>
internal static class Entries
{
    public static void Append(MediumBuilder medium, IMessage entry)
    {
        var size = entry.CalculateSize();
        Span<byte> bytes = stackalloc byte[sizeof(ushort) + size];
        BinaryPrimitives.WriteUInt16LittleEndian(bytes, checked((ushort)size));
        entry.WriteTo(bytes[sizeof(ushort)..]);
        medium.Append(bytes);
    }

    /// <summary>The entries so far. They can be gone through on any thread, while more are added.</summary>
    public static IEnumerable<T> Read<T>(MediumBuilder medium, MessageParser<T> parser)
        where T : IMessage<T> => Read(medium.ToMedium(), parser);

    private static IEnumerable<T> Read<T>(Medium medium, MessageParser<T> parser)
        where T : IMessage<T>
    {
        foreach (var chunk in medium.Chunks)
        {
            for (var rest = chunk.Bytes; !rest.IsEmpty; )
            {
                var end = sizeof(ushort) + BinaryPrimitives.ReadUInt16LittleEndian(rest.Span);
                yield return parser.ParseFrom(rest.Span[sizeof(ushort)..end]);
                rest = rest[end..];
            }
        }
    }
}
