namespace BossActors.Host.Live;

/// <summary>
/// Notices that no device has moved for a while, as when a program polls for a reel, so that the run can be looked at
/// less often.
/// </summary>
internal sealed class IdleDetector(TimeProvider clock)
{
    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(1);

    private long lastMove = clock.GetTimestamp();
    private long moves;

    public void Reset() => lastMove = clock.GetTimestamp();

    public bool IsIdle(Machine machine)
    {
        var before = moves;
        moves = machine.Console.Line.Length + machine.Devices.Sum(device => machine.TallyOf(device).Count);
        if (moves != before)
            Reset();
        return clock.GetElapsedTime(lastMove) > Shortest;
    }
}
