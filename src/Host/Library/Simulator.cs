using BossActors.Host.Engine;
using BossActors.Host.Reports;
using BossActors.Host.Scenarios;

namespace BossActors.Host;

/// <summary>Runs scenarios from .NET code. Nothing is recorded, and no file is written.</summary>
public static class Simulator
{
    /// <summary>Runs a scenario to its end. Any number of runs may go on at once.</summary>
    /// <param name="scenario">A scenario file, or a folder with a <c>scenario.conf</c>.</param>
    /// <param name="settings">What to change in it, if anything.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <returns>The result, also of a run whose script failed.</returns>
    /// <exception cref="ScenarioException">
    /// The scenario or one of its files is wrong, or the policy has failed.
    /// </exception>
    public static async Task<RunResult> RunAsync(
        string scenario,
        RunSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        try
        {
            var read = Scenario.Read(
                ScenarioSource.FromDisk(scenario, settings?.Set.Select(pair => $"{pair.Key}={pair.Value}") ?? [])
            );
            if (settings?.Policy is { } policy)
                read = read with { Boss = read.Boss with { Policy = policy, PolicyName = policy().GetType().Name } };

            if (settings?.ProcessorPolicy is { } rule)
            {
                var scheduling = read.Boss.Scheduling with { Policy = rule, PolicyName = rule().GetType().Name };
                read = read with { Boss = read.Boss with { Scheduling = scheduling } };
            }

            IRunObserver[] observers =
            [
                .. (settings?.Observers ?? []).Select(observer => new ObserverAdapter(observer)),
            ];
            var actors = new OwnedActors();
            await using var ending = actors.ConfigureAwait(false);
            return await Task.Run(() => Run(actors, read, observers, cancellation), cancellation).ConfigureAwait(false);
        }
        catch (InputException error)
        {
            throw new ScenarioException(error.Message);
        }
    }

    private static async Task<RunResult> Run(
        OwnedActors actors,
        Scenario scenario,
        IRunObserver[] observers,
        CancellationToken cancellation
    )
    {
        using var simulation = new Simulation(actors.System, scenario, null, observers);
        var pace = new Pace(null, 0);
        var wall = System.Diagnostics.Stopwatch.StartNew();
        for (; !simulation.IsOver; cancellation.ThrowIfCancellationRequested())
            await simulation.RunUntil(pace.EndOfSlice(simulation.Now));

        var end = await simulation.Save();
        var summary = Summary.Of(
            Summary.Unrecorded,
            simulation,
            end,
            new(wall.Elapsed, simulation.Machine.SkippedInstructions)
        );
        var study = new StudyFiles(null, trace: false, _ => { });
        return new(
            summary,
            TimeSpan.FromMicroseconds(simulation.Now),
            [
                .. RunFiles.PaperFiles(end, scenario.Devices.Punch.ColumnBinary),
                .. RunFiles.Closing(simulation, end, summary, study),
            ]
        );
    }
}

/// <summary>What to change in a scenario for one run.</summary>
public sealed class RunSettings
{
    /// <summary>
    /// Keys of the scenario and their values, as for <c>--set</c>, in the order in which they are applied.
    /// </summary>
    public IDictionary<string, string> Set { get; } = new OrderedDictionary<string, string>();

    /// <summary>
    /// Makes the policy of a tape dispatcher, in place of <c>dispatch.policy</c>. It must make a new one each time.
    /// </summary>
    public Func<IDispatchPolicy>? Policy { get; init; }

    /// <summary>
    /// Makes the processor's policy, in place of <c>dispatch.processor</c>. It must make a new one each time.
    /// </summary>
    public Func<IProcessorPolicy>? ProcessorPolicy { get; init; }

    /// <summary>Those who are told what happens in the run. They make no difference to it.</summary>
    public IList<RunObserver> Observers { get; } = [];
}

/// <summary>A scenario cannot be run. The message names the file, the line and the cause.</summary>
public sealed class ScenarioException : Exception
{
    internal ScenarioException(string message)
        : base(message) { }
}
