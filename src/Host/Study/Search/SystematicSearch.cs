namespace BossActors.Host.Study;

/// <summary>
/// Tries the schedules in order of how many landings they move. Tries go in waves whose content does not depend on
/// the number of cores, and so neither does the result.
/// </summary>
internal sealed class SystematicSearch(TryPool pool, TryResult baseline, double jitter)
{
    public const int SweepsAtOnce = 8;
    public const int TriesOfEach = 4;

    private const int LargestWave = SweepsAtOnce * TriesOfEach;

    /// <summary>A depth is nearly done when it has this many complete sweeps for each that is not.</summary>
    private const int DoneForEachLeft = 9;

    /// <summary>A run is long if depth 1 has this many sweeps waiting when it has spent its first part.</summary>
    private const int SweepsOfLongRun = 1000;
    private const int PartsOfBudget = 8;

    private readonly HashSet<ulong> outlines = [baseline.Outline];
    private readonly HashSet<(ulong Order, ulong Timing)> states = [StateOf(baseline)];
    private readonly HashSet<Likeness> swept = [];

    /// <summary>The number of the first scout to come upon each.</summary>
    private readonly Dictionary<Likeness, long> scouted = [];
    private long scouts;
    private bool goesBackwards;

    /// <summary>
    /// Tries beyond the budget, for a first depth that is nearly done. Without that depth there is no verdict at all.
    /// A long run may have half of them in any case.
    /// </summary>
    public int Reserve { get; init; }

    public int TakenFromReserve { get; private set; }

    /// <summary>Up to this many moves, every schedule is accounted for.</summary>
    public int CompleteDepth { get; private set; }

    /// <summary>How many sweeps of the next depth were done, of how many, if it stopped part-way.</summary>
    public (int Done, int All) Unfinished { get; private set; }

    /// <summary>Moves that have given a new outline, for sampling to combine.</summary>
    public List<Move> Telling { get; } = [];

    /// <summary>The longest delay that a landing may have.</summary>
    public static Micros LongestDelay(Landing landing, double jitter) =>
        (Micros)(landing.Length * jitter) / InstructionSet.Cycle * InstructionSet.Cycle;

    public async Task Run(int depth)
    {
        List<TryResult> parents = [baseline];
        while (CompleteDepth < depth)
        {
            var isDeepest = CompleteDepth + 1 == depth;
            var sweeps = parents.SelectMany(SweepsOf).OrderBy(sweep => sweep.IsOfTypewriter).ToList();

            // Most of a result is what deeper sweeps need, and there are none unless each of these can have a try.
            var goesDeeper = !isDeepest && sweeps.Count <= pool.MostTriesLeft(Reserve) + LargestWave;
            sweeps.ForEach(sweep => sweep.MakesParents = goesDeeper);
            pool.Maker.Expect(sweeps.Select(ScoutFor));
            List<Lead> found = [];
            var done = await Complete(new(sweeps), isDeepest ? null : found);
            if (done < sweeps.Count || pool.HasFoundEnough)
            {
                Unfinished = (done, sweeps.Count);
                return;
            }

            CompleteDepth++;
            if (!goesDeeper)
                return;
            parents = [.. found.OrderByDescending(lead => lead.Rank).Select(lead => lead.Result)];
        }
    }

    /// <summary>Two runs with one order, and the same times between their accesses, go on alike.</summary>
    private static (ulong, ulong) StateOf(TryResult result) => (result.Order, result.Timing);

    private IEnumerable<DelaySweep> SweepsOf(TryResult parent)
    {
        var later = parent.Moves is [.., var last]
            ? parent.Landings.SkipWhile(landing => landing.Id != last.Line.Of).Skip(1)
            : parent.Landings;
        var sweeps = later
            .Select(landing => new DelaySweep(parent, landing, LongestDelay(landing, jitter)))
            .Where(sweep => sweep.Longest > 0);

        // The supervisor's own loading comes first and matters least.
        return sweeps.OrderBy(sweep => sweep.Landing.Id.Device is { Number: 0 or 1 });
    }

    /// <param name="found">Receives the tries that deeper sweeps must start from.</param>
    /// <returns>How many sweeps are complete.</returns>
    private async Task<int> Complete(Queue<DelaySweep> waiting, List<Lead>? found)
    {
        List<DelaySweep> active = [];
        var done = 0;
        while (
            active.Count + waiting.Count > 0 && (pool.MayGoOn || TakeFromReserve(done, active.Count + waiting.Count))
        )
        {
            if (ShouldTurnRound(waiting))
                TurnRound(active, waiting);
            while (active.Count < SweepsAtOnce && waiting.TryDequeue(out var next))
                active.Add(next);
            var share = Math.Max(TriesOfEach, LargestWave / active.Count);
            var wave = active
                .SelectMany(sweep => sweep.Next(share).Select(delay => (Sweep: sweep, Delay: delay)))
                .ToList();
            var results = await pool.Run(wave.ConvertAll(each => each.Sweep.PlanFor(each.Delay)));
            List<DelaySweep> repeats = [];
            foreach (var ((sweep, delay), result) in wave.Zip(results))
            {
                sweep.Take(delay, result);
                if (delay == sweep.Longest && IsRepeat(sweep))
                    repeats.Add(sweep);
            }

            foreach (var sweep in active.FindAll(sweep => repeats.Contains(sweep) || sweep.IsComplete))
            {
                found?.AddRange(sweep.Ends.Where(end => states.Add(StateOf(end))).Select(end => LeadOf(end, sweep)));
                active.Remove(sweep);
                done++;
            }
        }

        return done;
    }

    private bool ShouldTurnRound(Queue<DelaySweep> waiting) =>
        CompleteDepth == 0
        && !goesBackwards
        && waiting.Count >= SweepsOfLongRun
        && pool.Spent >= pool.Budget / PartsOfBudget;

    /// <summary>A try costs no more than the rest of its run, so the latest places cover the most for a budget.</summary>
    private void TurnRound(List<DelaySweep> active, Queue<DelaySweep> waiting)
    {
        var latestFirst = active
            .Concat(waiting)
            .OrderBy(sweep => sweep.IsOfTypewriter)
            .ThenByDescending(sweep => sweep.Landing.Time)
            .ToList();
        active.Clear();
        waiting.Clear();
        latestFirst.ForEach(waiting.Enqueue);
        scouted.Clear();
        pool.Maker.Expect(latestFirst.Select(ScoutFor));
        goesBackwards = true;
    }

    /// <returns>Whether there may be another wave.</returns>
    private bool TakeFromReserve(int done, int left)
    {
        var wanted = pool.Spent + 1 - pool.Budget;
        var isNearlyDone = done >= DoneForEachLeft * left;
        var isEntitled = CompleteDepth == 0 && (isNearlyDone || goesBackwards);
        if (!isEntitled || wanted <= 0 || TakenFromReserve + wanted > (isNearlyDone ? Reserve : Reserve / 2))
            return false;
        TakenFromReserve += wanted;
        pool.Budget += wanted;
        return pool.MayGoOn;
    }

    /// <summary>
    /// Each character of a message slides the same accesses past each other, so one sweep does for all.
    /// </summary>
    private bool IsRepeat(DelaySweep sweep) => sweep.IsOfTypewriter && !swept.Add(new(sweep));

    /// <summary>Scouts get their results in any order, so the one that counts is the one that set out first.</summary>
    private SweepScout ScoutFor(DelaySweep sweep)
    {
        var number = scouts++;
        return new(sweep.Afresh(), copy => copy.IsOfTypewriter && FirstAt(new(copy)) < number);

        long FirstAt(Likeness likeness) =>
            scouted[likeness] = Math.Min(number, scouted.GetValueOrDefault(likeness, number));
    }

    private Lead LeadOf(TryResult end, DelaySweep sweep)
    {
        var hasNewOutline = outlines.Add(end.Outline);
        if (hasNewOutline)
            Telling.Add(end.Moves[^1]);
        return new(end, sweep.Parent, hasNewOutline);
    }

    /// <summary>A try that deeper sweeps must start from.</summary>
    private readonly record struct Lead(TryResult Result, TryResult Parent, bool HasNewOutline)
    {
        /// <summary>A new outline is the most promising, then another order, then whatever has slid furthest.</summary>
        public long Rank =>
            HasNewOutline ? long.MaxValue
            : Result.Order != Parent.Order ? long.MaxValue - 1
            : Result.SlideFrom(Parent);
    }

    /// <summary>What two sweeps of the typewriter share if one does for both.</summary>
    private readonly record struct Likeness(Micros Longest, ulong Near, ulong Far)
    {
        public Likeness(DelaySweep sweep)
            : this(sweep.Longest, sweep.Parent.Order, sweep.FarOrder ?? 0) { }
    }
}
