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
            var rules = trial.Inspect ? new ManualsRules() : null;
            var outputs = new OutputLog();
            using var simulation = new Simulation(system, scenario, null, rules is null ? [] : [rules, outputs]);
            var giveUp = trial.GiveUp > 0 ? trial.GiveUp : Duration.Never;
            while (!simulation.IsOver && simulation.Now < giveUp && rules is not { Finding: not null })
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
                Findings = { rules?.Finding is { } finding ? [finding] : Array.Empty<Finding>() },
                Outputs =
                {
                    outputs.Streams.Select(stream => new OutputCheck { Name = stream.Key, Hash = stream.Value.Hash }),
                },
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
}
