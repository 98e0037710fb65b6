namespace BossActors.Tests;

/// <summary>Stands for real time, so that nothing depends on how fast the host is.</summary>
/// <param name="races">Whether every wait is over at once. If not, none ever is.</param>
internal sealed class TestClock(bool races) : TimeProvider
{
    private long ticks;

    /// <summary>By this clock no progress is ever shown, and Seq is never given up.</summary>
    public static TestClock Stopped => new(races: false);

    /// <summary>By this clock all progress is shown, and Seq is given up at once.</summary>
    public static TestClock Racing => new(races: true);

    public bool Races => races;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <summary>Moves what it shows, but fires no timer.</summary>
    public void Advance(TimeSpan time) => Interlocked.Add(ref ticks, time.Ticks);

    public override long GetTimestamp() => Interlocked.Add(ref ticks, races ? TimeSpan.TicksPerMinute : 0);

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
        base.CreateTimer(callback, state, races ? TimeSpan.Zero : Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
}
