namespace BossActors.Host.Study;

/// <summary>Runs a failing schedule beside the nearest one that passes, to see what the difference is.</summary>
internal sealed class RaceExplainer(TryRunner baseline)
{
    /// <summary>Accesses are listed from this long before the first move.</summary>
    private const Micros Lead = 5 * Duration.Second;

    /// <param name="runner">That of the scenario with the seed, if there is one.</param>
    /// <param name="fault">Null if only a rule of the manual is broken.</param>
    public async Task<Race?> Explain(TryRunner runner, ImmutableArray<Move> moves, int seed, Symptom? fault)
    {
        var rules = new ManualsRules();
        var failing = await runner.Run(moves, watch: run => run.Simulation.Watch(rules));
        var breach = rules.Finding;
        if (breach is not null && (fault is null || fault.Kind is Judge.CardsLost || moves.IsEmpty))
            fault = new(breach.Kind, breach.Text) { Expected = fault?.Expected, Actual = fault?.Actual };
        if (fault is null)
            return null;

        var landed = failing.Landings.Find(landing => moves.Any(move => move.Line.Of == landing.Id));
        List<Interleaving> interleavings = [];
        var isMatterOfOrder = fault.Kind != Judge.CardsLost && (seed > 0 || !moves.IsEmpty);
        if (isMatterOfOrder && await SpoiledRegister(runner, moves) is { } spoiled)
        {
            interleavings.Add(spoiled);
        }
        else if (isMatterOfOrder)
        {
            var logs = await AccessLog.Of(
                [(runner, moves), .. Neighbours(moves).Select(near => (baseline, near))],
                landed.Time - Lead
            );
            interleavings.AddRange(
                logs.Skip(1)
                    .Select(passing => Interleaving.Between(logs[0], passing))
                    .OfType<Interleaving>()
                    .DistinctBy(one => one.Sentence)
            );
        }

        var instant = interleavings is [var first, ..]
            ? StartOf(first)
            : breach?.Time ?? (moves.IsEmpty ? failing.End : landed.Time);
        return new(fault, moves, seed, instant, breach, [.. interleavings]);
    }

    /// <summary>For each delay, the schedule in which that one is a cycle shorter.</summary>
    private static IEnumerable<ImmutableArray<Move>> Neighbours(ImmutableArray<Move> moves) =>
        moves.Length is 0 or > Race.MostExplained
            ?
            [
                [],
            ]
            : moves.Select((move, i) => Shrinker.With(moves, i, Math.Max(0, move.Line.Time - InstructionSet.Cycle)));

    /// <summary>The last access before the processor changes hands.</summary>
    private static Micros StartOf(Interleaving interleaving) =>
        interleaving.Accesses.TakeWhile(access => access.Who == interleaving.Accesses[0].Who).Last().Time;

    /// <summary>One that is spoiled in a schedule that passes does no harm.</summary>
    private async Task<Interleaving?> SpoiledRegister(TryRunner runner, ImmutableArray<Move> moves)
    {
        var failing = await SpoiledRegisters.In(runner, moves);
        if (failing.Count == 0)
            return null;
        var harmless = await SpoiledRegisters.In(baseline, Neighbours(moves).Last());
        return failing.Find(one => !harmless.Exists(other => other.Sentence == one.Sentence));
    }
}
