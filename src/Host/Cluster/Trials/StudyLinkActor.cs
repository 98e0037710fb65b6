using System.Net;
using System.Threading.Channels;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>What a node has said to the home of a study.</summary>
internal abstract record WorkerMessage(IPEndPoint Node);

/// <summary>It has the scenario, and wants so many trials.</summary>
internal sealed record TrialsWanted(IPEndPoint Node, int Count) : WorkerMessage(Node);

internal sealed record TrialDone(IPEndPoint Node, TrialResult Result) : WorkerMessage(Node);

/// <summary>Its link has broken. This is the last news from that link.</summary>
internal sealed record WorkerLost(NodeLostException Loss) : WorkerMessage(Loss.Node);

/// <summary>To a study's link: have your node run this.</summary>
internal sealed record RunTrial(Trial Trial);

/// <summary>At home, the end of a study's link to one node.</summary>
internal sealed class StudyLinkActor : PeerLinkActor
{
    private readonly ChannelWriter<WorkerMessage> news;

    public StudyLinkActor(
        Membership membership,
        IPEndPoint node,
        ScenarioSource source,
        ChannelWriter<WorkerMessage> news
    )
        : base(membership, node, Purpose.Trials)
    {
        this.news = news;
        Send(StudyWire.Pack(source));
    }

    protected override void Arrived(Parcel parcel) =>
        news.TryWrite(
            parcel switch
            {
                { Wanted: > 0 } => new TrialsWanted(Far, parcel.Wanted),
                { Result: { } result } => new TrialDone(Far, result),
                _ => throw new InvalidDataException("it is no answer to a study"),
            }
        );

    protected override void Handle(object message)
    {
        if (message is RunTrial run)
            Send([new() { Trial = run.Trial }]);
    }

    protected override void Broken(string cause) => news.TryWrite(new WorkerLost(new(Far, cause)));
}
