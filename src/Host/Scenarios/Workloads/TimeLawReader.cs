using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>Reads a time that may be random: <c>12ms</c>, <c>exp(20ms)</c> or <c>uniform(5ms..9ms)</c>.</summary>
internal static partial class TimeLawReader
{
    /// <param name="setting">Where the text is, for an error.</param>
    public static TimeLaw Read(string text, Setting setting)
    {
        var call = Call().Match(text.Trim());
        var name = call.Groups["name"].Value.ToLowerInvariant();
        var inside = call.Groups["inside"].Value;
        TimeLaw law = name switch
        {
            _ when !call.Success => new TimeLaw.Fixed(Time(text)),
            "exp" or "exponential" => new TimeLaw.Exponential(Time(inside)),
            "uniform" when inside.Split(["..", ","], StringSplitOptions.None) is [var least, var most] =>
                new TimeLaw.Uniform(Time(least), Time(most)),
            _ => throw NoTime(),
        };
        if (law is TimeLaw.Uniform range && range.Least > range.Most)
            throw setting.Error($"'{text}' must have its shorter time first");
        return law.Mean >= InstructionSet.Cycle
            ? law
            : throw setting.Error($"'{text}' must be at least one cycle, which is {InstructionSet.Cycle} us");

        Micros Time(string part) => Duration.Parse(part) ?? throw NoTime();

        InputException NoTime() =>
            setting.Error($"'{text}' is not a time such as 12ms, exp(20ms) or uniform(5ms..9ms)");
    }

    [GeneratedRegex(@"^(?<name>[A-Za-z]+) *\((?<inside>[^()]*)\)$")]
    private static partial Regex Call();
}
