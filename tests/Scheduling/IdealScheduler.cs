namespace BossActors.Tests;

internal sealed record IdealTask(string Name, long Period, long Offset, long Work, long Deadline, int Priority);

/// <summary>A textbook's scheduler, which shares no code with the product's. It jumps from event to event.</summary>
internal sealed class IdealScheduler(IdealTask[] tasks, string policy, bool preempts, long quantum)
{
    /// <summary>The ready jobs, in the order of joining.</summary>
    private readonly List<Job> queue = [];
    private readonly List<Job> behindTheirTask = [];

    public Dictionary<(string Task, long Number), long> Finishes(long lasts)
    {
        var arrivals = new Queue<Job>(tasks.SelectMany(task => JobsOf(task, lasts)).OrderBy(job => job.Arrival));
        Dictionary<(string, long), long> finishes = [];
        Job running = null;
        long now = 0,
            quantumEnds = 0;
        while (arrivals.Count + queue.Count > 0)
        {
            while (arrivals.TryPeek(out var job) && job.Arrival <= now)
                (queue.Exists(other => other.Task == job.Task) ? behindTheirTask : queue).Add(arrivals.Dequeue());
            if (running is { Left: 0 })
            {
                finishes[(running.Task.Name, running.Number)] = now;
                Retire(running);
                running = null;
            }
            else if (running is not null && now == quantumEnds)
            {
                queue.Remove(running);
                queue.Add(running);
                running = null;
            }

            var chosen = running is not null && !preempts ? running : Choose(running);
            if (chosen != running)
                quantumEnds = policy == "round-robin" && preempts ? now + quantum : long.MaxValue;
            running = chosen;
            var next = arrivals.TryPeek(out var coming) ? coming.Arrival : long.MaxValue;
            if (running is not null)
            {
                next = Math.Min(next, Math.Min(now + running.Left, quantumEnds));
                running.Left -= next - now;
            }

            now = next;
        }

        return finishes;
    }

    private static IEnumerable<Job> JobsOf(IdealTask task, long lasts)
    {
        for (long arrival = task.Offset, number = 1; arrival < lasts; arrival += task.Period)
            yield return new Job
            {
                Task = task,
                Number = number++,
                Arrival = arrival,
                Left = task.Work,
            };
    }

    private void Retire(Job done)
    {
        queue.Remove(done);
        if (behindTheirTask.Find(job => job.Task == done.Task) is not { } next)
            return;
        behindTheirTask.Remove(next);
        queue.Add(next);
    }

    private Job Choose(Job running) =>
        policy switch
        {
            "boss" => queue.LastOrDefault(),
            "round-robin" => queue.FirstOrDefault(),
            "fifo" => running ?? queue.MinBy(job => job.Arrival),
            "priority" => queue.MinBy(job => (job.Task.Priority, job != running, job.Arrival)),
            "edf" => queue.MinBy(job => (job.Arrival + job.Task.Deadline, job != running, job.Arrival)),
            _ => queue.MinBy(job => (job.Left, job != running, job.Arrival)),
        };

    private sealed class Job
    {
        public IdealTask Task { get; init; }

        public long Number { get; init; }

        public long Arrival { get; init; }

        public long Left { get; set; }
    }
}
