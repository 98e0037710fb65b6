using Akka.Actor;
using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>Finds the words of core that a line or a card was made from.</summary>
internal sealed class PaperFinder(PaperPlace place) : IRunObserver
{
    /// <summary>A program's message is typed at once, but the operator can keep the typewriter for a while.</summary>
    private const Micros LongestTyping = 5 * Duration.Minute;

    private long length;
    private (Interrupt Done, Word Function)? made;
    private (Micros Time, Address Message)? said;

    public async Task<OriginQuestion> Find(Past past, ActorSystem system, CancellationToken stop)
    {
        using var simulation = new Simulation(system, past.Scenario, StartFor(past).Restore(), [this], null, false);
        var pace = new Pace(speed: null, simulation.Now);
        while (made is null && !simulation.IsOver && simulation.Now < past.End)
        {
            stop.ThrowIfCancellationRequested();
            await simulation.RunUntil(Math.Min(past.End, pace.EndOfSlice(simulation.Now)));
        }

        var (done, function) = made ?? throw new DivergenceException(simulation.Now);
        return place.Paper == Paper.Typewriter ? Typed(done) : Printed(done, new(function), simulation.Now);
    }

    public void Attach(Simulation simulation)
    {
        length = simulation.Paper(place.Paper).Length;
        simulation.Events.ProgramSaid += message =>
        {
            if (made is null && message == place.Text)
                said = (simulation.Now, simulation.Machine.Cpu.Ar[Cpu.Ar1].Address);
        };
        simulation.Events.Finished += (done, function) =>
        {
            if (made is not null || done.Output is not { } output || output.Paper != place.Paper)
                return;
            length += output.Bytes.Length;
            if (length <= place.LastByte)
                return;
            made = (done with { Output = null }, function);
            simulation.Machine.Pause();
        };
    }

    private Waypoint StartFor(Past past)
    {
        // The first waypoint at which the file already has the line is somewhere from the one to the other.
        var low = 0;
        for (var high = past.Waypoints.Length; low < high; )
        {
            var middle = (low + high) / 2;
            if (past.Waypoints[middle].Restore().Paper(place.Paper).Length > place.LastByte)
                high = middle;
            else
                low = middle + 1;
        }

        if (low == 0)
            throw new InputException(
                $"{place.Name} was put out before this run began; ask the run that it goes on from"
            );
        var before = past.Waypoints[low - 1];
        return place.Paper == Paper.Typewriter ? past.Waypoints[past.IndexBefore(before.Time - LongestTyping)] : before;
    }

    private OriginQuestion Printed(Interrupt done, FunctionSpecification function, Micros now)
    {
        if (!done.Moved || length - 1 != place.LastByte)
            throw new InputException($"{place.Name} is only paper that was fed, so nothing was printed on it");
        var isTranslated = place.Paper == Paper.Printer || function.Translates;
        var parts = Columns.Select(column => CardColumns.BitsOf(column, isTranslated));
        return Ask(done, now, parts) with { Function = new(done.Ticket.Sequence, done.Ticket.Time) };
    }

    private OriginQuestion Typed(Interrupt done)
    {
        var (time, message) = said
            ?? throw new InputException($"{place.Name} is BOSS's or the operator's, and no message of a program");
        var parts = Columns
            .Select(column => CardColumns.BitsOf(column, isTranslated: true))
            .Select(bits => bits with { Spot = Spot.InCore(message + bits.Spot.Number) });
        return Ask(done, time, parts);
    }

    private IEnumerable<int> Columns => Enumerable.Range(place.FirstColumn, place.Columns);

    private OriginQuestion Ask(Interrupt done, Micros instant, IEnumerable<Bits> parts)
    {
        var marks = new string(' ', place.FirstColumn - 1) + new string('^', place.Columns);
        ImmutableArray<string> title =
        [
            $"{place.Name}, at {Duration.Instant(done.Time)}",
            $"  {place.Text}",
            $"  {marks}",
        ];
        return new(title, instant, [.. parts], "column", place.FirstColumn);
    }
}
