using System.Text.Json;
using BossActors.Host.Engine;

namespace BossActors.Host.Reports;

/// <summary>
/// Writes a timeline in the Chrome trace-event format, which Perfetto opens. A program's track has a slice for each of
/// its turns on the processor, with the supervisor's routines nested in it. A flow joins each request to its start, its
/// interrupt and the re-entry.
/// </summary>
internal sealed class ChromeTrace(Simulation simulation, Timeline timeline, Utf8JsonWriter json)
{
    public const int MostEvents = 1_000_000;
    private const int Programs = 1,
        Devices = 2;

    private readonly List<Account> accounts = [.. simulation.Machine.Ledger.Accounts];

    private int DeviceCount => simulation.Machine.Devices.Length;

    public static Medium Of(Simulation simulation, Timeline timeline)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
            new ChromeTrace(simulation, timeline, json).Write();
        return Medium.Of(bytes.GetBuffer().AsMemory(0, (int)bytes.Length));
    }

    private void Write() => json.Object(null, () =>
        {
            json.WriteString("displayTimeUnit", "ms");
            json.WriteStartArray("traceEvents");
            Tracks();
            Turns();
            Functions();
            foreach (var (i, exchange) in timeline.Exchanges.Index())
                Flow(i + 1, exchange);
            foreach (
                var entry in simulation.Chronicle.Diary.Where(entry =>
                    (entry.HasTyped || entry.HasTypedIn) && entry.Time >= timeline.From && entry.Time <= timeline.To
                )
            )
                Event(
                    "i",
                    entry.HasTyped ? entry.Typed : $"> {entry.TypedIn}",
                    Devices,
                    DeviceId.Typewriter.Number,
                    entry.Time,
                    () => json.WriteString("s", "t")
                );
            json.WriteEndArray();
        });

    private void Tracks()
    {
        Label("process_name", Programs, 0, "Processor");
        Label("process_name", Devices, 0, "Devices");
        foreach (var account in timeline.Slices.Select(slice => slice.During).Distinct())
            Label("thread_name", Programs, account, accounts[account].Name);
        foreach (var track in timeline.Exchanges.Select(TrackOf).Distinct())
            Label(
                "thread_name",
                Devices,
                track,
                track < DeviceCount
                    ? new DeviceId(track).Name
                    : $"tape {WaitTally.NameOf(track - DeviceCount)} synchronizer"
            );

        void Label(string kind, int process, int track, string name) =>
            Event("M", kind, process, track, 0, () => json.Object("args", () => json.WriteString("name", name)));
    }

    private void Turns()
    {
        var slices = timeline.Slices;
        for (int first = 0, next; first < slices.Count; first = next)
        {
            var owner = slices[first].During;
            for (next = first; next < slices.Count && slices[next].During == owner; )
                next++;
            var polled = slices[first..next].Sum(slice => slice.Polled);
            Span(accounts[owner].Name, Programs, owner, slices[first].Start, slices[next - 1].End, () =>
                json.WriteNumber("microseconds in not-ready returns", polled)
            );
            foreach (var routine in slices[first..next].Where(slice => slice.Account != owner))
                Span(
                    routine.Work is { } work ? RoutineNames.Of(work) : accounts[routine.Account].Name,
                    Programs,
                    owner,
                    routine.Start,
                    routine.End,
                    null
                );
        }
    }

    private void Functions()
    {
        foreach (var exchange in timeline.Exchanges)
        {
            if (exchange is not { Start: { } start, End: { } end })
                continue;
            Span(
                exchange.Device.IsTape ? $"{exchange.Name}, unit {exchange.Device.Number}" : exchange.Name,
                Devices,
                TrackOf(exchange),
                start,
                end,
                () =>
                {
                    json.WriteString("specification", exchange.Function.ToString());
                    json.WriteString("indicators", exchange.Indicators.ToString());
                    if (exchange.Account is { } account)
                        json.WriteString("program", Simulation.ProgramName(accounts[account]));
                    if (exchange.Asked is { } asked)
                        json.WriteNumber("microseconds waited", Math.Max(0, start - asked));
                    if (exchange.Slot is { } slot)
                        json.WriteNumber("class", simulation.Scenario.Boss.ClassOf(exchange.Channel, slot));
                }
            );
        }
    }

    // Each step is bound to the slice that its time falls in, and the steps must come in the order of their times.
    private void Flow(int id, Exchange exchange)
    {
        if (exchange is not { Start: { } start, End: { } end } || end - start < 2)
            return;
        List<(int Process, int Track, Micros Time)> steps = [];
        OnProcessor(exchange.Asked);
        steps.Add((Devices, TrackOf(exchange), Math.Min(end - 1, Math.Max(start, (exchange.Asked ?? 0) + 1))));
        OnProcessor(exchange.Serviced);
        OnProcessor(exchange.Reentry?.Time is { } entered ? TurnFrom(entered, exchange.Reentry.Value.Account) : null);
        if (steps.Count < 2)
            return;
        foreach (var (i, step) in steps.Index())
        {
            Event(
                i == 0 ? "s"
                    : i == steps.Count - 1 ? "f"
                    : "t",
                "request",
                step.Process,
                step.Track,
                step.Time,
                () =>
                {
                    json.WriteNumber("id", id);
                    json.WriteString("bp", "e");
                }
            );
        }

        void OnProcessor(Micros? time)
        {
            if (time is { } known && SliceAt(known) is >= 0 and var slice)
                steps.Add((Programs, timeline.Slices[slice].During, known));
        }
    }

    private Micros? TurnFrom(Micros time, int account) =>
        SliceAt(time) is >= 0 and var slice && timeline.Slices[slice].During == account ? time : null;

    private int SliceAt(Micros time)
    {
        if (time < timeline.From || time >= timeline.To)
            return -1;
        var found = timeline.Slices.BinarySearch(
            new(time, 0, 0, 0),
            Comparer<Slice>.Create((a, b) => a.Start.CompareTo(b.Start))
        );
        return found >= 0 ? found : ~found - 1;
    }

    // A drive can have a function from each synchronizer at once, so tape functions go on the synchronizers' tracks.
    private int TrackOf(Exchange exchange) =>
        exchange.Device.IsTape ? DeviceCount + exchange.Channel : exchange.Device.Number;

    private void Span(string name, int process, int track, Micros start, Micros end, Action? arguments) =>
        Event("X", name, process, track, start, () =>
        {
            json.WriteNumber("dur", end - start);
            if (arguments is not null)
                json.Object("args", arguments);
        });

    private void Event(string phase, string name, int process, int track, Micros time, Action rest) =>
        json.Object(null, () =>
        {
            json.WriteString("ph", phase);
            json.WriteString("name", name);
            json.WriteString("cat", "boss");
            json.WriteNumber("pid", process);
            json.WriteNumber("tid", (process * 1000) + track);
            json.WriteNumber("ts", time);
            rest();
            if (json.BytesPending > Chunk.Full)
                json.Flush();
        });
}
