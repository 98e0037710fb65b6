using Google.Protobuf;

namespace BossActors.Tests;

/// <summary>A search whose tries are made elsewhere and ahead of it, against the same search on one core.</summary>
public sealed class DealtSearchTests
{
    [Theory]
    [InlineData("count-twice/racy.conf", 400, false, 6)]
    [InlineData("count-twice/mended.conf", 600, false, 40)]
    [InlineData("door-bell/racy.conf", 600, true, 150)]
    public async Task It_makes_the_same_tries_and_findings_in_whatever_order_results_come(
        string race,
        int tries,
        bool findsAll,
        int width
    )
    {
        var path = Path.Combine(Repository.Root, "tests", "Search", "Races", race);
        var scenario = Scenario.Read(ScenarioSource.FromDisk(path, []));
        var options = new ExploreOptions(Jitter: 0.25, Depth: 2, tries, Seeds: 1, findsAll, Jobs: 1);
        await using var local = new LocalPool(1);
        await using var shuffled = new ShuffledPool(width);

        var (expected, actual) = (await Explore(local), await Explore(shuffled));

        Assert.Equal(Text(expected), Text(actual));
        Assert.Equal((expected.Searched, expected.Sampled), (actual.Searched, actual.Sampled));
        Assert.Equal(expected.Search.Telling, actual.Search.Telling);
        Assert.InRange(shuffled.Unforeseen, 0, actual.Tries / 4);

        async Task<Exploration> Explore(ITrialPool pool)
        {
            var search = new Exploration(scenario, options, () => { }, default);
            await search.Run(pool);
            return search;
        }

        IEnumerable<string> Text(Exploration search) => new ExploreText(search, options, "out", false).Lines;
    }

    /// <summary>Does jobs as a node would, from their bytes, and picks the next among the most urgent few.</summary>
    private sealed class ShuffledPool(int width) : ITrialPool, ITryDealer
    {
        private readonly LocalPool seeds = new(1);
        private readonly Random random = new(width);
        private readonly List<(Plan Plan, long Rank, Action<TryResult> Done)> asked = [];
        private NodeStudy study;

        public int Width => width;

        /// <summary>The tries that the search asked for before any scout had.</summary>
        public int Unforeseen { get; private set; }

        public Task Run(
            ScenarioSource source,
            IReadOnlyList<Trial> trials,
            Action<TrialResult> done,
            CancellationToken stop
        ) => seeds.Run(source, trials, done, stop);

        public ITryDealer DealerFor(ScenarioSource source, double jitter)
        {
            study = new(TrialRunner.SourceOf(source, new()), jitter, default);
            return this;
        }

        public void Ask(Plan plan, long rank, Action<TryResult> done)
        {
            Unforeseen += rank < 0 ? 1 : 0;
            asked.Insert(asked.FindLastIndex(other => other.Rank <= rank) + 1, (plan, rank, done));
        }

        public async Task Turn(CancellationToken stop)
        {
            var index = random.Next(Math.Min(width, asked.Count));
            var (plan, _, done) = asked[index];
            asked.RemoveAt(index);
            var result = await study.Do(Cross(new() { Plan = TryWire.From(plan) }), actors: null, stop);
            done(TryWire.ToResult(plan, Cross(result).Tried));
        }

        public void Withdraw() => asked.Clear();

        public ValueTask DisposeAsync() => seeds.DisposeAsync();

        private static Parcel Cross(Parcel parcel) => Parcel.Parser.ParseFrom(parcel.ToByteArray());
    }
}
