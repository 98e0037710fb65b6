using System.Text;
using System.Text.Json;
using BossActors.Host.Engine;

namespace BossActors.Host.Reports;

/// <summary>
/// Writes a Gantt chart's data, in the shape that Pages/task-types.d.ts describes. Times count from the workload's
/// start.
/// </summary>
/// <param name="start">When the workload started, on the machine's clock.</param>
internal sealed class GanttData(Workload workload, Micros start, Utf8JsonWriter json)
{
    /// <summary>Keeps the chart of one run of a sweep small enough for one message between nodes.</summary>
    private const int MostOpeningEvents = 2_000;

    /// <summary>The chart of a workload's first events, as JSON. Empty if no task has started.</summary>
    public static string Opening(Simulation simulation)
    {
        if (simulation.Boss.Tasks is not { HasStarted: true } tasks)
            return "";
        var timeline = new TaskTimeline();
        var end = tasks.State.Start;
        var taken = 0;
        foreach (var happening in simulation.Chronicle.Events)
        {
            if (happening.Kind == HappeningKind.Task && ++taken > MostOpeningEvents)
                break;
            timeline.Take(happening);
            end = happening.Time;
        }

        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text))
            new GanttData(tasks.Workload, tasks.State.Start, json).Write(null, timeline, new(0, end));
        return Encoding.UTF8.GetString(text.ToArray());
    }

    /// <param name="covered">What the timeline covers, on the machine's clock.</param>
    public void Write(string? name, TaskTimeline timeline, Window covered) => json.Object(name, () =>
        {
            var spans = timeline.Spans.ToLookup(span => span.Task);
            var holds = timeline.Holds.ToLookup(hold => hold.Lock);
            var arrivals = timeline.Arrivals.ToLookup(mark => mark.Task);
            var finishes = timeline.Finishes.ToLookup(mark => mark.Task);
            json.WriteNumber("from", Math.Max(0, covered.From - start));
            json.WriteNumber("to", Math.Max(0, covered.To - start));
            json.Objects("tasks", workload.Tasks.Index(), each =>
            {
                var number = each.Index + 1;
                json.WriteString("name", each.Item.Name);
                json.WriteNumber("priority", each.Item.Priority);
                if (each.Item.Deadline is { } deadline)
                    json.WriteNumber("deadline", deadline);
                json.Array("spans", spans[number], WriteSpan);
                WriteActivations(arrivals[number], finishes[number]);
            });
            json.Objects("locks", workload.Locks.Index(), each =>
            {
                json.WriteString("name", each.Item);
                json.Array("holds", holds[each.Index], WriteHold);
            });
        });

    private void WriteSpan(TaskSpan span) =>
        json.Numbers(null, [span.Time.From - start, span.Time.To - span.Time.From, (int)span.Phase, span.Detail]);

    private void WriteHold(LockHold hold) =>
        json.Numbers(null, [hold.Time.From - start, hold.Time.To - hold.Time.From, hold.Task - 1]);

    /// <summary>One that arrived before the window is known by its finish alone.</summary>
    private void WriteActivations(IEnumerable<TaskMark> arrivals, IEnumerable<TaskMark> finishes)
    {
        var known = new SortedDictionary<long, long[]>();
        foreach (var mark in arrivals)
            known[mark.Activation] = [mark.Activation, mark.Arrival - start];
        foreach (var mark in finishes)
            known[mark.Activation] = [mark.Activation, mark.Arrival - start, mark.Time - mark.Arrival];
        json.Array("activations", known.Values, row => json.Numbers(null, row));
    }
}
