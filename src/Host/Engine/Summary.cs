using System.Text.Json;
using System.Text.Json.Serialization;

namespace BossActors.Host.Engine;

/// <summary>What <c>summary.json</c> holds. Programs read it, so its fields are only ever added to.</summary>
/// <param name="WallSeconds">The time that the simulation itself took, without start-up.</param>
/// <param name="Instructions">Those that were really interpreted.</param>
/// <param name="DispatcherCalls">How often each routine with a time in manual IV.F ran.</param>
internal sealed record Summary(
    string Run,
    string Scenario,
    string Outcome,
    string? Message,
    string Digest,
    double SimulatedSeconds,
    double WallSeconds,
    long Instructions,
    long SkippedInstructions,
    OrderedDictionary<string, DeviceSummary> Devices,
    ImmutableArray<ProgramSummary> Programs,
    ImmutableArray<WaitFigures> TapeWaits,
    ImmutableArray<QueueFigures> TapeQueues,
    OrderedDictionary<string, long> DispatcherCalls,
    ImmutableArray<long> ReaderStackers,
    ImmutableArray<string> Warnings
)
{
    public const string Done = "done",
        Failed = "failed",
        Interrupted = "interrupted";

    /// <summary>What stands for the id of a run that is not recorded.</summary>
    public const string Unrecorded = "unrecorded";

    /// <summary>Null unless the run was on a cluster.</summary>
    public ClusterSummary? Cluster { get; init; }

    /// <summary>Null unless the scenario has tasks.</summary>
    public WorkloadSummary? Workload { get; init; }

    /// <summary>For the terminal only, so that a replay of an earlier release's run writes the file that it did.</summary>
    [JsonIgnore]
    public string? LineOfHang { get; init; }

    public static Summary Of(string run, Simulation simulation, Snapshot end, HostCost cost)
    {
        var machine = simulation.Machine;
        var scenario = simulation.Scenario;
        var waits = simulation.Chronicle.Waits;
        var elapsed = (double)Math.Max(1, simulation.Now);
        var devices = machine
            .Devices.Where(device => device.IsTape ? machine.TallyOf(device).Busy > 0 : scenario.Devices.Has(device))
            .OrderBy(device => device.IsTape);
        return new(
            run,
            scenario.Name,
            simulation.Operator.Outcome switch
            {
                Engine.Outcome.Done => Done,
                Engine.Outcome.Failed => Failed,
                _ => Interrupted,
            },
            simulation.Operator.Failure is { Length: > 0 } failure ? failure : null,
            Processor.Digest.Format(machine.DigestNow),
            Duration.Seconds(simulation.Now),
            cost.Wall.TotalSeconds,
            machine.Cpu.Instructions - cost.Skipped,
            cost.Skipped,
            new(
                devices.Select(device =>
                    KeyValuePair.Create(
                        device.Name,
                        DeviceSummary.Of(simulation, device, Cycle(scenario.Devices, device), elapsed)
                    )
                )
            ),
            [
                .. machine
                    .Ledger.Accounts.Where(account => account.Time > 0)
                    .OrderByDescending(account => account.Kind == AccountKind.Principal ? 5 : (int)account.Kind)
                    .Select(account => new ProgramSummary(
                        account.Name,
                        account.Kind.ToString().ToLowerInvariant(),
                        Duration.Seconds(account.Time),
                        account.Time / elapsed
                    )),
            ],
            [.. waits.Classes],
            [.. waits.Queues],
            new(
                Enum.GetValues<DispatcherWork>()
                    .Select(work =>
                        KeyValuePair.Create(
                            JsonNamingPolicy.CamelCase.ConvertName(work.ToString()),
                            simulation.Boss.View.TimesDone(work)
                        )
                    )
            ),
            [
                .. end.Device(DeviceId.Reader).Reader is { } reader
                    ? reader
                        .Stacked.Select((cards, stacker) => cards + (stacker == 0 ? reader.Rejected.Count : 0))
                        .Take(3)
                    : [],
            ],
            scenario.Warnings
        )
        {
            Workload = WorkloadSummary.Of(simulation),
        };
    }

    public static Summary Parse(string json) =>
        JsonSerializer.Deserialize(json, ReadSummaryJson.Default.Summary)
        ?? throw new InvalidDataException("The summary is empty.");

    public string ToJson() => JsonSerializer.Serialize(this, SummaryJson.Default.Summary);

    private static Micros? Cycle(DeviceSettings settings, DeviceId device) =>
        device == DeviceId.Reader ? settings.Reader.Cycle
        : device == DeviceId.Punch ? settings.Punch.Cycle
        : device == DeviceId.Printer ? settings.Printer.Cycle
        : null;
}

/// <param name="Count">Cards, lines, blocks or characters.</param>
/// <param name="PerMinute">From the start of the first to the end of the last.</param>
/// <param name="BusyShare">The part of the whole run for which it had a function.</param>
internal sealed record DeviceSummary(
    long Count,
    double PerMinute,
    double? RatedPerMinute,
    double BusyShare,
    long Errors,
    long? MissedCycles
)
{
    public static DeviceSummary Of(Simulation simulation, DeviceId device, Micros? cycle, double elapsed) =>
        Of(
            simulation.Machine.TallyOf(device),
            cycle,
            elapsed,
            cycle is null ? null : simulation.Chronicle.Waits.Missed(device)
        );

    private static DeviceSummary Of(DeviceTally tally, Micros? cycle, double elapsed, long? missed) =>
        new(
            tally.Count,
            tally.Count == 0
                ? 0
                : Math.Round((double)tally.Count * Duration.Minute / (tally.LastEnd - tally.FirstStart), 2),
            cycle is { } time ? Math.Round((double)Duration.Minute / time) : null,
            tally.Busy / elapsed,
            tally.Errors,
            missed
        );
}

/// <param name="Kind">principal, symbiont, supervisor, hardware or idle.</param>
internal sealed record ProgramSummary(string Name, string Kind, double Seconds, double ProcessorShare);

/// <summary>It only writes, which every run does. Setting up what reading needs takes a twentieth of a short run.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Serialization,
    WriteIndented = true,
    NewLine = "\n",
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(Summary))]
internal sealed partial class SummaryJson : JsonSerializerContext;

[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase
)]
[JsonSerializable(typeof(Summary))]
internal sealed partial class ReadSummaryJson : JsonSerializerContext;
