using System.Net;

namespace BossActors.Host.Cluster;

/// <summary>A piece of work for any node, whose result depends on nothing but its parcel.</summary>
/// <param name="Describe">Names it in an error.</param>
/// <param name="Done">Takes its result.</param>
internal sealed record Job(Parcel Parcel, Func<string> Describe, Action<Parcel> Done)
{
    /// <summary>The lowest goes first.</summary>
    public long Rank { get; init; }

    /// <summary>How many nodes were lost while they had it.</summary>
    public int Losses { get; set; }
}

/// <summary>
/// Which jobs are waiting, and which node has each of the others. It is what makes each result count exactly once.
/// </summary>
internal sealed class JobQueue
{
    /// <summary>A job that is lost with this many nodes is taken to be what ends them.</summary>
    public const int MostLosses = 5;

    private readonly PriorityQueue<Job, (long Rank, long Number)> waiting = new();
    private readonly Dictionary<long, (Job Job, IPEndPoint Node)> lent = [];
    private long added;

    public int Unfinished => waiting.Count + lent.Count;

    public bool AnyLent => lent.Count > 0;

    public Job? Next => waiting.Count > 0 ? waiting.Peek() : null;

    public void Add(Job job)
    {
        job.Parcel.Job = ++added;
        Enqueue(job);
    }

    /// <summary>Gives the next job to a node.</summary>
    public void Lend(IPEndPoint node)
    {
        var job = waiting.Dequeue();
        lent.Add(job.Parcel.Job, (job, node));
    }

    /// <summary>Returns the job if its result is to count, which it does only if that node has the job now.</summary>
    public Job? Settle(IPEndPoint node, long number) =>
        lent.TryGetValue(number, out var loan) && loan.Node.Equals(node) && lent.Remove(number) ? loan.Job : null;

    /// <summary>Puts the jobs of a lost node back, and returns how many there were.</summary>
    public int Recall(NodeLostException lost)
    {
        var held = lent.Values.Where(loan => loan.Node.Equals(lost.Node)).Select(loan => loan.Job).ToList();
        foreach (var job in held)
        {
            if (++job.Losses == MostLosses)
                throw new NetworkException(
                    $"{lost.Message}\nthat has happened {MostLosses} times during {job.Describe()}; try it without --join"
                );
            lent.Remove(job.Parcel.Job);
            Enqueue(job);
        }

        return held.Count;
    }

    /// <summary>Drops a job, and returns the node that has it, if one does.</summary>
    public IPEndPoint? Remove(Job job)
    {
        waiting.Remove(job, out _, out _, ReferenceEqualityComparer.Instance);
        return lent.Remove(job.Parcel.Job, out var loan) ? loan.Node : null;
    }

    public void Clear()
    {
        waiting.Clear();
        lent.Clear();
    }

    private void Enqueue(Job job) => waiting.Enqueue(job, (job.Rank, job.Parcel.Job));
}
