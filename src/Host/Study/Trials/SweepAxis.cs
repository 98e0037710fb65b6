using System.Globalization;

namespace BossActors.Host.Study;

/// <summary>The varied key that response times are plotted against.</summary>
/// <param name="Key">Its place among the variations.</param>
/// <param name="Positions">Each of its values as a number, with times in milliseconds.</param>
internal sealed record SweepAxis(int Key, ImmutableArray<double> Positions, bool IsTime)
{
    private const string Load = "workload.load";

    /// <summary>The load if that is varied, or else the first key whose values are all numbers or all times.</summary>
    public static SweepAxis? Of(ImmutableArray<Variation> variations) =>
        variations
            .Select(Along)
            .OfType<SweepAxis>()
            .OrderByDescending(axis => variations[axis.Key].PlainKey == Load)
            .FirstOrDefault();

    private static SweepAxis? Along(Variation variation, int key)
    {
        var values = variation.Values;
        if (values.Length < 2)
            return null;
        ImmutableArray<double> numbers = [.. values.Select(Number).OfType<double>()];
        if (numbers.Length == values.Length)
            return new(key, numbers, IsTime: false);
        ImmutableArray<double> times = [.. values.Select(Milliseconds).OfType<double>()];
        return times.Length == values.Length ? new(key, times, IsTime: true) : null;
    }

    private static double? Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    private static double? Milliseconds(string text) => Duration.Parse(text) / (double)Duration.Millisecond;
}
