namespace BossActors.Host.Study;

/// <summary>Has tries made elsewhere. Their results come in any order.</summary>
internal interface ITryDealer
{
    /// <summary>How many tries should be out at a time to keep every core busy.</summary>
    int Width { get; }

    /// <param name="rank">The lowest goes first.</param>
    void Ask(Plan plan, long rank, Action<TryResult> done);

    /// <summary>Waits for news, and hands over the results that have come, if any.</summary>
    Task Turn(CancellationToken stop);

    /// <summary>No result that was asked for so far is wanted any more.</summary>
    void Withdraw();
}

/// <summary>
/// Keeps a dealer busy, which one wave cannot. Scouts ask for tries ahead of the search, which then finds most results
/// waiting. A try depends on its plan alone, so the search goes just as it would on one core.
/// </summary>
internal sealed class DealtTries(ITryDealer dealer, CancellationToken stop) : ITryMaker
{
    /// <summary>How many tries one scout may be ahead of the search.</summary>
    private const int MostLead = 32;

    /// <summary>How many times the dealer's width all the scouts may be ahead. A search that ends wastes that.</summary>
    private const int WidthsAhead = 3;

    /// <summary>Nor by more than one part in so many of the budget, since the sweeps under way may use the rest.</summary>
    private const int PartsOfBudget = 4;

    private const long Urgent = -1;

    /// <summary>The tries that have been asked of the dealer, and not yet by the search.</summary>
    private readonly Dictionary<Plan, Slot> slots = [];
    private readonly List<Lane> lanes = [];
    private IEnumerator<IScout> coming = Enumerable.Empty<IScout>().GetEnumerator();
    private long lanesOpened;
    private int unanswered;

    public void Expect(IEnumerable<IScout> scouts)
    {
        dealer.Withdraw();
        slots.Clear();
        lanes.Clear();
        unanswered = 0;
        coming = scouts.GetEnumerator();
    }

    public async Task<TryResult[]> Make(IReadOnlyList<Plan> plans, int triesLeft)
    {
        var wave = plans.Select(plan => SlotFor(plan, lane: null)).ToList();
        do
        {
            SendScouts(triesLeft);
            if (!wave.TrueForAll(IsFilled))
                await dealer.Turn(stop);
            if (stop.IsCancellationRequested)
                return [];
        } while (!wave.TrueForAll(IsFilled));

        // A scout that is behind must find these too, or it would ask for them again.
        SendScouts(triesLeft);
        foreach (var plan in plans)
        {
            if (slots.Remove(plan, out var slot) && slot.Lane is { } lane)
                lane.Lead--;
        }

        return [.. wave.Select(slot => slot.Result!)];
    }

    private static bool IsFilled(Slot slot) => slot.Result is not null;

    /// <summary>The first lanes are those that the search is in or about to enter, so they always go on.</summary>
    private void SendScouts(int triesLeft)
    {
        var width = dealer.Width;
        var mostAhead = Math.Min(triesLeft / PartsOfBudget, WidthsAhead * width);
        for (var i = 0; i < SystematicSearch.SweepsAtOnce || (unanswered < width && slots.Count < mostAhead); )
        {
            if (i == lanes.Count && !OpenLane())
                return;
            if (Advance(lanes[i]))
                i++;
            else
                lanes.RemoveAt(i);
        }
    }

    private bool OpenLane()
    {
        if (!coming.MoveNext())
            return false;
        lanes.Add(new(coming.Current, lanesOpened++));
        return true;
    }

    /// <returns>False once its scout has come to its end.</returns>
    private bool Advance(Lane lane)
    {
        while (lane.Lead < MostLead && lane.Step.TrueForAll(IsFilled))
        {
            var plans = lane.Scout.Next(lane.Step.ConvertAll(slot => slot.Result!));
            if (plans.Count == 0)
                return false;
            lane.Step = [.. plans.Select(plan => SlotFor(plan, lane))];
        }

        return true;
    }

    private Slot SlotFor(Plan plan, Lane? lane)
    {
        if (slots.TryGetValue(plan, out var known))
            return known;
        var slot = slots[plan] = new(lane);
        lane?.Lead += 1;
        unanswered++;
        dealer.Ask(plan, lane?.Rank ?? Urgent, Fill);
        return slot;

        void Fill(TryResult result)
        {
            slot.Result = result;
            unanswered--;
        }
    }

    /// <param name="lane">Null if the search asked for it before any scout did.</param>
    private sealed class Slot(Lane? lane)
    {
        public Lane? Lane => lane;

        public TryResult? Result { get; set; }
    }

    private sealed class Lane(IScout scout, long rank)
    {
        public IScout Scout => scout;

        public long Rank => rank;

        /// <summary>The tries that its scout named last.</summary>
        public List<Slot> Step { get; set; } = [];

        /// <summary>How many of its tries the search has yet to come to.</summary>
        public int Lead { get; set; }
    }
}
