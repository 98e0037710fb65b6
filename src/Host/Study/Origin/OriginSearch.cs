using Akka.Actor;
using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>Where a value came from.</summary>
/// <param name="CardText">Gives what is punched in a card of the deck.</param>
internal sealed record OriginAnswer(OriginQuestion Question, IReadOnlyList<Origin> Origins, Func<int, string> CardText);

/// <summary>
/// Follows a value back in time. It surveys the run, and then traces and undoes those slices of it, from the last to the
/// first, in which something that it wants was stored or sent.
/// </summary>
internal sealed class OriginSearch(Past past, IStretchPool pool, ActorSystem system, CancellationToken stop)
{
    /// <summary>The time on a request can differ a little from that of the act which sent it.</summary>
    private const Micros Slack = 100 * Duration.Millisecond;

    private readonly SliceTrace trace = new();

    // The starts of the slices since the last waypoint that was used, so that going back does not simulate them again.
    private readonly Dictionary<long, Snapshot> sliceStarts = [];

    /// <summary>Is told each time to which the search has come.</summary>
    public Action<Micros>? Progress { get; init; }

    /// <param name="place">A word, a row of words, a register, or a line or card that was put out.</param>
    /// <param name="instant">For a word or a register.</param>
    /// <param name="parse">Reads a row of words.</param>
    public async Task<OriginAnswer> Ask(string place, Micros instant, Func<string, WordRow> parse)
    {
        var question = PaperPlace.IsMeantBy(place) ? await AboutPaper(place) : await AboutWords(place, instant, parse);
        using var end = await SimulateTo(question.Instant);
        var survey = await Survey.Take(past, await end.Save(), pool, Progress, stop);
        var origins = new Origins();
        var media = new MediaCrossing(survey, origins);
        var walk = new BackwardWalk(media, origins);
        var naming = new Naming(end);
        foreach (var (i, (spot, mask)) in question.Parts.Index())
        {
            var strand = new Strand(mask, UInt128.One << i);
            if (question.Function is { } function)
            {
                media.Await(function, spot, strand);
                continue;
            }

            var knownAs = spot.Kind == SpotKind.Core ? (naming, spot.Number) : ((Naming, Address)?)null;
            walk.Want(spot, strand with { Value = BackwardWalk.ValueAt(spot, end.Machine), KnownAs = knownAs });
        }

        var last = SliceOf(question.Instant - 1);
        for (var slice = Next(last, walk, media, survey); slice >= 0; slice = Next(slice - 1, walk, media, survey))
            await Undo(slice, Math.Min(question.Instant, (slice + 1) * Survey.SliceLength), walk);
        walk.End(
            past.Start == 0 ? "what the machine had when it was switched on" : "what was there when this run began"
        );
        return new(question, origins.Joined(), survey.Cards.TextOf);
    }

    private static long SliceOf(Micros time) => Math.Max(0, time) / Survey.SliceLength;

    private Task<OriginQuestion> AboutPaper(string text)
    {
        var end = past.Waypoints[^1].Restore();
        var place = PaperPlace.Parse(text, end.Paper, past.Scenario.Devices.Punch.ColumnBinary);
        return new PaperFinder(place).Find(past, system, stop);
    }

    private async Task<OriginQuestion> AboutWords(string place, Micros instant, Func<string, WordRow> parse)
    {
        var register = Register.SpotOf(place);
        var row = register is null ? parse(place) : null;
        using (var simulation = await SimulateTo(instant))
        {
            if ((register ?? InCore(row, simulation)) is { } first)
                return OriginQuestion.About(place, first, row?.Count ?? 1, simulation);
        }

        // Its program has gone, so the question is about what it held last.
        var history = new HistorySearch(past, pool, row ?? parse(place), withReads: false);
        if (await history.Last(1, new(0, instant), stop) is not [var store])
            throw new InputException($"the program that has {place} is not loaded by {Duration.Clock(instant)}");
        using var then = await SimulateTo(store.Time + 1);
        var spot = InCore(row, then) ?? Spot.InCore(store.Address);
        return OriginQuestion.About(place, spot, row?.Count ?? 1, then);
    }

    private static Spot? InCore(WordRow? row, Simulation simulation) =>
        row?.In(simulation.Boss) is { } address ? Spot.InCore(address) : null;

    /// <summary>The latest slice, from one on back, that can move a strand. It is negative if there is none.</summary>
    private long Next(long slice, BackwardWalk walk, MediaCrossing media, Survey survey)
    {
        var first = SliceOf(past.Start);
        var words = walk.WantedWords.ToList();
        var sentBefore = media.Awaited.Where(time => SliceOf(time - Slack) <= slice);
        var lastSent = sentBefore.Select(time => SliceOf(time + Slack)).DefaultIfEmpty(-1).Max();
        while (slice >= first && slice > lastSent && !walk.IsInRegisters && !survey.StoresAny(slice, words))
            slice--;
        return slice >= first ? slice : -1;
    }

    private async Task Undo(long slice, Micros end, BackwardWalk walk)
    {
        stop.ThrowIfCancellationRequested();
        Progress?.Invoke(end);
        using var simulation = Start(await StartOf(slice));
        simulation.Watch(trace);
        await simulation.RunThrough(end);
        trace.NoteRegisters();
        walk.Undo(trace, simulation.Machine);
    }

    private async Task<Snapshot> StartOf(long slice)
    {
        if (sliceStarts.Remove(slice, out var known))
            return known;
        sliceStarts.Clear();
        var waypoint = past.Waypoints[past.IndexBefore(slice * Survey.SliceLength)];
        using var simulation = Start(waypoint.Restore());
        const int MostKept = 64;
        for (var next = Math.Max(SliceOf(waypoint.Time) + 1, slice - MostKept); next < slice; next++)
        {
            await RunTo(next * Survey.SliceLength, simulation);
            sliceStarts[next] = await simulation.Save();
        }

        await RunTo(slice * Survey.SliceLength, simulation);
        return await simulation.Save();
    }

    private async Task<Simulation> SimulateTo(Micros time)
    {
        var simulation = Start(past.Waypoints[past.IndexBefore(time)].Restore());
        await RunTo(time, simulation);
        return simulation;
    }

    private async Task RunTo(Micros time, Simulation simulation)
    {
        var pace = new Pace(speed: null, simulation.Now);
        while (!simulation.IsOver && simulation.Now < time)
        {
            stop.ThrowIfCancellationRequested();
            await simulation.RunUntil(Math.Min(time, pace.EndOfSlice(simulation.Now)));
        }
    }

    private Simulation Start(Snapshot from) =>
        new(system, past.Scenario, from, [], remote: null, keepsChronicle: false);
}
