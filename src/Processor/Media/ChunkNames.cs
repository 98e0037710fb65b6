using System.Buffers.Binary;
using Google.Protobuf;

namespace BossActors.Processor;

/// <summary>Compares the names of chunks, of which each checkpoint looks up thousands.</summary>
internal sealed class ChunkNames : IEqualityComparer<ByteString>
{
    public static readonly ChunkNames Comparer = new();

    public bool Equals(ByteString? one, ByteString? other) =>
        ReferenceEquals(one, other) || (one is not null && other is not null && one.Span.SequenceEqual(other.Span));

    /// <summary>A name is a hash already.</summary>
    public int GetHashCode(ByteString name) =>
        BinaryPrimitives.TryReadInt32LittleEndian(name.Span, out var first) ? first : 0;
}
