using System.Text.RegularExpressions;

namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class LostWorkerTests : IDisposable
{
    private readonly Scratch scratch = new();
    private BossProcess second;

    public void Dispose()
    {
        second?.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task A_sweep_outlives_its_only_node_and_an_interruption_and_has_every_row_once()
    {
        const int Seeds = 60;
        string[] sweep = ["sweep", Repository.Example("list-deck"), "--seeds", $"{Seeds}", "--set", "jitter=0.1"];
        string[] node = [BossProcess.Program, "node", "--listen", $"127.0.0.1:{Tools.FreePort()}", "--jobs", "1"];
        using var first = await BossProcess.Up(node);
        string[] remote = [.. sweep, "--out", scratch["out"], "--join", first.Address];
        using var interrupt = new CancellationTokenSource();

        // A node is given at most half of the runs that are left, so the first cannot have done them all.
        Cue[] cues =
        [
            ($"1 of {Seeds} runs", first.Kill),
            ("runs to do again", () => { }),
            ("no node is at work", () => second = Task.Run(() => BossProcess.Up(node)).Result),
            ($" of {Seeds} runs", interrupt.Cancel),
        ];
        await Runs.Boss(remote, cues, interrupt.Token).Fail(ExitCode.Interrupted);
        var rest = await Scratch.Boss(remote).Succeed();

        var before = int.Parse(Regex.Match(rest.Out, @"Going on: (\d+) of").Groups[1].Value, null);
        Assert.Contains($"Runs by node: {Seeds - before} on {second.Address}.", rest.Out);
        Assert.Equal(
            Enumerable.Range(1, Seeds).Select(seed => $"{seed}"),
            scratch.Lines("out/sweep.csv").Skip(1).Select(row => row.Split(',')[0])
        );
        await Scratch.Boss([.. sweep, "--out", scratch["local"]]).Succeed();
        Recordings.AssertSameFiles(scratch["local"], scratch["out"]);
    }
}

[Trait("Suite", "Long")]
public sealed class ChangingWorkersTests
{
    [Fact]
    public async Task A_node_that_comes_takes_over_from_one_that_goes_and_with_none_left_the_study_gives_up()
    {
        var source = ScenarioSource.FromDisk(Repository.Example("hello"), []);
        Scenario.Read(source);
        using var first = await BossProcess.Node("--jobs", "2");
        using var said = new StringWriter();
        var member = await Membership.Visit(new(Endpoints.Parse("", first.Address), null), 1, CancellationToken.None);
        await using var pool = new ClusterPool(new(member, new(said, said, false), TimeSpan.Zero));
        List<int> counted = [];
        await pool.Run(source, Trials(0, 3), Count, CancellationToken.None);

        // The first node has two free cores, so it is given two that it will never do.
        using var second = await BossProcess.Node("--jobs", "1", "--join", first.Address);
        await Tools.Until(() => member.Nodes.Count == 2);
        first.Kill();
        await pool.Run(source, Trials(3, 5), Count, CancellationToken.None);

        Assert.Equal(Enumerable.Range(0, 8), counted.Order());
        Assert.Matches($"node {first.Address} is lost: .*; runs to do again: 2", said.ToString());
        second.Kill();
        var failure = await Assert.ThrowsAsync<NetworkException>(() =>
            pool.Run(source, Trials(8, 1), Count, CancellationToken.None)
        );
        Assert.Contains("the same command takes up a sweep where it was", failure.Message);

        void Count(TrialResult result) => counted.Add(result.Number);

        static Trial[] Trials(int from, int count) =>
            [.. Enumerable.Range(from, count).Select(number => new Trial { Number = number })];
    }
}

[Trait("Suite", "Long")]
public sealed class LostSearcherTests
{
    [Fact]
    public async Task A_search_gives_the_findings_of_one_core_though_its_node_is_killed_and_another_takes_over()
    {
        var racy = Path.Combine(Repository.Root, "tests", "Search", "Races", "count-twice", "racy.conf");
        var scenario = Scenario.Read(ScenarioSource.FromDisk(racy, []));
        var options = new ExploreOptions(Jitter: 0.25, Depth: 2, Tries: 1000, Seeds: 2, FindsAll: true, Jobs: 1);
        await using var local = new LocalPool(1);
        var expected = await Explore(local, () => { });
        using var first = await BossProcess.Node("--jobs", "1");
        using var said = new StringWriter();
        var member = await Membership.Visit(new(Endpoints.Parse("", first.Address), null), 1, CancellationToken.None);
        await using var pool = new ClusterPool(new(member, new(said, said, false), Tools.Patience));
        var halfway = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var replaced = new ManualResetEventSlim();
        var tries = 0;

        var searching = Task.Run(() => Explore(pool, PauseOnce));
        await await Task.WhenAny(halfway.Task, searching);
        using var second = await BossProcess.Node("--jobs", "1", "--join", first.Address);
        await Tools.Until(() => member.Nodes.Count == 2);
        first.Kill();
        replaced.Set();
        var actual = await searching;

        Assert.Equal(expected, actual);
        Assert.Contains(actual, line => line.StartsWith("Found 1 in", StringComparison.Ordinal));
        Assert.Matches($"node {first.Address} is lost: .*; runs to do again: [1-9]", said.ToString());

        void PauseOnce()
        {
            if (++tries != 200)
                return;
            halfway.SetResult();
            Assert.True(replaced.Wait(Tools.Patience));
        }

        async Task<List<string>> Explore(ITrialPool where, Action progress)
        {
            var search = new Exploration(scenario, options, progress, default);
            await search.Run(where).WaitAsync(Tools.Patience);
            return [.. new ExploreText(search, options, "out", false).Lines];
        }
    }
}
