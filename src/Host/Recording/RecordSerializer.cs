using Akka.Actor;
using Akka.Serialization;
using BossActors.Host.Engine;
using Google.Protobuf;

namespace BossActors.Host.Recording;

/// <summary>
/// Puts journal entries and snapshots in the store as Protobuf. A chunk's manifest holds its name, so that it can be
/// found without reading the others.
/// </summary>
internal sealed class RecordSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const string Event = "event",
        State = "state",
        ChunkPrefix = "chunk/";

    /// <summary>It is written beside every entry, so it never changes.</summary>
    public override int Identifier => 3521;

    public static string ManifestOf(ByteString chunkName) => ChunkPrefix + Convert.ToHexStringLower(chunkName.Span);

    public static ByteString ChunkNameIn(string manifest) =>
        ByteString.CopyFrom(Convert.FromHexString(manifest.AsSpan(ChunkPrefix.Length)));

    public override string Manifest(object o) =>
        o switch
        {
            StoredChunk chunk => ManifestOf(chunk.Name),
            RunEvent => Event,
            RunState => State,
            _ => throw new ArgumentException($"A {o.GetType().Name} has no place in a recording.", nameof(o)),
        };

    public override byte[] ToBinary(object obj)
    {
        var message = (IMessage)obj;
        var bytes = GC.AllocateUninitializedArray<byte>(message.CalculateSize());
        message.WriteTo(bytes.AsSpan());
        return bytes;
    }

    public override object FromBinary(byte[] bytes, string manifest) =>
        manifest switch
        {
            Event => RunEvent.Parser.ParseFrom(bytes),
            State => RunState.Parser.ParseFrom(bytes),
            _ => StoredChunk.Parser.ParseFrom(bytes),
        };
}
