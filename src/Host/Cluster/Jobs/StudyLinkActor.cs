using System.Net;
using System.Threading.Channels;

namespace BossActors.Host.Cluster;

/// <summary>What the home of a study has to see to.</summary>
internal abstract record StudyNews;

/// <summary>A node has the scenario, and does so many jobs at a time.</summary>
internal sealed record WorkerReady(IPEndPoint Node, int Cores) : StudyNews;

internal sealed record JobDone(IPEndPoint Node, Parcel Result) : StudyNews;

/// <summary>A node has sent something in the course of a job, and waits for an answer.</summary>
internal sealed record WorkerAsks(IPEndPoint Node, Parcel Question) : StudyNews;

/// <summary>Another thread wants this done.</summary>
internal sealed record Errand(Action Act) : StudyNews;

/// <summary>A link has broken. This is the last news from that link.</summary>
internal sealed record WorkerLost(NodeLostException Loss) : StudyNews;

/// <summary>It is time to look for new nodes.</summary>
internal sealed record LookAround : StudyNews;

/// <summary>At home, the end of a study's link to one node.</summary>
internal sealed class StudyLinkActor(Membership membership, IPEndPoint node, ChannelWriter<StudyNews> news)
    : PeerLinkActor(membership, node, Purpose.Trials)
{
    protected override void Arrived(Parcel parcel) =>
        news.TryWrite(
            parcel switch
            {
                { Cores: > 0 } => new WorkerReady(Far, parcel.Cores),
                { Job: > 0 } => new JobDone(Far, parcel),
                { Wanted: not null } or { Piece: not null } => new WorkerAsks(Far, parcel),
                _ => throw new InvalidDataException("it is no answer to a study"),
            }
        );

    protected override void Handle(object message) => Send(((Outgoing)message).Parcels);

    protected override void Broken(string cause) => news.TryWrite(new WorkerLost(new(Far, cause)));
}
