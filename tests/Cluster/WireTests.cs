using System.Runtime.Serialization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Threading.Channels;
using Akka.Actor;
using Google.Protobuf;

namespace BossActors.Tests;

[Collection(nameof(TwoNodes))]
public sealed class WireTests(TwoNodes nodes)
{
    private static readonly Ticket Ticket = new(ChannelNumber.TapeRead, 1L << 40, 1L << 41, new(9), 77);

    private static readonly DeviceSettings Settings = new(
        new(1, 2, 3, 4, 5),
        new(6, 7, 8),
        new(9, 10, true),
        new(11, 12, 13, 14),
        15,
        [
            new(FaultKind.TapeFault)
            {
                Unit = 0,
                At = 0,
                Times = 3,
                Lasts = 16,
            },
            new(FaultKind.ProcessorError) { Code = 17, Nth = 18 },
            new(FaultKind.PunchJam) { Rate = 0.25 },
        ],
        -19,
        0.5
    );

    /// <summary>Leaves out properties such as a word's negation, which would never end.</summary>
    private static readonly JsonSerializerOptions Finite = new()
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(type =>
        {
            foreach (var property in type.Properties.Where(property => property.PropertyType == type.Type))
                property.Get = null;
        }),
    };

    [Fact]
    public async Task Our_messages_survive_the_serializer_and_nothing_else_gets_through_it()
    {
        await using var member = new Membership(
            new(null, null),
            new(System.Net.IPAddress.Loopback, 0),
            null,
            threads: 1
        );
        var serialization = member.System.Serialization;
        IMessage[] messages =
        [
            new Hello { Version = "1", Members = { "a:1" } },
            new Call { Id = ulong.MaxValue },
            new Packet
            {
                Number = 2,
                Part = ByteString.CopyFrom(3, 4),
                More = true,
            },
            new Pulse { PacketsSent = 5, BytesReceived = 6 },
            new HangUp { Cause = "7" },
        ];

        Assert.All(messages, message =>
            Assert.Equal(
                message,
                serialization.Deserialize(
                    serialization.Serialize(message),
                    serialization.FindSerializerFor(message).Identifier,
                    Akka.Serialization.Serialization.ManifestFor(serialization.FindSerializerFor(message), message)
                )
            )
        );
        Assert.All(new object[] { Ticket, new RunState(), "text" }, message =>
            Assert.Throws<SerializationException>(() => serialization.Serialize(message))
        );
        Assert.Throws<SerializationException>(() => serialization.Deserialize([0xFF], ClusterSerializer.Id, "Packet"));

        // Of Akka's serializers only two are left, for looking up an actor and for membership.
        var manifest = typeof(RunState).AssemblyQualifiedName;
        Assert.All(Enumerable.Range(1, 100).Except([5, 6]).Append(ClusterSerializer.Id), id =>
            Assert.Throws<SerializationException>(() => serialization.Deserialize([], id, manifest))
        );
    }

    [Fact]
    public void Every_message_of_a_machine_room_survives_the_wire()
    {
        var (reel, bytes, output) = (
            Medium.Of(new byte[] { 1, 2, 3, 4, 5 }, chunkSize: 2),
            new byte[] { 6, 7 },
            new Output(Paper.Typewriter, new byte[] { 8 })
        );
        var chunks = new ChunkSet();
        var saved = new DeviceSaved(new(3), TapeDrive.Holding(new(reel, true), chunks), chunks);
        object[] messages =
        [
            new SetUpDevices(Settings, [3, 4], [saved]),
            new SaveDevice(new(0)),
            saved,
            new StartFunction(Ticket, new(5), [new(6), new((1 << 25) - 1)]),
            new Operate(Ticket, new(new(5)), bytes, Valid: false),
            new Attend(Ticket, Handling.Mount, reel, WithRing: true),
            new Operated(Ticket, new(new(5)), 6, Indicators.TapeMark)
            {
                Data = bytes,
                Moved = true,
                Output = output,
            },
            new Operated(Ticket, default, 6, default),
            new Interrupt(Ticket, 5, Indicators.Fault, [new(6)], Moved: true, output),
            new Attended(
                Ticket with
                {
                    Channel = ChannelNumber.Operator,
                },
                5,
                Handling.Dismount,
                new(reel.Repeated(2), HasRing: true, Written: true)
            ),
        ];
        DeviceWire near = new(),
            far = new();

        Assert.All(messages, message =>
            Assert.Equal(
                Spell(message),
                Spell(
                    near.Pack(message)
                        .Select(parcel => far.Unpack(Parcel.Parser.ParseFrom(parcel.ToByteArray())))
                        .Single(arrived => arrived is not null)
                )
            )
        );

        static string Spell(object message) => $"{message.GetType()} {JsonSerializer.Serialize(message, Finite)}";
    }

    [Fact]
    public async Task A_node_ignores_what_is_repeated_or_from_another_attempt_and_nonsense_ends_only_its_line()
    {
        var node = Endpoints.Parse("", nodes.Paper.Address);
        await using var home = await Membership.Visit(new(node, null), 1, CancellationToken.None);
        var heard = Channel.CreateUnbounded<(object Message, IActorRef Sender)>();
        var (caller, stale) = (
            home.System.ActorOf(Props.Create<Ear>(heard)),
            home.System.ActorOf(Props.Create<Ear>(heard))
        );
        home.ReceptionAt(node).Tell(new Call { Id = 1 }, caller);
        var setup = (await Next<Pulse>()).Sender;

        Send(0, new SetUpDevices(Settings, [], [new(DeviceId.Typewriter, new(), new())]), caller);
        Send(1, Type(turn: 0, time: 100), stale);
        Send(1, Type(turn: 0, time: 200), caller);
        Send(1, Type(turn: 1, time: 300), caller);

        // It is stamped before the last one, so no offer covers it.
        Send(2, Type(turn: 1, time: 150), caller);
        List<Answer> answers = [];
        while (answers.Count < 2)
        {
            var parcels = Bundles.Untie(Parcel.Parser.ParseFrom((await Next<Packet>()).Message.Part));
            answers.AddRange(parcels.Select(new DeviceWire().Unpack).OfType<Answer>());
        }

        Assert.Equal([200, 150], answers.Select(answer => answer.Ticket.Time));

        Send(3, new SaveDevice(new(99)), caller);
        Assert.StartsWith("a message could not be used", (await Next<HangUp>()).Message.Cause);
        home.ReceptionAt(node).Tell(new Hello { Version = home.Settings.Version }, caller);
        Assert.Equal(home.Settings.Version, (await Next<Hello>()).Message.Version);

        static StartFunction Type(int turn, long time) =>
            new(new(ChannelNumber.Typewriter, turn, time, DeviceId.Typewriter, turn), default, []);

        void Send(int number, object message, IActorRef sender) =>
            setup.Tell(
                new Packet { Number = number, Part = new DeviceWire().Pack(message).Single().ToByteString() },
                sender
            );

        async Task<(T Message, IActorRef Sender)> Next<T>()
        {
            using var patience = new CancellationTokenSource(Tools.Patience);
            while (true)
            {
                if (await heard.Reader.ReadAsync(patience.Token) is (T message, var sender))
                    return (message, sender);
            }
        }
    }

    private sealed class Ear(Channel<(object, IActorRef)> heard) : UntypedActor
    {
        protected override void OnReceive(object message) => heard.Writer.TryWrite((message, Sender));
    }
}
