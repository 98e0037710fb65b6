using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>A comparison of sums of words and numbers that must always hold, such as <c>FROM + TO == 100</c>.</summary>
/// <param name="Terms">With their signs, as if all stood on the left.</param>
/// <param name="Constant">The same for the numbers.</param>
/// <param name="IsDecimal">Whether the words hold decimal digits, which a number such as <c>:100</c> says.</param>
internal sealed partial record Invariant(
    string Text,
    ImmutableArray<Invariant.Term> Terms,
    long Constant,
    string Comparison,
    bool IsDecimal
)
{
    public static Invariant Parse(Setting setting, Scenario scenario)
    {
        if (Operator().Split(setting.Text) is not [var left, var comparison, var right])
            throw setting.Error($"'{setting.Text}' must have one of ==, !=, <, <=, > and >=, as in \"INSIDE <= 1\"");
        List<Term> terms = [];
        var constant = 0L;
        var isDecimal = false;
        Add(left, 1);
        Add(right, -1);
        return terms.Count > 0
            ? new(setting.Text.Trim(), [.. terms], constant, comparison, isDecimal)
            : throw setting.Error($"'{setting.Text}' names no word of core");

        void Add(string sum, int side)
        {
            var sign = side;
            foreach (var part in Sign().Split(sum.Trim()))
            {
                if (part is "+" or "-")
                    sign = part == "+" ? side : -side;
                else if (NumberIn(part) is { } number)
                    constant += sign * number;
                else
                    terms.Add(new(sign, NamedWord.Parse(part, scenario, setting)));
                isDecimal |= part.StartsWith(':');
            }
        }
    }

    public long ValueOf(Word word) =>
        (word.IsMinus ? -1 : 1) * (IsDecimal ? ExcessThree.Decode(word.Absolute) : word.Magnitude);

    /// <param name="sum">Of the terms, with their signs.</param>
    public bool HoldsFor(long sum) =>
        Comparison switch
        {
            "<" => sum + Constant < 0,
            "<=" => sum + Constant <= 0,
            ">" => sum + Constant > 0,
            ">=" => sum + Constant >= 0,
            "!=" => sum + Constant != 0,
            _ => sum + Constant == 0,
        };

    private static long? NumberIn(string text) =>
        text switch
        {
            ['-', .. var rest] => -NumberIn(rest),
            [':', .. var digits] => Octal.ParseDecimal(digits),
            _ => Octal.ParseNumber(text),
        };

    [GeneratedRegex("(==|!=|<=|>=|<|>|=)")]
    private static partial Regex Operator();

    /// <summary>A sign with no blanks around it belongs to a label's offset.</summary>
    [GeneratedRegex(@"\s+([+-])\s+")]
    private static partial Regex Sign();

    internal sealed record Term(int Sign, NamedWord Word);
}
