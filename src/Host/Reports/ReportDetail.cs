using System.Buffers;
using System.Text.Json;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Reports;

/// <summary>The part of a report that shows events one by one. It is most of the work of making one.</summary>
internal sealed record ReportDetail(Timeline Timeline, ReadOnlyMemory<byte> Json)
{
    public static ReportDetail Of(Timeline timeline, Scenario scenario)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new() { SkipValidation = true }))
            Write(timeline, scenario, json);
        return new(timeline, bytes.WrittenMemory);
    }

    // Columns of differences compress far better than rows of times.
    private static void Write(Timeline timeline, Scenario scenario, Utf8JsonWriter json) => json.Object(null, () =>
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
}
