using Akka.Actor;
using BossActors.Host.Engine;
using BossActors.Host.Reports;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>Runs one trial, with no recording and no files, and measures it.</summary>
internal static class TrialRunner
{
    private const Micros Slice = Duration.Minute;

    /// <returns>Null if it was stopped.</returns>
    public static async Task<TrialResult?> Run(
        ActorSystem system,
        ScenarioSource source,
        Trial trial,
        CancellationToken stop
    )
    {
        try
        {
            var scenario = Scenario.Read(SourceOf(source, trial));
            var invariants = trial.Inspect ? new Invariants() : null;
            using var simulation = new Simulation(system, scenario, null, invariants is null ? [] : [invariants]);
            var giveUp = trial.GiveUp > 0 ? trial.GiveUp : Duration.Never;
            while (!simulation.IsOver && simulation.Now < giveUp && invariants is not { Finding: not null })
            {
                if (stop.IsCancellationRequested)
                    return null;
                await simulation.RunUntil(Math.Min(giveUp, simulation.Now + Slice));
            }

            var end = await simulation.Save();
            var summary = Summary.Of(Summary.Unrecorded, simulation, end, default);
            return new()
            {
                Number = trial.Number,
                Outcome = summary.Outcome,
                Message = summary.Message ?? "",
                Digest = summary.Digest,
                Time = simulation.Now,
                Measures =
                {
                    Measures.Of(summary).Select(measure => new Measure { Name = measure.Key, Value = measure.Value }),
                },
                Gantt = trial.Chart ? GanttData.Opening(simulation) : "",
                Findings = { invariants?.Conclude() ?? [] },
                Outputs = { invariants is null ? [] : Outputs(simulation, end, invariants.SupervisorUnits) },
            };
        }
        catch (InputException error)
        {
            // A user's policy can throw in one run of many.
            return Refusal(trial, error);
        }
    }

    /// <summary>The scenario of one trial, which can read only the files that the study has read.</summary>
    public static ScenarioSource SourceOf(ScenarioSource source, Trial trial) =>
        new(
            source.Path,
            [.. source.Overrides, .. trial.Overrides.Select(set => new Override(set))],
            new(diskGeneration: null, source.Files.All)
        );

    public static TrialResult Refusal(Trial trial, InputException error) =>
        new()
        {
            Number = trial.Number,
            Outcome = Summary.Failed,
            Message = error.Message,
        };

    // The order of typed lines and the content of a core dump depend on timing in the soundest of programs.
    private static IEnumerable<OutputCheck> Outputs(
        Simulation simulation,
        Snapshot end,
        IReadOnlySet<int> supervisorUnits
    ) =>
        RunFiles
            .PaperFiles(end, simulation.Scenario.Devices.Punch.ColumnBinary)
            .Where(paper => paper.Name != Papers.FileName(Paper.Typewriter, false))
            .Concat(RunFiles.Reels(simulation, end, unit => !supervisorUnits.Contains(unit)))
            .Select(file => new OutputCheck { Name = file.Name, Hash = Digest.Add(0, file.Content.ToArray()) });
}
