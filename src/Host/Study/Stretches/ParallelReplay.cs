using BossActors.Host.Engine;
using BossActors.Host.Recording;

namespace BossActors.Host.Study;

/// <summary>
/// Replays a recording's stretches side by side. A stretch counts once it and all before it have ended in the very
/// state that the next was started from, so together they are one simulation from the run's inputs.
/// </summary>
internal sealed class ParallelReplay(RecordedRun run, IStretchPool pool)
{
    /// <summary>The last checkpoint that the replay has come to. Whatever is left must be simulated from there.</summary>
    public CheckpointTaken Reached { get; private set; } = run.CheckpointBefore(0);

    public long SkippedInstructions { get; private set; }

    /// <param name="passed">Is given the end and the typed lines of each stretch that counts.</param>
    public async Task Run(bool plain, Action<Micros, IEnumerable<TypedLine>> passed, CancellationToken interrupted)
    {
        var sideBySide = new SideBySide(pool, run.Scenario);
        var stretches = Stretch.ToReplay(run, sideBySide.Workers);
        var question = new StretchQuestion { Replay = new() { Plain = plain } };
        var done = 0;
        try
        {
            await foreach (var piece in sideBySide.Ask(stretches, question, interrupted))
            {
                var last = stretches[done++].Checkpoints[^1];
                if (piece.End.Differs || piece.End.StateCheck != last.StateCheck)
                    return;
                Reached = last;
                SkippedInstructions += piece.End.SkippedInstructions;
                passed(last.Time, piece.Typed.Select(line => new TypedLine(line.Time, line.Text, line.ByOperator)));
            }
        }
        catch (OperationCanceledException) when (interrupted.IsCancellationRequested)
        {
            // What has been checked so far still counts.
        }
    }
}

/// <summary>Keeps the lines that are typed in a stretch of a replay.</summary>
internal sealed class ReplayWatcher(ReplayQuestion question) : IStretchWatcher
{
    private readonly StretchPiece piece = new();

    public void Attach(Simulation simulation)
    {
        simulation.Machine.Plain = question.Plain;
        simulation.Events.Typed += Typed;
    }

    public StretchPiece Rest() => piece;

    private void Typed(TypedLine line) =>
        piece.Typed.Add(
            new PaperLine
            {
                Time = line.Time,
                Text = line.Text,
                ByOperator = line.ByOperator,
            }
        );
}
