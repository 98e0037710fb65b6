using System.Numerics;

namespace BossActors.Host.Engine;

/// <summary>A task as real-time theory sees it.</summary>
internal readonly record struct PeriodicTask(Micros Work, Micros Period, Micros Deadline)
{
    public static bool Fits(TaskSpec task) =>
        task.Period is not null && task.Computes.All(time => time is TimeLaw.Fixed);

    public static PeriodicTask Of(TaskSpec task) => new(task.WorkOf(1), task.Period ?? 0, task.Deadline ?? 0);

    /// <summary>Whether the load is over 1, worked out exactly, since textbooks like a load of just 1.</summary>
    public static bool IsOverloaded(IReadOnlyList<PeriodicTask> tasks)
    {
        var whole = tasks.Aggregate(BigInteger.One, (product, task) => product * task.Period);
        return tasks.Aggregate(BigInteger.Zero, (sum, task) => sum + (whole / task.Period * task.Work)) > whole;
    }

    public Micros WorkArrivingBefore(Micros time) => (time + Period - 1) / Period * Work;

    public Micros WorkDueBy(Micros time) => time < Deadline ? 0 : (((time - Deadline) / Period) + 1) * Work;
}
