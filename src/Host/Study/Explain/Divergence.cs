using Akka.Actor;
using BossActors.Host.Engine;
using BossActors.Host.Recording;

namespace BossActors.Host.Study;

/// <summary>Something that both of two runs should do alike.</summary>
internal sealed record Occurrence(Micros Time, string Text, ulong Data = 0);

/// <summary>The last event that two runs share, and the next of each. That of a run which has ended is null.</summary>
internal sealed record Parting(Occurrence? Common, Occurrence? First, Occurrence? Second);

/// <summary>
/// Finds the first event at which two recorded runs part, by replaying both from the last checkpoint that they share.
/// </summary>
internal static class Divergence
{
    private const Micros Step = Duration.Second;

    /// <returns>
    /// The last event that they have in common, and then each one's next; null where a run has ended.
    /// </returns>
    public static async Task<Parting> Find(ActorSystem system, RecordedRun first, RecordedRun second)
    {
        var shared = first.Checkpoints.LastOrDefault(one =>
            second.Checkpoints.Any(other => other.Time == one.Time && other.Digest == one.Digest)
        );
        var from = shared?.Time ?? Math.Max(first.CheckpointBefore(0).Time, second.CheckpointBefore(0).Time);
        var left = new OccurrenceLog();
        var right = new OccurrenceLog();
        using var one = await first.SimulateTo(system, from, left);
        using var other = await second.SimulateTo(system, from, right);

        // A rerun begins in the middle of an instant, so the two are compared from just after it.
        await Task.WhenAll(one.RunThrough(from + 1), other.RunThrough(from + 1));
        left.Seen.Clear();
        right.Seen.Clear();
        Occurrence? common = null;
        for (var time = from; ; time += Step)
        {
            while (left.Seen.Count > 0 && right.Seen.Count > 0 && left.Seen.Peek() == right.Seen.Peek())
            {
                common = left.Seen.Dequeue();
                right.Seen.Dequeue();
            }

            if ((left.Seen.Count > 0 || HasEnded(one, first)) && (right.Seen.Count > 0 || HasEnded(other, second)))
                return new(common, left.Seen.FirstOrDefault(), right.Seen.FirstOrDefault());
            await Task.WhenAll(Advance(one, first, left, time), Advance(other, second, right, time));
        }
    }

    private static bool HasEnded(Simulation simulation, RecordedRun run) =>
        simulation.IsOver || (run.Ended is null && simulation.Now >= run.Reached);

    private static Task Advance(Simulation simulation, RecordedRun run, OccurrenceLog log, Micros time) =>
        log.Seen.Count > 0
            ? Task.CompletedTask
            : simulation.RunThrough(run.Ended is null ? Math.Min(time + Step, run.Reached) : time + Step);

    private sealed class OccurrenceLog : IRunObserver
    {
        private Simulation? watched;

        public Queue<Occurrence> Seen { get; } = [];

        public void Attach(Simulation simulation)
        {
            watched = simulation;
            simulation.Events.Finished += Finished;
            simulation.Events.Requested += Requested;
            simulation.Events.Chose += Chose;
            simulation.Events.Reentered += Reentered;
        }

        private void Requested(int channel, int user, Word specification) =>
            Note(simulation =>
                $"{Simulation.ProgramName(simulation.Machine.Ledger.Accounts.ElementAt(simulation.AccountOf(user)))} asks the {Delays.ChannelName(channel, simulation.Scenario)} dispatcher for function {specification}"
            );

        private void Chose(int channel, ReadOnlySpan<Reservation> waiting, Reservation chosen)
        {
            var others = waiting.ToArray().Where(one => one != chosen).Select(Describe).ToList();
            Note(_ =>
                $"the tape {WaitTally.NameOf(channel)} dispatcher chooses {Describe(chosen)}{(others.Count == 0 ? "" : $" over {string.Join(" and ", others)}")}"
            );

            static string Describe(Reservation one) =>
                $"the {(one.IsPrincipal ? "principal program" : "symbiont")}'s request for unit {one.Unit}";
        }

        private void Finished(Interrupt interrupt, Word specification)
        {
            var device = interrupt.Ticket.Device;
            var errors = interrupt.Indicators & Indicators.Errors;
            var data = Digest.Add(
                Digest.Add((ulong)specification.Bits, interrupt.Words.AsSpan()),
                (interrupt.Output?.Bytes ?? default).Span
            );
            Seen.Enqueue(
                new(
                    interrupt.Time,
                    $"{device.Name} finishes '{device.Describe(specification)}'{(errors == 0 ? "" : $" with {errors}")}",
                    data
                )
            );
        }

        private void Reentered(Resident symbiont, int channel) => Note(_ => $"{symbiont.Name} is re-entered");

        private void Note(Func<Simulation, string> text)
        {
            if (watched is not null)
                Seen.Enqueue(new(watched.Now, text(watched)));
        }
    }
}
