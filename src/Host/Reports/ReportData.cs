using System.Text.Json;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;
using Google.Protobuf.Collections;

namespace BossActors.Host.Reports;

/// <summary>
/// Writes what the report shows, in the shape that Pages/types.d.ts describes. Nothing of the host goes in, so a run
/// always has the same report.
/// </summary>
internal sealed class ReportData(Simulation simulation, Utf8JsonWriter json)
{
    /// <summary>The log and the map of core keep this many entries from each end of a run.</summary>
    private const int MostEntries = 10_000;

    private readonly Scenario scenario = simulation.Scenario;
    private readonly WaitReport waits = simulation.Chronicle.Waits;

    public static string Page(Simulation simulation, Summary summary, ReportDetail detail, bool windowed) =>
        Pages.Bundle("report", $"{summary.Scenario}: BossActors report", json =>
            new ReportData(simulation, json).Write(summary, detail, windowed, withWorkload: true)
        );

    /// <param name="windowed">Whether the detail is of a window that the user chose.</param>
    public void Write(Summary summary, ReportDetail detail, bool windowed = false, bool withWorkload = false) =>
        json.Object(null, () =>
        {
            var diary = simulation.Chronicle.Diary.ToList();
            json.WriteString("scenario", summary.Scenario);
            json.WriteString("outcome", summary.Outcome);
            json.WriteString("message", summary.Message);
            json.WriteString("digest", summary.Digest);
            json.WriteString("policy", scenario.Boss.PolicyName);
            json.WriteNumber("seed", scenario.Machine.Seed);
            json.WriteNumber("end", simulation.Now);
            json.WriteNumber("instructions", simulation.Machine.Cpu.Instructions);
            json.WriteBoolean("windowed", windowed);
            if (withWorkload)
                new WorkloadData(simulation, json).Write(summary, detail.Timeline);
            Accounts();
            Devices(summary);
            Overview([.. diary.Where(entry => entry.Totals is not null)]);
            json.WritePropertyName("detail");
            json.WriteRawValue(detail.Json.Span, skipInputValidation: true);
            Waits();
            Core(Ends(diary.FindAll(entry => entry.Core is not null)));
            json.Objects("log", Ends(diary.FindAll(entry => entry.Totals is null && entry.Core is null)), entry =>
            {
                json.WriteNumber("time", entry.Time);
                json.WriteString(
                    "kind",
                    entry.HasTyped ? "machine"
                        : entry.HasTypedIn ? "operator"
                        : "milestone"
                );
                json.WriteString("text", entry.Typed + entry.TypedIn + entry.Milestone);
            });
        });

    private static List<DiaryEntry> Ends(List<DiaryEntry> entries) =>
        entries.Count <= 2 * MostEntries
            ? entries
            :
            [
                .. entries[..MostEntries],
                new()
                {
                    Time = entries[MostEntries].Time,
                    Milestone = $"{entries.Count - (2 * MostEntries):N0} lines are left out here",
                },
                .. entries[^MostEntries..],
            ];

    private void Accounts() => json.Objects("accounts", simulation.Machine.Ledger.Accounts.Index(), each =>
        {
            var (number, account) = each;
            json.WriteString("name", account.Name);
            json.WriteString("kind", account.Kind.ToString().ToLowerInvariant());
            json.WriteNumber("time", account.Time);
            json.WriteNumber("polled", simulation.Boss.Accounts.PolledIn(number));
        });

    private void Devices(Summary summary) => json.Objects("devices", scenario.Machine.Devices, device =>
        {
            var figures = summary.Devices.GetValueOrDefault(device.Name);
            json.WriteString("name", device.IsTape ? $"tape {device.Number}" : device.Name);
            json.WriteNumber("count", figures?.Count ?? 0);
            json.WriteNumber("errors", figures?.Errors ?? 0);
            json.WriteNumber("perMinute", figures?.PerMinute ?? 0);
            json.WriteNumber("rated", figures?.RatedPerMinute ?? 0);
            json.WriteNumber("busyShare", figures?.BusyShare ?? 0);
            json.WriteNumber("missed", figures?.MissedCycles ?? 0);
            json.WriteNumber("firstStart", simulation.Machine.TallyOf(device).FirstStart);
            json.WriteNumber("lastEnd", simulation.Machine.TallyOf(device).LastEnd);
        });

    private void Overview(List<DiaryEntry> samples) => json.Object("overview", () =>
        {
            json.Numbers("times", samples.Select(sample => sample.Time));
            Series("accounts", samples.ConvertAll(sample => sample.Totals.Accounts));
            Series("busy", samples.ConvertAll(sample => sample.Totals.Busy));
            Series("counts", samples.ConvertAll(sample => sample.Totals.Counts));
            Series("queues", samples.ConvertAll(sample => sample.Totals.QueueAreas));
        });

    /// <summary>For each column, what was added between one sample and the next. One that stays at zero is left empty.</summary>
    private void Series(string name, List<RepeatedField<long>> samples)
    {
        json.WriteStartArray(name);
        for (var column = 0; column < samples[^1].Count; column++)
        {
            json.WriteStartArray();
            var rows = samples[^1][column] == 0 ? 0 : samples.Count;
            for (var row = 1; row < rows; row++)
                json.WriteNumberValue(TotalIn(samples[row], column) - TotalIn(samples[row - 1], column));
            json.WriteEndArray();
            json.FlushIfFull();
        }

        json.WriteEndArray();

        // An account that is opened late is not in the earlier samples.
        static long TotalIn(RepeatedField<long> sample, int column) => column < sample.Count ? sample[column] : 0;
    }

    private void Waits()
    {
        json.WritePropertyName("waits");
        JsonSerializer.Serialize(json, [.. waits.Classes], SummaryJson.Default.ImmutableArrayWaitFigures);
        json.WritePropertyName("queues");
        JsonSerializer.Serialize(json, [.. waits.Queues], SummaryJson.Default.ImmutableArrayQueueFigures);
        json.Objects("delays", Delays.MostTelling(waits.Worst, each: 4), delay =>
        {
            json.WriteString("what", Delays.Headline(delay, scenario));
            json.WriteNumber("channel", delay.Channel);
            json.WriteNumber("from", delay.From);
            json.WriteNumber("to", delay.To);
        });
    }

    private void Core(IEnumerable<DiaryEntry> maps) => json.Object("core", () =>
        {
            json.WriteNumber("size", scenario.Machine.CoreSize);
            json.WriteNumber("executive", ExecutiveMap.TopFor(scenario.Installation.Dispatchers));
            json.Objects("maps", maps.Where(entry => entry.Core is not null), entry =>
            {
                json.WriteNumber("time", entry.Time);
                json.Array("occupants", entry.Core.Occupants, occupant =>
                    json.Numbers(null, [occupant.Account, occupant.First, occupant.Size])
                );
            });
        });
}
