using Akka.Actor;
using BossActors.Host.Study;

namespace BossActors.Benchmarks;

/// <summary>
/// The reception of a node that answers every trial at once, with a copy of one real result. It serves one home at a
/// time, of any version.
/// </summary>
internal sealed class InstantNode(Membership membership, TrialResult model) : UntypedActor
{
    private const int Cores = 8;

    /// <summary>What it says that a run took, in microseconds. Home sizes its batches by that.</summary>
    private const long RunTime = 20_000;

    /// <summary>A real core sends its results when half of a fifth of a second's work is done.</summary>
    private const int ResultsAtOnce = Cores * 5;

    private PeerLink link = new(_ => { });
    private ulong call;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Hello hello:
                Sender.Tell(new Hello { Version = hello.Version, Members = { $"{membership.Self}" } });
                break;
            case Call opening when opening.Id != call:
                var (home, self) = (Sender, Self);
                call = opening.Id;
                link = new(sent => home.Tell(sent, self));
                link.Accept(new Pulse());
                link.Beat();
                break;
            case Pulse pulse:
                link.Accept(pulse);
                link.Beat();
                break;
            case Packet packet when link.Accept(packet) is { } bundle:
                Answer([.. Bundles.Untie(bundle)]);
                break;
        }
    }

    private void Answer(List<Parcel> parcels)
    {
        if (parcels.Exists(parcel => parcel.Study is not null))
            link.Send(new() { Cores = Cores });
        foreach (var jobs in parcels.Where(parcel => parcel.Trial is not null).Chunk(ResultsAtOnce))
        {
            foreach (var bundle in Bundles.Tie(jobs.Select(ResultOf)))
                link.Send(bundle);
        }
    }

    private Parcel ResultOf(Parcel job) =>
        new()
        {
            Job = job.Job,
            Took = RunTime,
            Result = new(model) { Number = job.Trial.Number },
        };
}
