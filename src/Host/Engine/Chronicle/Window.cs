namespace BossActors.Host.Engine;

/// <summary>A stretch of simulated time.</summary>
internal readonly record struct Window(Micros From, Micros To)
{
    public static readonly Window Whole = new(0, Duration.Never);

    /// <summary>Reads <c>1m..90s</c>. Either end may be left out.</summary>
    public static Window? Parse(string text) =>
        text.Split("..") is [var from, var to]
        && (from.Length == 0 ? 0 : Duration.Parse(from)) is { } start
        && (to.Length == 0 ? Duration.Never : Duration.Parse(to)) is { } end
        && start < end
            ? new(start, end)
            : null;

    /// <summary>How long this has in common with another stretch.</summary>
    public Micros Overlap(Micros from, Micros to) => Math.Max(0, Math.Min(To, to) - Math.Max(From, from));
}
