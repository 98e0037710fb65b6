using System.Diagnostics;

namespace BossActors.Host.Live;

/// <summary>
/// Notices that no device has moved for a while, as when a program polls for a reel, so that the run can be looked at
/// less often.
/// </summary>
internal sealed class IdleDetector
{
    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(1);

    private readonly Stopwatch sinceMove = Stopwatch.StartNew();
    private long moves;

    public void Reset() => sinceMove.Restart();

    public bool IsIdle(Machine machine)
    {
        var before = moves;
        moves = machine.Console.Line.Length + machine.Devices.Sum(device => machine.TallyOf(device).Count);
        if (moves != before)
            Reset();
        return sinceMove.Elapsed > Shortest;
    }
}
