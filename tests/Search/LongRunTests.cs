namespace BossActors.Tests;

/// <summary>The search of a pretended run that has far more places than the budget covers.</summary>
public sealed class LongRunTests
{
    private const int Places = 5000;
    private const int Budget = 200;

    [Theory]
    [InlineData(10, true)]
    [InlineData(Places / 2, false)]
    [InlineData(Places - 10, true)]
    public async Task Both_ends_are_searched_and_no_depth_is_claimed(int faultyPlace, bool isFound)
    {
        var pool = new TryPool(new FailsAt(faultyPlace), _ => { }, default) { Budget = Budget };
        var landings = Enumerable.Range(1, Places).Select(i => new Landing(new(DeviceId.Punch, i), 1000 * i, 400, 0));
        var search = new SystematicSearch(pool, Result([], fault: null) with { Landings = [.. landings] }, 0.25);

        await search.Run(depth: 1);

        Assert.Equal(isFound, pool.HasFoundEnough);
        Assert.Equal(0, search.CompleteDepth);
    }

    [Fact]
    public async Task Tries_that_take_a_tenth_of_the_usual_work_go_ten_times_as_far()
    {
        var pool = new TryPool(new FailsAt(0), _ => { }, default) { Budget = Budget, UsualWork = 10 };

        while (pool.MayGoOn)
            await pool.Run([new Plan([])]);

        Assert.Equal(10 * Budget, pool.Tries);
    }

    [Theory]
    [InlineData(Places, 0, true)]
    [InlineData(Places / 10, 10, true)]
    [InlineData(Budget, 0, false)]
    [InlineData(Budget, 10, false)]
    public async Task Tries_bring_back_their_landings_only_if_the_budget_may_reach_the_next_depth(
        int budget,
        long usualWork,
        bool isReached
    )
    {
        var maker = new FailsAt(0);
        var pool = new TryPool(maker, _ => { }, default)
        {
            Budget = budget,
            UsualWork = usualWork,
            LeastWork = 1,
        };
        var landings = Enumerable.Range(1, Places).Select(i => new Landing(new(DeviceId.Punch, i), 1000 * i, 400, 0));
        var search = new SystematicSearch(pool, Result([], fault: null) with { Landings = [.. landings] }, 0.25);

        await search.Run(depth: 2);

        Assert.Equal(isReached ? 2 : 0, search.CompleteDepth);
        Assert.All(maker.Asked, plan => Assert.Equal(isReached, plan.IsParent));
    }

    private static TryResult Result(ImmutableArray<Move> moves, string fault) =>
        new(moves, Order: 0, Outline: 0, Timing: 0, fault, [], [], [], Work: 1, HasRejoined: false);

    private sealed class FailsAt(int place) : ITryMaker
    {
        public List<Plan> Asked { get; } = [];

        public void Expect(IEnumerable<IScout> scouts) { }

        public Task<TryResult[]> Make(IReadOnlyList<Plan> plans, int triesLeft)
        {
            Asked.AddRange(plans);
            return Task.FromResult<TryResult[]>([.. plans.Select(plan => Result(plan.Moves, FaultOf(plan)))]);
        }

        private string FaultOf(Plan plan) => plan.Moves.Any(move => move.Line.Of.Number == place) ? Judge.Hangs : null;
    }
}
