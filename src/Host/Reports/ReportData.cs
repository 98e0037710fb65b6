using System.Text.Json;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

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
    private readonly WaitTally waits = simulation.Chronicle.Waits;

    public static string Page(Simulation simulation, Summary summary, Timeline detail, bool windowed) =>
        Pages.Bundle("report", $"{summary.Scenario}: BossActors report", json =>
            new ReportData(simulation, json).Write(summary, detail, windowed, withWorkload: true)
        );

    /// <param name="windowed">Whether the detail is of a window that the user chose.</param>
    public void Write(Summary summary, Timeline detail, bool windowed = false, bool withWorkload = false) =>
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
                new WorkloadData(simulation, json).Write(summary, detail);
            Accounts();
            Devices(summary);
            Overview([.. diary.Where(entry => entry.Totals is not null)]);
            Detail(detail);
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

    // Each series holds what was added between one sample and the next. One that stays at zero is left empty.
    private void Overview(List<DiaryEntry> samples) => json.Object("overview", () =>
        {
            json.Numbers("times", samples.Select(sample => sample.Time));
            Series("accounts", totals => totals.Accounts);
            Series("busy", totals => totals.Busy);
            Series("counts", totals => totals.Counts);
            Series("queues", totals => totals.QueueAreas);

            void Series(string name, Func<Totals, IList<long>> pick) =>
                json.Array(name, pick(samples[^1].Totals).Index(), last =>
                {
                    var totals =
                        last.Item == 0
                            ? []
                            : samples.ConvertAll(sample =>
                                pick(sample.Totals) is var all && last.Index < all.Count ? all[last.Index] : 0
                            );
                    json.Numbers(null, totals.Skip(1).Select((total, i) => total - totals[i]));
                });
        });

    // Columns of differences compress far better than rows of times.
    private void Detail(Timeline timeline) => json.Object("detail", () =>
        {
            var (slices, exchanges) = (timeline.Slices, timeline.Exchanges);
            var names = new OrderedDictionary<string, int>();
            int Name(string text) => names.TryAdd(text, names.Count) ? names.Count - 1 : names[text];
            Micros Anchor(int i) => i < 0 ? timeline.From : exchanges[i].End ?? timeline.To;
            void Times(string name, Func<Exchange, Micros?> pick) => json.Array(name, exchanges.Index(), each =>
                {
                    if (pick(each.Item) is { } time)
                        json.WriteNumberValue(time - Anchor(each.Index));
                    else
                        json.WriteNullValue();
                });

            json.WriteNumber("from", timeline.From);
            json.WriteNumber("to", timeline.To);
            json.Object("slices", () =>
            {
                json.Numbers("length", slices.Select(slice => slice.End - slice.Start));
                json.Numbers("account", slices.Select(slice => (long)slice.Account));
                json.Numbers(
                    "name",
                    slices.Select(slice => slice.Work is { } work ? Name(RoutineNames.Of(work)) : -1L)
                );
                json.Numbers("polled", slices.Select(slice => slice.Polled));
            });
            json.Object("exchanges", () =>
            {
                json.Numbers("step", exchanges.Select((_, i) => Anchor(i) - Anchor(i - 1)));
                Times("asked", exchange => exchange.Asked);
                Times("start", exchange => exchange.Start);
                Times("serviced", exchange => exchange.Serviced);
                Times("reentered", exchange => exchange.Reentry?.Time);
                json.Numbers("channel", exchanges.Select(exchange => (long)exchange.Channel));
                json.Numbers("device", exchanges.Select(exchange => (long)exchange.Device.Number));
                json.Numbers("name", exchanges.Select(exchange => (long)Name(exchange.Name)));
                json.Numbers("account", exchanges.Select(exchange => exchange.Account ?? -1L));
                json.Numbers("woke", exchanges.Select(exchange => exchange.Reentry?.Account ?? -1L));
                json.Numbers(
                    "priority",
                    exchanges.Select(exchange =>
                        exchange.Slot is { } slot
                            ? scenario.Boss.ClassOf(exchange.Channel, slot) * (exchange.IsDemand ? -1 : 1)
                            : 0L
                    )
                );
                json.Numbers("passedOver", exchanges.Select(exchange => (long)exchange.PassedOver.Count));
                json.Numbers(
                    "trouble",
                    exchanges.Select(exchange =>
                        (exchange.Indicators & Indicators.Errors) is not 0 and var errors
                            ? Name(errors.ToString())
                            : -1L
                    )
                );
            });
            json.Strings("names", names.Keys);
        });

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
