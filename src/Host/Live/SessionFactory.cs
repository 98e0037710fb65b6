using BossActors.Host.Recording;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Live;

/// <summary>
/// Starts live sessions, with what the command line said about where they are kept and how fast they go.
/// </summary>
internal sealed record SessionFactory(
    Store Store,
    string Folder,
    double? Speed,
    bool Piped,
    CancellationToken Interrupted
)
{
    /// <summary>Stands for real time.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <param name="name">A scenario file, its folder, or the name of an example.</param>
    public static ScenarioSource SourceOf(string name, IEnumerable<string> overrides)
    {
        var isExample =
            !Path.Exists(name)
            && Examples.Names.Any(known => $"/{known}".EndsWith($"/{name}", StringComparison.Ordinal));
        return isExample
            ? Examples.Source(Examples.Find(name)).With(overrides)
            : ScenarioSource.FromDisk(name, overrides);
    }

    /// <summary>Switches a machine on.</summary>
    /// <param name="followScript">
    /// Whether the scenario's script is carried out. Otherwise it only guides the hints.
    /// </param>
    public async Task<LiveSession> Start(ScenarioSource source, bool followScript)
    {
        var given = Scenario.Read(source with { ByHand = true });
        var scenario = followScript
            ? given
            : Scenario.Read(
                given.Source with
                {
                    Overrides = source.Overrides.Add(new("operator=", source.Generation)),
                }
            );
        return new(await TimeTravel.Start(Store, Folder, scenario), given.Script, Speed, Piped, Clock, Interrupted);
    }

    /// <summary>Stands at the start of a recorded run, paused.</summary>
    /// <param name="trustsCode">Whether an exported run may bring a .NET assembly.</param>
    public async Task<LiveSession> Open(string run, bool trustsCode = false)
    {
        var travel = await TimeTravel.Open(RecordedRun.Find(Store, run, trustsCode), Store, Folder);
        return new(travel, travel.Scenario.Script, Speed, Piped, Clock, Interrupted);
    }
}
