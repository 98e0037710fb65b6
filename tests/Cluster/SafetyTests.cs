using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote;

namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class SafetyTests : IDisposable
{
    private static readonly IPEndPoint AnyPort = new(IPAddress.Loopback, 0);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Only_a_peer_with_a_certificate_from_the_same_authority_gets_in()
    {
        await Scratch.Boss("certs", "room", "--out", scratch["ours"]);
        await Scratch.Boss("certs", "desk", "--out", scratch["ours"]);
        await Scratch.Boss("certs", "desk", "--out", scratch["theirs"]);
        using var node = await BossProcess.Node("--role", "room", "--cert", scratch["ours/room.pem"]);
        var address = Endpoints.Parse("", node.Address);
        string[] join = ["--join", node.Address, "--set", "placement.tapes=room"];
        var scenario = Repository.Example("list-deck");
        var plain = scratch.Run(scenario, join);

        var foreign = await scratch.Run(scenario, [.. join, "--cert", scratch["theirs/desk.pem"]]);
        Assert.Equal(
            (3, $"boss: the certificate of the node at {address} is refused: it is from another authority\n"),
            (foreign.ExitCode, foreign.Error)
        );

        // This peer trusts the node, so it is the node that must refuse.
        var trusting = Credentials.Read(scratch["theirs/desk.pem"]) with
        {
            Authority = Credentials.Read(scratch["ours/desk.pem"]).Authority,
        };
        using var giveUp = new CancellationTokenSource();
        var refused = Record.ExceptionAsync(() => Membership.Visit(new(address, trusting), 1, giveUp.Token));
        await node.Says("refused the certificate of .*: it is from another authority");
        Assert.True(await IsTurnedAwayWithoutCertificate(address, trusting));

        await scratch.MatchesLocalRun(
            await scratch.Run(scenario, [.. join, "--cert", scratch["ours/desk.pem"]]),
            scenario
        );
        await giveUp.CancelAsync();
        Assert.True(await refused is OperationCanceledException or NetworkException);
        Assert.Equal(3, (await plain).ExitCode);
        Assert.Contains("it needs a certificate (--cert)", (await plain).Error);
        Assert.Equal(1, node.Said.Split('\n').Count(line => line.StartsWith("Holding", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_peer_cannot_have_a_node_make_objects_deploy_actors_or_stop_them()
    {
        await using var node = await Reception(new(null, null));
        using var peer = ActorSystem.Create(
            "boss",
            ConfigurationFactory
                .ParseString(
                    """
                    akka.actor.provider = remote
                    akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
                    akka.remote.watch-failure-detector.acceptable-heartbeat-pause = 1s
                    akka.actor.serializers.boss = "BossActors.Host.Cluster.ClusterSerializer, boss"
                    akka.actor.serialization-bindings { "BossActors.Host.Cluster.Hello, boss" = boss }
                    """
                )
                .WithFallback(ActorSystems.Configuration())
        );
        var address = Akka.Actor.Address.Parse($"akka.tcp://boss@{node.Self}");
        var reception = peer.ActorSelection($"{address}/user/node");
        await Hello();

        var canary = new Canary();
        reception.Tell(canary);
        reception.Tell(PoisonPill.Instance);
        peer.ActorSelection($"{address}/user").Tell(Kill.Instance);

        // Messages keep their order, so those above have been dealt with by the time of this answer.
        Assert.Equal($"{node.Self}", Assert.Single((await Hello()).Members));

        // A deployment comes with system messages, for which the node hangs up on that peer alone.
        using var inbox = Inbox.Create(peer);
        peer.EventStream.Subscribe(inbox.Receiver, typeof(DisassociatedEvent));
        var hungUp = inbox.ReceiveAsync(Tools.Patience);
        peer.ActorOf(Props.Create<CanaryActor>().WithDeploy(new(new RemoteScope(address))));
        Assert.IsType<DisassociatedEvent>(await hungUp);
        await using var honest = await Membership.Visit(new(node.Self, null), 1, CancellationToken.None);
        Assert.Equal(1, Canary.Made);
        Assert.Equal(1, peer.Serialization.FindSerializerFor(canary).Identifier);
        Assert.IsType<Canary>(peer.Serialization.Deserialize(peer.Serialization.Serialize(canary), 1, ""));
        Assert.Equal(2, Canary.Made);

        Task<Hello> Hello() => reception.Ask<Hello>(new Hello(), Tools.Patience);
    }

    [Fact]
    public async Task A_member_outlives_a_handshake_that_fails()
    {
        await Scratch.Boss("certs", "room", "--out", scratch.Folder);
        await using var node = await Reception(new(null, Credentials.Read(scratch["room.pem"])));
        using var leaving = new TcpListener(AnyPort);
        leaving.Start();

        // A member that had shut down would not call a second time.
        for (var calls = 0; calls < 2; calls++)
        {
            var call = leaving.AcceptSocketAsync();
            while (!call.IsCompleted && node.IsMember)
                await node.Greet((IPEndPoint)leaving.LocalEndpoint, CancellationToken.None);
            Assert.True(node.IsMember);
            (await call).Dispose();
        }

        await using var visitor = await Membership.Visit(
            node.Settings with
            {
                Contact = node.Self,
            },
            1,
            CancellationToken.None
        );
        Assert.Equal(node.Self, Assert.Single(visitor.Nodes).Address);
    }

    [Fact]
    public async Task A_certificate_for_a_node_that_has_none_is_named_as_the_cause()
    {
        await Scratch.Boss("certs", "desk", "--out", scratch.Folder);
        var credentials = Credentials.Read(scratch["desk.pem"]);
        await using var plain = await Reception(new(null, null));
        await using var guarded = await Reception(new(null, credentials));

        await scratch
            .Run(Repository.Example("two-rooms"), "--join", $"{plain.Self}", "--cert", credentials.Path)
            .Fail(3, $"{plain.Self} hangs up on TLS: it was started without --cert");

        Assert.False(await TlsProbe.LacksTls(guarded.Self, credentials, CancellationToken.None));
        Assert.True(guarded.IsMember);
    }

    [Fact]
    public async Task A_node_tells_a_caller_whose_address_an_earlier_member_still_has()
    {
        await using var node = await Reception(new(null, null));
        var settings = new MemberSettings(node.Self, null) { Listen = new(IPAddress.Loopback, Tools.FreePort()) };
        var earlier = await Membership.Visit(settings, 1, CancellationToken.None);
        await using var stranger = new Membership(new(null, null), AnyPort, roles: null, threads: 1);

        Assert.True((await Greeting(earlier)).KnowsCaller);
        Assert.False((await Greeting(stranger)).KnowsCaller);

        // It goes without a word, as a home that is killed does, and its successor must wait for it to be dropped.
        await earlier.System.Terminate();
        await using var later = await Membership.Visit(settings, 1, CancellationToken.None);
        Assert.Equal([earlier.Self], node.Members.Except([node.Self]));

        Task<Hello> Greeting(Membership from) => from.ReceptionAt(node.Self).Ask<Hello>(new Hello(), Tools.Patience);
    }

    [Fact]
    public async Task A_join_that_was_begun_and_is_not_wanted_leaves_the_cluster_again()
    {
        await using var node = await Reception(new(null, null));
        var visit = new ClusterVisit(new(node.Self, null));
        visit.Begin(CancellationToken.None);
        Assert.True(await Membership.Await(() => node.Members.Count == 2, Tools.Patience, default));

        await visit.DisposeAsync();

        Assert.True(await Membership.Await(() => node.Members.Count == 1, Tools.Patience, default));
    }

    [Fact]
    public async Task A_join_that_is_interrupted_once_it_has_asked_still_gets_in_so_that_it_can_leave()
    {
        await using var member = new Membership(new(null, null), AnyPort, roles: null, threads: 1);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => member.Join(member.Self, new(canceled: true)));

        Assert.True(member.IsMember);
    }

    [Fact]
    public async Task Ctrl_C_while_the_input_is_read_counts_though_the_join_is_done()
    {
        await using var node = await Reception(new(null, null));
        await using var visit = new ClusterVisit(new(node.Self, null));
        visit.Begin(CancellationToken.None);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => visit.Join(new(canceled: true)));
    }

    [Fact]
    public async Task A_node_of_another_version_is_named_at_once()
    {
        await using var node = await Reception(new(null, null) { Version = "9.9.9 (model 9)" });

        CommandResult[] results =
        [
            await scratch.Run(Repository.Example("two-rooms"), "--join", $"localhost:{node.Self.Port}"),
            await Scratch.Boss("node", "--join", $"{node.Self}"),
        ];

        Assert.All(results, result => Assert.Equal(3, result.ExitCode));
        Assert.All(results, result =>
            Assert.StartsWith(
                $"boss: the node at {node.Self} runs boss 9.9.9 (model 9), and this is boss {new MemberSettings(null, null).Version};",
                result.Error
            )
        );
        Assert.Single(node.Members);
    }

    [Fact]
    public async Task A_port_that_is_taken_or_has_no_node_is_a_failure_of_the_network()
    {
        using Socket taken = new(SocketType.Stream, ProtocolType.Tcp);
        using var deaf = new DeafPort();
        taken.Bind(AnyPort);
        taken.Listen();
        var busy = $"127.0.0.1:{((IPEndPoint)taken.LocalEndPoint).Port}";
        var nobody = deaf.Address;

        var (node, run) = (
            await Scratch.Boss("node", "--listen", busy),
            await scratch.Run(Repository.Example("two-rooms"), "--join", nobody)
        );

        Assert.Equal((3, 3), (node.ExitCode, run.ExitCode));
        Assert.StartsWith($"boss: cannot listen on {busy}: ", node.Error);
        Assert.StartsWith($"boss: no node can be reached at {nobody}: ", run.Error);
    }

    [Theory]
    [InlineData("1", ExitCode.SystemFailed, "has not answered within 1 s")]
    [InlineData("soon", ExitCode.BadInput, "BOSS_JOIN_SECONDS must be a whole number")]
    public async Task The_environment_says_how_long_a_silent_node_is_waited_for(string seconds, int code, string cause)
    {
        using var silent = new TcpListener(AnyPort);
        silent.Start();
        var start = scratch.StartInfo("node", "--join", $"{silent.LocalEndpoint}");
        start.Environment["BOSS_JOIN_SECONDS"] = seconds;

        using var node = new BossProcess(start);

        Assert.Equal(code, await node.Exit());
        Assert.Contains(cause, node.Said);
    }

    [Fact]
    public async Task A_key_is_for_its_owner_alone_and_is_never_overwritten()
    {
        Assert.Equal(0, (await Scratch.Boss("certs", "desk", "--out", scratch.Folder)).ExitCode);
        var before = scratch.Lines("desk.pem");

        Assert.Contains(
            "a key is never overwritten",
            (await Scratch.Boss("certs", "attic", "desk", "--out", scratch.Folder)).Error
        );
        Assert.Equal(before, scratch.Lines("desk.pem"));
        Assert.Equal(2, Directory.GetFiles(scratch.Folder).Length);
        Assert.Contains(
            "this is not a member's file",
            (await Scratch.Boss("node", "--cert", scratch["authority.pem"])).Error
        );
        if (OperatingSystem.IsWindows())
            return;
        foreach (var file in Directory.GetFiles(scratch.Folder))
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(file));
    }

    private static async Task<Membership> Reception(MemberSettings settings)
    {
        var node = new Membership(settings, AnyPort, [], threads: 1);
        node.System.ActorOf(
            Props.Create<ReceptionActor>(
                node,
                new WorkerPool(1),
                new Terminal(TextWriter.Null, TextWriter.Null, false)
            ),
            Membership.Reception
        );
        await node.Join(node.Self, CancellationToken.None);
        return node;
    }

    private static async Task<bool> IsTurnedAwayWithoutCertificate(IPEndPoint node, Credentials trust)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(node);
        await using var tls = new SslStream(client.GetStream(), false, (_, certificate, _, _) =>
            trust.Objection(new(certificate)) is null
        );
        try
        {
            await tls.AuthenticateAsClientAsync("room");
            return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(Tools.Patience) == 0;
        }
        catch (Exception error) when (error is IOException or System.Security.Authentication.AuthenticationException)
        {
            return true;
        }
    }

    /// <summary>Counts how often it is made in this process, which is also the node's.</summary>
    public sealed class Canary
    {
        private static int made;

        public Canary() => Interlocked.Increment(ref made);

        public static int Made => made;
    }

    public sealed class CanaryActor : UntypedActor
    {
        private readonly Canary canary = new();

        protected override void OnReceive(object message) => Sender.Tell(canary);
    }
}
