namespace BossActors.Host.Live;

/// <summary>
/// Ties a live run to the host's clock: how far it should have come, how long it may work at a stretch, and how long it
/// may then sleep. It measures from one fixed point, so that small delays do not add up.
/// </summary>
internal sealed class LivePace(TimeProvider clock)
{
    /// <summary>
    /// After a longer delay, such as a laptop's sleep, the run goes on from where it is rather than racing to catch up.
    /// </summary>
    private const Micros LongestLag = 10 * Duration.Second;

    private static readonly TimeSpan BusyTick = TimeSpan.FromMilliseconds(50),
        RestingTick = TimeSpan.FromMilliseconds(500);

    private readonly IdleDetector idleDetector = new(clock);
    private long started = clock.GetTimestamp();
    private long tickBegan;
    private double? speed;
    private Micros from;

    /// <summary>Whether the run has worked for long enough, and should let others have a look.</summary>
    public bool IsTickOver => clock.GetElapsedTime(tickBegan) > BusyTick;

    private double Elapsed => clock.GetElapsedTime(started).TotalMicroseconds;

    public void Restart(Micros now)
    {
        from = now;
        started = clock.GetTimestamp();
    }

    public void BeginTick() => tickBegan = clock.GetTimestamp();

    /// <param name="times">How many times real time, or null for as fast as possible.</param>
    public Micros Due(Micros now, double? times)
    {
        if (times != speed || Elapsed - ((now - from) / times) > LongestLag)
            Restart(now);
        speed = times;
        return times is { } rate ? from + (Micros)(Elapsed * rate) : Duration.Never;
    }

    /// <summary>The person has done something, so the machine may soon move.</summary>
    public void Stir() => idleDetector.Reset();

    /// <summary>How long to sleep, for a run that has caught up.</summary>
    public TimeSpan Sleep(Machine machine, bool isStill) =>
        idleDetector.IsIdle(machine) || isStill ? RestingTick : BusyTick;
}
