using System.Net;
using System.Security.Cryptography;
using Akka.Actor;
using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>To the end of a link at home: send these to the node.</summary>
internal sealed record Outgoing(List<Parcel> Parcels);

/// <summary>
/// An end of a <see cref="PeerLink"/> between the home of a run and a node. A link is never mended: each attempt has
/// new actors at both ends, which listen only to each other, so nothing from an earlier attempt can reach it.
/// </summary>
internal abstract class PeerLinkActor : UntypedActor, IWithTimers
{
    /// <summary>
    /// How many beats the other end may miss when Akka.Cluster has given it up too, and when it has not.
    /// </summary>
    private const int ShortSilence = 3,
        LongSilence = 30;

    private static readonly TimeSpan BeatTime = TimeSpan.FromSeconds(1);

    private readonly Membership membership;
    private readonly PeerLink link;
    private readonly List<Parcel> outbox = [];
    private readonly Call? call;
    private IActorRef? peer;
    private string farewell = "it has ended or was stopped";
    private int silence;
    private bool broken;

    /// <summary>The end that calls.</summary>
    protected PeerLinkActor(Membership membership, IPEndPoint node, Purpose purpose)
        : this(membership, node) =>
        call = new() { Id = BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(sizeof(ulong))), Purpose = purpose };

    /// <summary>The end that answers.</summary>
    protected PeerLinkActor(Membership membership, IActorRef caller)
        : this(membership, Membership.EndpointOf(caller.Path.Address))
    {
        peer = caller;
        link.Accept(new Pulse());
    }

    private PeerLinkActor(Membership membership, IPEndPoint far)
    {
        var self = Self;
        this.membership = membership;
        Far = far;
        link = new(message => peer?.Tell(message, self));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected IPEndPoint Far { get; }

    /// <summary>They leave once the messages that are in the mailbox now have had the chance to add to them.</summary>
    protected void Send(params IEnumerable<Parcel> parcels)
    {
        if (outbox.Count == 0)
            Self.Tell(new Post());
        outbox.AddRange(parcels);
    }

    /// <summary>Takes a parcel from the other end.</summary>
    protected abstract void Arrived(Parcel parcel);

    /// <summary>Takes a message from an actor of this process.</summary>
    protected abstract void Handle(object message);

    /// <summary>Is called once, when the link is of no more use.</summary>
    protected virtual void Broken(string cause) { }

    protected void Break(string cause)
    {
        if (broken)
            return;
        broken = true;
        farewell = cause;
        Context.Stop(Self);
        Broken(cause);
    }

    protected override void PreStart()
    {
        membership.CountLinks(+1);
        Timers.StartPeriodicTimer(nameof(Beat), new Beat(), BeatTime);
        Signal();
    }

    protected override void PostStop()
    {
        membership.CountLinks(-1);
        peer?.Tell(new HangUp { Cause = farewell });
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(
            0,
            0,
            Decider.From(error =>
            {
                Break(error.GetBaseException().Message);
                return Directive.Stop;
            }),
            loggingEnabled: false
        );

    protected sealed override void OnReceive(object message)
    {
        if (broken)
            return;
        if (message is Beat)
            Listen();
        else if (message is Post)
            EmptyOutbox();
        else if (message is Packet or Pulse or HangUp)
            Hear(message);
        else if (message is not IMessage)
            Handle(message);
    }

    // Silence is counted in beats rather than by the clock, so that a process which was itself stopped does not blame
    // the other.
    private void Listen()
    {
        if (++silence > LongSilence || (silence > ShortSilence && !membership.Reaches(Far)))
            Break("it has stopped answering");
        else
            Signal();
    }

    private void EmptyOutbox()
    {
        foreach (var bundle in Bundles.Tie(outbox))
            link.Send(bundle);
        outbox.Clear();
    }

    private void Signal()
    {
        if (peer is null)
            membership.ReceptionAt(Far).Tell(call, Self);
        else
            link.Beat();
    }

    private void Hear(object message)
    {
        if (peer is null && message is Pulse)
            peer = Sender;
        if (!Sender.Equals(peer))
            return;
        silence = 0;
        try
        {
            if (message is HangUp hangUp)
                Break(hangUp.Cause);
            else if (message is Pulse pulse)
                link.Accept(pulse);
            else if (link.Accept((Packet)message) is { } bundle)
                Open(bundle);
        }
        catch (Exception error)
        {
            // Whatever a peer sends, it ends no more than its own link.
            Break(error is NetworkException ? error.Message : $"a message could not be used: {error.Message}");
        }
    }

    private void Open(Parcel bundle)
    {
        foreach (var parcel in Bundles.Untie(bundle))
            Arrived(parcel);
    }

    private sealed record Beat;

    private sealed record Post;
}
