namespace BossActors.Host.Study;

/// <summary>Cuts a failing schedule down to the fewest and smallest delays that still fail.</summary>
/// <param name="mostTries">It settles for what it has after so many.</param>
internal sealed class Shrinker(TryRunner runner, Judge judge, int mostTries)
{
    private int tries;

    public async Task<Attempt> Shrink(Attempt failing)
    {
        // A line for all of a device's functions becomes a line for each.
        if (failing.Moves.Any(move => move.Line.Of.Number == Postponement.Every))
            failing = await Try([
                .. failing
                    .Landings.Where(landing => landing.Later > 0)
                    .Select(landing => Move.Of(landing, landing.Later)),
            ]) ?? failing;
        failing = await WithFewest(failing);

        // Without one move, another may do with less.
        int count;
        do
        {
            count = failing.Moves.Length;
            for (var i = 0; i < count; i++)
                failing = await WithSmallest(failing, i);
            failing = await WithFewest(failing);
        } while (failing.Moves.Length < count);
        return failing;
    }

    /// <summary>The moves of a try, with one of them changed.</summary>
    public static ImmutableArray<Move> With(ImmutableArray<Move> moves, int which, Micros delay) =>
        moves.SetItem(which, moves[which] with { Line = moves[which].Line with { Time = delay } });

    /// <summary>Delta debugging: leaves out halves, then quarters, and so on.</summary>
    private async Task<Attempt> WithFewest(Attempt failing)
    {
        for (var size = failing.Moves.Length / 2; size > 0; size /= 2)
        {
            for (var first = 0; first + size <= failing.Moves.Length && failing.Moves.Length > size; )
            {
                if (await Try(failing.Moves.RemoveRange(first, size)) is { } smaller)
                    failing = smaller;
                else
                    first += size;
            }
        }

        return failing;
    }

    /// <summary>Finds a delay that fails, where one a cycle shorter does not.</summary>
    private async Task<Attempt> WithSmallest(Attempt failing, int which)
    {
        var passes = 0L;
        while (failing.Moves[which].Line.Time - passes > InstructionSet.Cycle && tries < mostTries)
        {
            var half = (failing.Moves[which].Line.Time - passes) / (2 * InstructionSet.Cycle) * InstructionSet.Cycle;
            var middle = passes + Math.Max(InstructionSet.Cycle, half);
            if (await Try(With(failing.Moves, which, middle)) is { } smaller)
                failing = smaller;
            else
                passes = middle;
        }

        return failing;
    }

    /// <returns>Null if it passes.</returns>
    private async Task<Attempt?> Try(ImmutableArray<Move> moves)
    {
        if (tries++ >= mostTries)
            return null;

        // Leaving a move out can bring the next one forward, so start well before it.
        var earliest = moves.Select(move => move with { Due = move.Due / 2 });
        var attempt = await runner.Run([.. earliest]) with { Moves = moves };
        return judge.FaultIn(attempt) is null ? null : attempt;
    }
}
