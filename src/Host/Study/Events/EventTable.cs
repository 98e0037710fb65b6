using Akka.Actor;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using CsvHelper;

namespace BossActors.Host.Study;

/// <summary>Replays a window of a recorded run, and writes its events as CSV while they happen.</summary>
internal sealed class EventTable(RecordedRun run, Window window)
{
    /// <summary>The machine is paused at least this often, to notice Ctrl-C.</summary>
    private const Micros Slice = 10 * Duration.Second;

    /// <summary>How every such table begins.</summary>
    public static ReadOnlySpan<byte> Signature => "time_us,kind,program,running,"u8;

    public long Rows { get; private set; }

    /// <summary>Whether the replay came to another end than the recording did.</summary>
    public bool Differs { get; private set; }

    /// <param name="progress">Is told how far the replay has come.</param>
    public async Task Write(Stream stream, ActorSystem system, Action<Micros> progress, CancellationToken interrupted)
    {
        // A text that a spreadsheet would take for a formula gets an apostrophe before it.
        using var csv = CsvWriter.Create(stream, new() { Injection = CsvInjection.Escape, NewLine = "\n" });
        csv.WriteRecord((string[])[.. EventRow.Columns.Select(column => column.Name)]);

        var collector = new EventCollector(window);
        var start = run.Restore(run.CheckpointBefore(window.From));
        using var simulation = new Simulation(system, run.Scenario, start, collector);

        // A run that has ended has events in its last microsecond too.
        var end = Math.Min(window.To, run.Ended is null ? run.Reached : run.Reached + 1);
        while (!simulation.IsOver && simulation.Now < end)
        {
            interrupted.ThrowIfCancellationRequested();
            await simulation.RunUntil(Math.Min(end, simulation.Now + Slice));
            foreach (var row in collector.TakeBatch())
            {
                csv.WriteRecord((string[])[.. EventRow.Columns.Select(column => column.Cell(row) ?? "")]);
                Rows++;
            }

            progress(simulation.Now);
        }

        var cameToTheEnd = run.Ended is not null && window.To > run.Reached;
        Differs = cameToTheEnd && simulation.Machine.DigestNow != run.Checkpoints[^1].Digest;
    }
}
