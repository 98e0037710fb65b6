using System.Diagnostics;

namespace BossActors.Host.Live;

/// <summary>
/// Says how far a live run should have come by the host's clock. It measures from one fixed point, so that small delays
/// do not add up.
/// </summary>
internal sealed class LivePace
{
    /// <summary>
    /// After a longer delay, such as a laptop's sleep, the run goes on from where it is rather than racing to catch up.
    /// </summary>
    private const Micros LongestLag = 10 * Duration.Second;

    private readonly Stopwatch clock = new();
    private double? speed;
    private Micros from;

    public void Restart(Micros now)
    {
        from = now;
        clock.Restart();
    }

    /// <param name="times">How many times real time, or null for as fast as possible.</param>
    public Micros Due(Micros now, double? times)
    {
        if (times != speed || clock.Elapsed.TotalMicroseconds - ((now - from) / times) > LongestLag)
            Restart(now);
        speed = times;
        return times is { } rate ? from + (Micros)(clock.Elapsed.TotalMicroseconds * rate) : Duration.Never;
    }
}
