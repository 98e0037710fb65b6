using System.Globalization;
using System.Text.Json;

namespace BossActors.Host.Study;

internal enum EventKind
{
    Request,
    Dispatch,
    Function,
    Interrupt,
    Switch,
}

/// <summary>
/// A row of <c>boss events</c>. What does not apply to its kind is null. docs/study.md has the meanings.
/// </summary>
internal sealed record EventRow(Micros Time, EventKind Kind, string Running)
{
    /// <summary>Programs read these, so they are only ever added to, at the end.</summary>
    public static readonly ImmutableArray<(string Name, Func<EventRow, string?> Cell)> Columns =
    [
        ("time_us", row => Number(row.Time)),
        ("kind", row => Name(row.Kind)),
        ("program", row => row.Program),
        ("running", row => row.Running),
        ("channel", row => Number(row.Channel)),
        ("device", row => row.Device?.Name),
        ("operation", row => row.Operation),
        ("specification", row => row.Specification is { } word ? $"0o{Octal.Format(word.Magnitude, 8)}" : null),
        ("asked_us", row => Number(row.Asked)),
        ("start_us", row => Number(row.Start)),
        ("end_us", row => Number(row.End)),
        ("priority_class", row => Number(row.PriorityClass)),
        ("demand", row => row.IsDemand is { } isDemand ? Number(isDemand ? 1 : 0) : null),
        ("error", row => row.Errors == Indicators.None ? null : Names(row.Errors)),
    ];

    public string? Program { get; init; }

    public int? Channel { get; init; }

    public DeviceId? Device { get; init; }

    public string? Operation { get; init; }

    public Word? Specification { get; init; }

    public Micros? Asked { get; init; }

    public Micros? Start { get; init; }

    public Micros? End { get; init; }

    public int? PriorityClass { get; init; }

    public bool? IsDemand { get; init; }

    public Indicators Errors { get; init; }

    private static string? Number(long? number) => number?.ToString(CultureInfo.InvariantCulture);

    private static string Name<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private static string Names(Indicators errors)
    {
        var each = Enum.GetValues<Indicators>().Where(one => int.IsPow2((int)one) && errors.HasFlag(one));
        return string.Join(' ', each.Select(Name));
    }
}
