using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>
/// Puts our messages on the wire as Protobuf. A manifest picks one from a fixed list, and never names a type.
/// </summary>
internal sealed class ClusterSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const int Id = 3522;

    /// <summary>Protobuf's descriptors know the same, but making them would add a tenth to the time of joining.</summary>
    private static readonly Dictionary<string, Kind> Known = new[]
    {
        new Kind(typeof(Hello), Hello.Parser),
        new Kind(typeof(Call), Call.Parser),
        new Kind(typeof(Packet), Packet.Parser),
        new Kind(typeof(Pulse), Pulse.Parser),
        new Kind(typeof(HangUp), HangUp.Parser),
    }.ToDictionary(message => message.Type.Name);

    /// <summary>
    /// Those of Akka's serializers that can make an object of a type that the sender names. Akka.Cluster needs none of
    /// them.
    /// </summary>
    private static readonly (string Name, int Id)[] Unwanted =
    [
        ("json", 1),
        ("proto", 2),
        ("daemon-create", 3),
        ("bytes", 4),
        ("akka-misc", 16),
        ("primitive", 17),
        ("akka-system-msg", 22),
        ("reliable-delivery", 36),
    ];

    /// <summary>Adds this serializer to a system, and takes away the unwanted ones.</summary>
    public static SerializationSetup Setup =>
        SerializationSetup.Create(system =>
            [
                SerializerDetails.Create(
                    "boss",
                    new ClusterSerializer(system),
                    [.. Known.Values.Select(message => message.Type)]
                ),
                .. Unwanted.Select(unwanted =>
                    SerializerDetails.Create(unwanted.Name, new Refusal(system, unwanted.Name, unwanted.Id), [])
                ),
            ]
        );

    public override int Identifier => Id;

    public override string Manifest(object o) => o.GetType().Name;

    public override byte[] ToBinary(object obj) => ((IMessage)obj).ToByteArray();

    // For a SerializationException, Akka.Remote drops the message and keeps the connection.
    public override object FromBinary(byte[] bytes, string manifest)
    {
        try
        {
            return Known.TryGetValue(manifest, out var message)
                ? message.Parser.ParseFrom(bytes)
                : throw new SerializationException($"'{manifest}' is not a message of ours.");
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new SerializationException($"A {manifest} is damaged.", error);
        }
    }

    private sealed record Kind(Type Type, MessageParser Parser);

    private sealed class Refusal(ExtendedActorSystem system, string name, int id) : SerializerWithStringManifest(system)
    {
        public override int Identifier => id;

        public override string Manifest(object o) => "";

        public override byte[] ToBinary(object obj) => throw Refused();

        public override object FromBinary(byte[] bytes, string manifest) => throw Refused();

        private SerializationException Refused() => new($"The {name} serializer is switched off.");
    }
}
