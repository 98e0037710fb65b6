using System.Diagnostics;

namespace BossActors.Host.Engine;

/// <summary>
/// Cuts a run into slices, and holds it to a multiple of real time if asked. Where a run is paused makes no difference
/// to it.
/// </summary>
/// <param name="speed">Null for as fast as possible.</param>
internal sealed class Pace(double? speed, Micros from)
{
    private const Micros FirstSlice = 10 * Duration.Second,
        PacedSlice = 50 * Duration.Millisecond;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public Micros EndOfSlice(Micros now)
    {
        var slice = speed is { } times ? (Micros)Math.Clamp(times * PacedSlice, 1, FirstSlice) : SliceAt(now);
        return ((now / slice) + 1) * slice;
    }

    /// <summary>Waits until the host's clock has caught up with the simulated one.</summary>
    public async Task Keep(Micros now, CancellationToken interrupted)
    {
        if (
            speed is { } times
            && TimeSpan.FromMicroseconds((now - from) / times) - clock.Elapsed is { Ticks: > 0 } ahead
        )
            await Task.Delay(ahead, interrupted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Each pause wakes two threads, so a run that has proved to be long is paused less often.</summary>
    private static Micros SliceAt(Micros now) =>
        now switch
        {
            < Duration.Minute => FirstSlice,
            < 10 * Duration.Minute => 30 * Duration.Second,
            < 30 * Duration.Minute => Duration.Minute,
            _ => 2 * Duration.Minute,
        };
}
