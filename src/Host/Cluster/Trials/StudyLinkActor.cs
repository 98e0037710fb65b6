using System.Net;
using System.Threading.Channels;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>What a node has said to the home of a study.</summary>
internal abstract record StudyNews(IPEndPoint Node);

/// <summary>It has the scenario, and wants so many trials.</summary>
internal sealed record TrialsWanted(IPEndPoint Node, int Count) : StudyNews(Node);

internal sealed record TrialDone(IPEndPoint Node, TrialResult Result) : StudyNews(Node);

/// <summary>Its line has broken. This is the last news from that line.</summary>
internal sealed record WorkerLost(NodeLostException Loss) : StudyNews(Loss.Node);

/// <summary>To a study's link: have your node run this.</summary>
internal sealed record RunTrial(Trial Trial);

/// <summary>At home, the end of a study's line to one node.</summary>
internal sealed class StudyLinkActor : LineActor
{
    private readonly ChannelWriter<StudyNews> news;

    public StudyLinkActor(Membership membership, IPEndPoint node, ScenarioSource source, ChannelWriter<StudyNews> news)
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
