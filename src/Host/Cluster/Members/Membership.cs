using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using AkkaAddress = Akka.Actor.Address;

namespace BossActors.Host.Cluster;

/// <summary>A node that can be given work just now.</summary>
internal sealed record NodeInfo(IPEndPoint Address, ImmutableSortedSet<string> Roles);

/// <summary>
/// One life of a process in a cluster, as a node or as the home of a run: its actor system, and what it knows of the
/// others.
/// </summary>
internal sealed class Membership : IAsyncDisposable
{
    public const string Dispatcher = "boss.network-dispatcher",
        Reception = "node";

    /// <summary>
    /// The roles that Akka.Cluster sees: one that every node has, and the user's own behind a prefix.
    /// </summary>
    private const string NodeRole = "node",
        RolePrefix = "role-";

    private const int PortsToTry = 3;

    private static readonly TimeSpan ForgetTime = TimeSpan.FromSeconds(60),
        GreetTime = TimeSpan.FromSeconds(1),
        LeaveTime = TimeSpan.FromSeconds(2),
        PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly Akka.Cluster.Cluster cluster;
    private readonly Action<string>? refused;
    private volatile string? objection;
    private int links;

    /// <param name="roles">Null for the home of a run, which takes no work from others.</param>
    /// <param name="threads">For the simulations that run here.</param>
    /// <param name="refused">Is told of each certificate that is turned away.</param>
    public Membership(
        MemberSettings settings,
        IPEndPoint listen,
        IEnumerable<string>? roles,
        int threads,
        Action<string>? refused = null
    )
    {
        settings.RequireSafe(listen);
        Settings = settings;
        this.refused = refused;
        var advertised = settings.Advertised ?? listen;
        var config = ConfigurationFactory
            .ParseString(
                $$"""
                akka.remote.dot-netty.tcp { hostname = "{{listen.Address}}", port = {{listen.Port}}, enable-ssl = {{(
                    settings.Credentials is null ? "off" : "on"
                )}} }
                akka.cluster.roles = [{{(
                    roles is null
                        ? ""
                        : string.Join(", ", roles.Select(role => $"\"{RolePrefix}{role}\"").Append(NodeRole))
                )}}]
                akka.remote.dot-netty.tcp.public-hostname = "{{advertised.Address}}"
                akka.remote.dot-netty.tcp.public-port = {{advertised.Port}}
                """
            )
            .WithFallback(Resources.Text("hocon/cluster.conf"))
            .WithFallback(ActorSystems.Configuration(threads));
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config), ClusterSerializer.Setup);
        if (settings.Credentials is { } credentials)
            setup = setup.And(
                new DotNettySslSetup(
                    credentials.Own,
                    suppressValidation: false,
                    requireMutualAuthentication: true,
                    (certificate, _, peer, _, _) => Admit(credentials.Objection(certificate), peer)
                )
            );

        try
        {
            System = ActorSystem.Create(ActorSystems.Name, setup);
        }
        catch (Exception error) when (SocketCause(error) is { } cause)
        {
            throw new NetworkException($"cannot listen on {listen}: {cause.Message}");
        }

        cluster = Akka.Cluster.Cluster.Get(System);

        // Akka.Remote shuts the whole system down if an outgoing TLS handshake fails, even for a peer that has just
        // left. That shutdown runs only once, so it is used up here, on a phase in which there is nothing to do.
        CoordinatedShutdown
            .Get(System)
            .Run(CoordinatedShutdown.UnknownReason.Instance, CoordinatedShutdown.PhaseActorSystemTerminate);
    }

    public MemberSettings Settings { get; }

    public ActorSystem System { get; }

    public IPEndPoint Self => EndpointOf(cluster.SelfAddress);

    /// <summary>The nodes that answer, in the order of their addresses.</summary>
    public IReadOnlyList<NodeInfo> Nodes =>
        [
            .. Present
                .Except(cluster.State.Unreachable)
                .Where(member => member.HasRole(NodeRole))
                .Select(member => new NodeInfo(
                    EndpointOf(member.Address),
                    member
                        .Roles.Where(role => role.StartsWith(RolePrefix, StringComparison.Ordinal))
                        .Select(role => role[RolePrefix.Length..])
                        .ToImmutableSortedSet(StringComparer.Ordinal)
                )),
        ];

    /// <summary>Nodes and homes alike, whether they answer or not.</summary>
    public IReadOnlyList<IPEndPoint> Members => [.. Present.Select(member => EndpointOf(member.Address))];

    /// <summary>False until this process has joined, and again once the others have dropped it.</summary>
    public bool IsMember => Present.Any(member => member.UniqueAddress == cluster.SelfUniqueAddress);

    public bool HasLinks => Volatile.Read(ref links) > 0;

    private TimeSpan JoinTime => Settings.JoinTime;

    // Work is given without waiting for a member to be Up, since one dead node would hold that up for everyone.
    private IEnumerable<Member> Present =>
        cluster.IsTerminated
            ? []
            : cluster.State.Members.Where(member =>
                member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up
            );

    /// <summary>
    /// Joins a cluster as the home of a run. Unless it is told where, it listens on the address that leads there.
    /// </summary>
    public static async Task<Membership> Visit(MemberSettings settings, int threads, CancellationToken interrupted)
    {
        var contact = settings.Contact ?? throw new ArgumentException("There is no node to join.", nameof(settings));
        var onTheWay = await Endpoints.Knock(contact, interrupted);
        var listen = settings.Listen ?? new(onTheWay, 0);
        for (var triesLeft = listen.Port == 0 ? PortsToTry : 1; ; triesLeft--)
        {
            var membership = new Membership(settings, listen, roles: null, threads);
            var hasJoined = false;
            try
            {
                // A free port may be one that an earlier home had. Another is quicker than waiting for that to be forgotten.
                var hello = await membership.RequireSameVersion(contact, interrupted);
                if (hello.KnowsCaller && triesLeft > 1)
                    continue;
                await membership.Enter(contact, hello.KnowsCaller, interrupted);
                hasJoined = true;
                return membership;
            }
            finally
            {
                if (!hasJoined)
                    await membership.DisposeAsync();
            }
        }
    }

    public static IPEndPoint EndpointOf(AkkaAddress address) =>
        new(IPAddress.Parse(address.Host ?? ""), address.Port ?? 0);

    /// <summary>Waits for something to become true of the cluster, and says whether it did in time.</summary>
    public static async Task<bool> Await(Func<bool> condition, TimeSpan patience, CancellationToken interrupted)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(PollInterval, interrupted))
        {
            if (waited.Elapsed > patience)
                return false;
        }

        return true;
    }

    /// <summary>Notes that a link has opened or closed.</summary>
    public void CountLinks(int change) => Interlocked.Add(ref links, change);

    /// <summary>Whether Akka.Cluster holds a member to be alive.</summary>
    public bool Reaches(IPEndPoint member) =>
        Present.Except(cluster.State.Unreachable).Any(known => EndpointOf(known.Address).Equals(member));

    /// <summary>Whether an address is that of a member, even one that is down.</summary>
    public bool Remembers(AkkaAddress address) => cluster.State.Members.Any(member => member.Address.Equals(address));

    public ActorSelection ReceptionAt(IPEndPoint node) =>
        System.ActorSelection(new RootActorPath(AddressOf(node)) / "user" / Reception);

    /// <summary>Asks a node what it is. Returns null if it does not say at once.</summary>
    public async Task<Hello?> Greet(IPEndPoint node, CancellationToken interrupted)
    {
        try
        {
            return await ReceptionAt(node).Ask<Hello>(new Hello { Version = Settings.Version }, GreetTime, interrupted);
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }

    /// <summary>Joins the cluster of a node, or starts one if that node is this one.</summary>
    public async Task Join(IPEndPoint node, CancellationToken interrupted)
    {
        var hello = node.Equals(Self) ? null : await RequireSameVersion(node, interrupted);
        await Enter(node, hello?.KnowsCaller ?? false, interrupted);
    }

    public async ValueTask DisposeAsync()
    {
        if (IsMember)
        {
            cluster.Down(cluster.SelfAddress);
            await Await(() => !IsMember, LeaveTime, CancellationToken.None);
        }

        await System.Terminate();
    }

    private static SocketException? SocketCause(Exception? error) =>
        error is null ? null : error as SocketException ?? SocketCause(error.InnerException);

    /// <param name="isRemembered">
    /// Akka.Cluster admits an address again only when it has removed the member that had it, and it removes none while any
    /// other is silent and not yet down.
    /// </param>
    private async Task Enter(IPEndPoint node, bool isRemembered, CancellationToken interrupted)
    {
        cluster.Join(AddressOf(node));

        // A member that went before it was let in could not say so, and the others would have to wait for it.
        await Await(() => IsMember, GreetTime, CancellationToken.None);
        interrupted.ThrowIfCancellationRequested();
        var patience = isRemembered && ForgetTime > JoinTime ? ForgetTime : JoinTime;
        var cause = isRemembered ? $": it still has an earlier member at {Self}" : "";
        if (!await Await(() => IsMember, patience, interrupted))
            throw new NetworkException(
                $"the node at {node} answers, but has not let us join within {patience.TotalSeconds} s{cause}"
            );
    }

    private async Task<Hello> RequireSameVersion(IPEndPoint node, CancellationToken interrupted)
    {
        using var refusals = new TlsRefusalCounter(System, AddressOf(node));
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < JoinTime && !refusals.NodeWantsTls; )
        {
            var hello = await Greet(node, interrupted);
            if (hello?.Version == Settings.Version)
                return hello;
            if (hello is not null)
                throw new NetworkException(
                    $"the node at {node} runs boss {hello.Version}, and this is boss {Settings.Version}; all members of a cluster need the same version"
                );
            if (objection is { } cause)
                throw new NetworkException($"the certificate of the node at {node} is refused: {cause}");
            if (Settings.Credentials is { } credentials && await TlsProbe.LacksTls(node, credentials, interrupted))
                throw new NetworkException(
                    $"{node} hangs up on TLS: it was started without --cert, or it is not a boss node; give --cert to every member, or to none"
                );
        }

        var certificate = Settings.Credentials is null
            ? "it needs a certificate (--cert)"
            : "it refuses our certificate";
        throw new NetworkException(
            refusals.NodeWantsTls
                ? $"{node} hangs up on us: {certificate}, or it is not a boss node"
                : $"{node} takes connections, but has not answered within {JoinTime.TotalSeconds} s: it hangs, or it is not the address that a boss node advertises, or {certificate}"
        );
    }

    private bool Admit(string? cause, string peer)
    {
        if (cause is null)
            return true;
        objection = cause;
        refused?.Invoke($"refused the certificate of {peer}: {cause}");
        return false;
    }

    private AkkaAddress AddressOf(IPEndPoint node) =>
        cluster
            .SelfAddress.WithHost(
                node.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{node.Address}]" : $"{node.Address}"
            )
            .WithPort(node.Port);
}
