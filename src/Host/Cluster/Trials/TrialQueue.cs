using System.Net;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>
/// Which trials are waiting, and which node has each of the others. It is what makes each result count exactly once.
/// </summary>
internal sealed class TrialQueue(IReadOnlyList<Trial> trials)
{
    /// <summary>A trial that is lost with this many nodes is taken to be what ends them.</summary>
    public const int MostLosses = 5;

    private readonly Queue<Trial> waiting = new(trials);
    private readonly SortedDictionary<int, (Trial Trial, IPEndPoint Node)> lent = [];
    private readonly Dictionary<int, int> losses = [];

    public bool IsDone => waiting.Count == 0 && lent.Count == 0;

    public bool AnyLent => lent.Count > 0;

    /// <summary>Returns null if none is waiting.</summary>
    public Trial? Lend(IPEndPoint node)
    {
        if (waiting.TryDequeue(out var trial))
            lent.Add(trial.Number, (trial, node));
        return trial;
    }

    /// <summary>Whether a result is to count, which it does only if that node has the trial now.</summary>
    public bool Settle(IPEndPoint node, int number) =>
        lent.TryGetValue(number, out var loan) && loan.Node.Equals(node) && lent.Remove(number);

    /// <summary>Puts the trials of a lost node back, and returns how many there were.</summary>
    public int Recall(NodeLostException lost)
    {
        var held = lent.Values.Where(loan => loan.Node.Equals(lost.Node)).Select(loan => loan.Trial).ToList();
        foreach (var trial in held)
        {
            if ((losses[trial.Number] = losses.GetValueOrDefault(trial.Number) + 1) == MostLosses)
                throw new NetworkException(
                    $"{lost.Message}\nthat has happened {MostLosses} times during the run with {string.Join(' ', trial.Overrides.DefaultIfEmpty("no changes"))}; try it without --join"
                );
            lent.Remove(trial.Number);
            waiting.Enqueue(trial);
        }

        return held.Count;
    }
}
