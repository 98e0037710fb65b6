namespace BossActors.Host.Engine;

/// <summary>A stretch for which a task was ready, running, blocked or waiting for a device.</summary>
/// <param name="Task">Its number, from 1.</param>
/// <param name="Detail">The lock, or the <see cref="TaskDevice"/>.</param>
internal readonly record struct TaskSpan(int Task, long Activation, TaskEventKind Phase, Window Time, int Detail);

internal readonly record struct LockHold(int Task, int Lock, Window Time);

/// <summary>An activation's arrival, or its finish.</summary>
internal readonly record struct TaskMark(int Task, long Activation, Micros Arrival, Micros Time);

/// <summary>What the tasks did within a window. Times are on the machine's clock.</summary>
internal sealed class TaskTimeline
{
    private readonly List<TaskSpan> spans = [];
    private readonly List<LockHold> holds = [];
    private readonly SortedDictionary<int, TaskSpan> openSpans = [];
    private readonly SortedDictionary<int, LockHold> openHolds = [];
    private Micros latest;

    /// <summary>Those of one task are in order. One that is still open ends with the window.</summary>
    public IEnumerable<TaskSpan> Spans => spans.Concat(openSpans.Values.Select(Closed));

    public IEnumerable<LockHold> Holds => holds.Concat(openHolds.Values.Select(Closed));

    public List<TaskMark> Arrivals { get; } = [];

    public List<TaskMark> Finishes { get; } = [];

    public void Take(Happening happening)
    {
        latest = happening.Time;
        if (happening.Kind != HappeningKind.Task)
            return;
        var task = happening.Account;
        var detail = happening.Function;
        var onward = new Window(latest, Duration.Never);
        switch ((TaskEventKind)happening.Detail)
        {
            case TaskEventKind.Arrived:
                Arrivals.Add(new(task, happening.Asked, happening.Start, happening.Start));
                break;
            case TaskEventKind.Locked:
                openHolds[detail] = new(task, detail, onward);
                break;
            case TaskEventKind.Unlocked:
                if (openHolds.Remove(detail, out var hold))
                    holds.Add(Closed(hold));
                break;
            case TaskEventKind.Finished:
                EndSpan(task);
                Finishes.Add(new(task, happening.Asked, happening.Start, latest));
                break;
            case var phase:
                EndSpan(task);
                openSpans[task] = new(task, happening.Asked, phase, onward, detail);
                break;
        }
    }

    private void EndSpan(int task)
    {
        if (openSpans.Remove(task, out var span) && span.Time.From < latest)
            spans.Add(Closed(span));
    }

    private TaskSpan Closed(TaskSpan span) => span with { Time = span.Time with { To = latest } };

    private LockHold Closed(LockHold hold) => hold with { Time = hold.Time with { To = latest } };
}
