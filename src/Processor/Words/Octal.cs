namespace BossActors.Processor;

/// <summary>Numbers as the manual writes them.</summary>
internal static class Octal
{
    public static string Format(int value, int digits) => Convert.ToString(value, 8).PadLeft(digits, '0');

    public static string Address(Address address) => Format(address, 5);

    public static int? Parse(ReadOnlySpan<char> digits) => Parse(digits, 8);

    /// <summary>Reads a number that is octal if it has a leading zero, and decimal otherwise.</summary>
    public static int? ParseNumber(ReadOnlySpan<char> digits) => Parse(digits, digits.StartsWith('0') ? 8 : 10);

    public static int? ParseDecimal(ReadOnlySpan<char> digits) => Parse(digits, 10);

    private static int? Parse(ReadOnlySpan<char> digits, int radix)
    {
        long value = 0;
        foreach (var digit in digits)
        {
            value = (value * radix) + (digit - '0');
            if (digit < '0' || digit >= '0' + radix || value > int.MaxValue)
                return null;
        }

        return digits.IsEmpty ? null : (int)value;
    }
}
