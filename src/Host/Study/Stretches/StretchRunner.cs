using Akka.Actor;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;
using Google.Protobuf;

namespace BossActors.Host.Study;

/// <summary>Watches a stretch to answer a question. It hands on a piece of its answer whenever it has a full one.</summary>
internal interface IStretchWatcher : IRunObserver
{
    /// <summary>What it has not handed on yet.</summary>
    StretchPiece Rest();
}

/// <summary>Simulates one stretch, and checks it against the checkpoints that it passes.</summary>
internal static class StretchRunner
{
    /// <param name="emit">Takes each piece of the answer. It may block, to hold the simulation back.</param>
    public static async Task Run(
        ActorSystem system,
        Scenario scenario,
        Stretch stretch,
        StretchQuestion question,
        Action<StretchPiece> emit,
        CancellationToken stop
    )
    {
        var isReplay = question.Replay is not null;
        var watcher = WatcherFor(question, stretch.Covers, emit);
        var from = stretch.From?.Restore();
        using var simulation = new Simulation(system, scenario, from, [watcher], remote: null, isReplay);
        var matches = await Follow(simulation, stretch, endsAtLastCheckpoint: isReplay, stop);
        var rest = watcher.Rest();
        rest.End = new()
        {
            Time = simulation.Now,
            Differs = !matches,
            SkippedInstructions = simulation.Machine.SkippedInstructions,
        };
        if (isReplay && matches)
            rest.End.StateCheck = Digest.Add(0, (await simulation.Save()).State.ToByteArray());
        emit(rest);
    }

    private static IStretchWatcher WatcherFor(StretchQuestion question, Window covers, Action<StretchPiece> emit) =>
        question switch
        {
            { Replay: { } replay } => new ReplayWatcher(replay),
            { Events: not null } => new EventWatcher(covers, emit),
            { History: { } history } => new HistoryWatcher(history, covers, emit),
            { Survey: not null } => new SurveyWatcher(covers, emit),
            _ => throw new InvalidDataException("This release does not know the question."),
        };

    /// <returns>Whether it passed every checkpoint with the recorded digest.</returns>
    private static async Task<bool> Follow(
        Simulation simulation,
        Stretch stretch,
        bool endsAtLastCheckpoint,
        CancellationToken stop
    )
    {
        var pace = new Pace(speed: null, simulation.Now);
        var passed = 0;
        while (!simulation.IsOver && simulation.Now < stretch.Covers.To)
        {
            stop.ThrowIfCancellationRequested();
            var expected = stretch.Checkpoints.ElementAtOrDefault(passed);
            if (expected is null && endsAtLastCheckpoint)
                break;

            var unplanned = expected is { Unplanned: true } ? expected.Time : Duration.Never;
            var until = Math.Min(Math.Min(unplanned, stretch.Covers.To), pace.EndOfSlice(simulation.Now));
            var names = await CheckpointPlan.Advance(simulation, until);
            if (expected is null || (names.IsEmpty && simulation.Now < unplanned))
                continue;
            if (simulation.Now != expected.Time || simulation.Machine.DigestNow != expected.Digest)
                return false;
            passed++;
        }

        return passed == stretch.Checkpoints.Length;
    }
}
