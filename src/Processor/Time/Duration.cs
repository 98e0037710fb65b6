using System.Globalization;
using System.Text.RegularExpressions;

namespace BossActors.Processor;

/// <summary>Reads and writes spans of simulated time.</summary>
internal static partial class Duration
{
    public const Micros Millisecond = 1000;
    public const Micros Second = 1000 * Millisecond;
    public const Micros Minute = 60 * Second;
    public const Micros Hour = 60 * Minute;
    public const Micros Longest = 10_000 * Hour;
    public const Micros Never = long.MaxValue;

    /// <summary>Reads <c>90s</c>, <c>1.5 h</c>, <c>1h30m</c> or a clock time such as <c>1:02:03.5</c>.</summary>
    public static Micros? Parse(string text)
    {
        text = text.Trim().ToLowerInvariant();
        if (text == "0")
            return 0;
        if (ClockTime().Match(text) is { Success: true } clock)
            text = $"0{clock.Groups[1]}h{clock.Groups[2]}m{clock.Groups[3]}s";
        if (Spans().Match(text) is not { Success: true } match)
            return null;

        decimal total = 0;
        for (var i = 0; i < match.Groups[1].Captures.Count; i++)
        {
            if (Unit(match.Groups[2].Captures[i].Value) is not { } unit)
                return null;
            total += decimal.Parse(match.Groups[1].Captures[i].Value, CultureInfo.InvariantCulture) * unit;
        }

        return total <= Longest ? (Micros)total : null;
    }

    /// <summary>An instant as hours, minutes, seconds and milliseconds.</summary>
    public static string Clock(Micros time) =>
        $"{time / Hour}:{time / Minute % 60:00}:{time / Second % 60:00}.{time / Millisecond % 1000:000}";

    /// <summary>An instant to the microsecond.</summary>
    public static string Instant(Micros time) => $"{Clock(time)}{time % Millisecond:000}";

    /// <summary>A span in the unit that suits it.</summary>
    public static string Describe(Micros span)
    {
        var (unit, name) = span switch
        {
            < Millisecond => (1, "us"),
            < Second => (Millisecond, "ms"),
            < 2 * Minute => (Second, "s"),
            < 2 * Hour => (Minute, "min"),
            _ => (Hour, "h"),
        };
        return string.Create(CultureInfo.InvariantCulture, $"{(double)span / unit:0.#} {name}");
    }

    public static double Seconds(Micros span) => (double)span / Second;

    private static decimal? Unit(string name) =>
        name switch
        {
            "ns" or "nano" or "nanos" or "nanosecond" or "nanoseconds" => 0.001m,
            "us" or "\u00B5s" or "\u03BCs" or "micro" or "micros" or "microsecond" or "microseconds" => 1,
            "ms" or "msec" or "milli" or "millis" or "millisecond" or "milliseconds" => Millisecond,
            "s" or "sec" or "secs" or "second" or "seconds" => Second,
            "m" or "min" or "mins" or "minute" or "minutes" => Minute,
            "h" or "hr" or "hrs" or "hour" or "hours" => Hour,
            "d" or "day" or "days" => 24 * Hour,
            _ => null,
        };

    [GeneratedRegex(@"^(?:([0-9]{1,14}(?:\.[0-9]{1,9})?|\.[0-9]{1,9}) *([a-z\u00B5\u03BC]+) *){1,6}$")]
    private static partial Regex Spans();

    [GeneratedRegex(@"^(?:([0-9]+):)?([0-9]+):([0-9]+(?:\.[0-9]+)?)$")]
    private static partial Regex ClockTime();
}
