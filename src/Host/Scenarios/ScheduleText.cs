using System.Globalization;

namespace BossActors.Host.Scenarios;

/// <summary>Reads and writes the lines of a scenario's <c>schedule</c>.</summary>
internal static class ScheduleText
{
    private const double MostPercent = 10_000;

    public static ImmutableArray<Postponement> Read(Setting schedule, DeviceSettings devices) =>
        [.. schedule.Items.Select(line => Read(line.Object.Only("device", "function", "type-in", "later"), devices))];

    public static string Write(Postponement line)
    {
        var later = line.Share > 0 ? $"{line.Share * 100:0.######}%" : $"{line.Time}us";
        var what = line.Of switch
        {
            { Device: { } device, Number: Postponement.Every } => $"device = {device.Name}",
            { Device: { } device } => $"device = {device.Name}, function = {line.Of.Number}",
            _ => $"type-in = {line.Of.Number}",
        };
        return $"{{ {what}, later = {later} }}";
    }

    public static string Describe(LandingId id) =>
        id switch
        {
            { Device: { } device, Number: Postponement.Every } => $"a function of {device.Name}",
            { Device: { } device } => $"function {id.Number} of {(device.IsTape ? "" : "the ")}{device.Name}",
            _ => $"type-in {id.Number}",
        };

    private static Postponement Read(ObjectSetting line, DeviceSettings devices)
    {
        var typeIn = line.Find("type-in");
        if ((typeIn is null) == (line.Find("device") is null))
            throw line.Error("a line of a schedule takes exactly one of device and type-in");
        if (typeIn is not null && line.Find("function") is { } needless)
            throw needless.Error("a type-in has no function");
        var known = DeviceTypes.Devices.Where(devices.Has).ToDictionary(device => device.Name);
        var id = new LandingId(
            line.Find("device")?.Choice(known),
            (typeIn ?? line.Find("function"))?.Integer(1, long.MaxValue) ?? Postponement.Every
        );
        var later = line["later"];
        if (!later.Text.EndsWith('%'))
            return new(id, later.Time(0, Duration.Hour));
        return
            double.TryParse(later.Text[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out var percent)
            && percent is >= 0 and <= MostPercent
            ? new(id, 0, percent / 100)
            : throw later.Error($"'{later.Text}' must be a time, or a share from 0% to {MostPercent}%");
    }
}
