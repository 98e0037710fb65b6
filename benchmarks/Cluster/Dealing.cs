using System.Net;
using Akka.Actor;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Benchmarks;

/// <summary>
/// How many runs home can deal out in a second, with their results kept and written. Two cores cannot do that many, so
/// the node only pretends to.
/// </summary>
internal static class Dealing
{
    private const int Runs = 10_000;

    public static async Task Run(Workshop workshop)
    {
        var scenario = Workshop.Example("hello");
        await using var node = new Membership(new(null, null), new(IPAddress.Loopback, 0), roles: [], threads: 1);
        var reception = Props.Create<InstantNode>(node, await OneResult(scenario));
        node.System.ActorOf(reception.WithDispatcher(Membership.Dispatcher), Membership.Reception);
        await node.Join(node.Self, CancellationToken.None);

        var times = BossBuild.All.ToDictionary(build => build, _ => new List<(double One, double All)>());
        List<string> tables = [];
        for (var round = 0; round < Workshop.Rounds; round++)
        {
            foreach (var (build, taken) in times)
            {
                taken.Add((await Sweep(build, 1), await Sweep(build, Runs)));
                tables.Add(await File.ReadAllTextAsync(workshop["out/sweep.csv"]));
            }
        }

        ClusterBenchmark.RequireSame(tables);
        Workshop.Table(
            ["Dealing", "A sweep of one run", $"Of {Runs:N0}", "Further runs a second"],
            times.Select(entry => Row(entry.Key, entry.Value))
        );

        Task<double> Sweep(BossBuild build, int seeds) =>
            build.Time(workshop, "sweep", scenario, "--seeds", $"{seeds}", "--join", $"{node.Self}");
    }

    private static string[] Row(BossBuild build, List<(double One, double All)> times)
    {
        var one = Workshop.Median(times.Select(time => time.One));
        var all = Workshop.Median(times.Select(time => time.All));
        return [build.Name, $"{one:0.0} s", $"{all:0.0} s", $"{(Runs - 1) / (all - one):N0}"];
    }

    private static async Task<TrialResult> OneResult(string scenario)
    {
        var source = ScenarioSource.FromDisk(scenario, []);
        Scenario.Read(source);
        await using var actors = new OwnedActors();
        return await TrialRunner.Run(actors.System, source, new(), CancellationToken.None)
            ?? throw new OperationCanceledException();
    }
}
