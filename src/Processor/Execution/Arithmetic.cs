using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BossActors.Processor;

/// <summary>
/// Sign-and-magnitude arithmetic on numbers of one to four words, most significant first. A number has its first word's
/// sign.
/// </summary>
internal static class Arithmetic
{
    /// <summary>Numbers of up to so many words fit a long, which the host divides far faster than 128 bits.</summary>
    private const int WordsInLong = 2;

    /// <summary>
    /// Adds into <paramref name="sum"/>, and returns whether it overflowed. Zero is plus unless both terms are minus
    /// [R].
    /// </summary>
    public static bool Add(Span<Word> sum, ReadOnlySpan<Word> addend, bool subtract, bool inDecimal) =>
        sum.Length <= WordsInLong
            ? Add<long>(sum, addend, subtract, inDecimal)
            : Add<Int128>(sum, addend, subtract, inDecimal);

    /// <summary>The bits of the binary sum of two single words, or a negative number if it overflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Sum(int left, int right)
    {
        if (((left ^ right) & Word.SignBit) == 0)
        {
            var sum = left + (right & Word.MagnitudeMask);
            return sum | -((sum ^ left) & Word.SignBit);
        }

        var difference = (left & Word.MagnitudeMask) - (right & Word.MagnitudeMask);
        return difference > 0 ? difference | (left & Word.SignBit)
            : difference < 0 ? -difference | (right & Word.SignBit)
            : 0;
    }

    /// <summary>The same in decimal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int DecimalSum(int left, int right)
    {
        var sum = Sum(
            ExcessThree.Decode(new(left)) | (left & Word.SignBit),
            ExcessThree.Decode(new(right)) | (right & Word.SignBit)
        );
        return (sum & Word.MagnitudeMask) >= ExcessThree.Modulus
            ? -1
            : ExcessThree.Encode(false, sum & Word.MagnitudeMask).Bits | (sum & Word.SignBit);
    }

    /// <summary>An index register plus the signed bits 9-1 of a word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Address Stepped(Address index, Word step) =>
        (step.IsMinus ? index - (step.Bits & 511) : index + (step.Bits & 511)) & Word.AddressMask;

    /// <summary>Compares the bits of two single words, with their signs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Comparison CompareOne(int left, int right)
    {
        if (((left | right) & Word.SignBit) != 0)
        {
            left = new Word(left).Value;
            right = new Word(right).Value;
        }

        // Without a branch, since the host cannot predict a comparison of data.
        return (Comparison)(1 << ((left <= right ? 1 : 0) + (left < right ? 1 : 0)));
    }

    /// <summary>Compares two numbers of four words, or returns none if either is minus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Comparison CompareFour(ref int left, ref int right)
    {
        if (((left | right) & Word.SignBit) != 0)
            return Comparison.None;
        var mine = Vector128.LoadUnsafe(ref left) & Vector128.Create(Word.MagnitudeMask);
        var theirs = Vector128.LoadUnsafe(ref right) & Vector128.Create(Word.MagnitudeMask);
        var greater = (int)Vector128.GreaterThan(mine, theirs).ExtractMostSignificantBits();
        var less = (int)Vector128.LessThan(mine, theirs).ExtractMostSignificantBits();

        // The first word that differs decides, and that is the lowest bit of either.
        return CompareOne(greater & -(greater | less), less & -(greater | less));
    }

    public static Comparison Compare(ReadOnlySpan<Word> left, ReadOnlySpan<Word> right, bool signed)
    {
        var a = Magnitude<Int128>(left, false);
        var b = Magnitude<Int128>(right, false);
        return Order((signed && left[0].IsMinus ? -a : a).CompareTo(signed && right[0].IsMinus ? -b : b));
    }

    public static Comparison Order(int difference) =>
        difference < 0 ? Comparison.Low
        : difference == 0 ? Comparison.Equal
        : Comparison.Greater;

    /// <summary>
    /// A zero product is plus, as is a zero quotient or remainder, because a compare tells the two decimal zeros apart
    /// [R].
    /// </summary>
    public static (Word High, Word Low) Multiply(Word left, Word right)
    {
        var product = (long)ExcessThree.Decode(left) * ExcessThree.Decode(right);
        var minus = product != 0 && left.IsMinus != right.IsMinus;
        return (
            ExcessThree.Encode(minus, (int)(product / ExcessThree.Modulus)),
            ExcessThree.Encode(minus, (int)(product % ExcessThree.Modulus))
        );
    }

    /// <summary>
    /// Divides, or returns null if the quotient would not fit a word. The remainder has the dividend's sign.
    /// </summary>
    public static (Word Quotient, Word Remainder)? Divide(Word high, Word low, Word divisor)
    {
        var by = ExcessThree.Decode(divisor);
        if (ExcessThree.Decode(high) >= by)
            return null;
        var (quotient, remainder) = Math.DivRem(Magnitude<long>([high, low], true), by);
        return (
            ExcessThree.Encode(quotient != 0 && high.IsMinus != divisor.IsMinus, (int)quotient),
            ExcessThree.Encode(remainder != 0 && high.IsMinus, (int)remainder)
        );
    }

    private static bool Add<T>(Span<Word> sum, ReadOnlySpan<Word> addend, bool subtract, bool inDecimal)
        where T : IBinaryInteger<T>
    {
        var leftMinus = sum[0].IsMinus;
        var rightMinus = addend[0].IsMinus ^ subtract;
        var left = Magnitude<T>(sum, inDecimal);
        var right = Magnitude<T>(addend, inDecimal);
        var total = (leftMinus ? -left : left) + (rightMinus ? -right : right);
        var minus = T.IsNegative(total) || (leftMinus && rightMinus);
        var rest = T.Abs(total);
        for (var i = sum.Length - 1; i >= 0; i--)
        {
            (rest, var low) = inDecimal ? T.DivRem(rest, T.CreateTruncating(ExcessThree.Modulus)) : (rest >> 24, rest);
            sum[i] = inDecimal
                ? ExcessThree.Encode(minus, int.CreateTruncating(low))
                : Word.Of(minus, int.CreateTruncating(low));
        }

        return !T.IsZero(rest);
    }

    private static T Magnitude<T>(ReadOnlySpan<Word> words, bool inDecimal)
        where T : IBinaryInteger<T>
    {
        var value = T.Zero;
        foreach (var word in words)
            value = inDecimal
                ? (value * T.CreateTruncating(ExcessThree.Modulus)) + T.CreateTruncating(ExcessThree.Decode(word))
                : (value << 24) + T.CreateTruncating(word.Magnitude);
        return value;
    }
}
