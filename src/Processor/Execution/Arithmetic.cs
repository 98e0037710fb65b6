namespace BossActors.Processor;

/// <summary>Sign-and-magnitude arithmetic on numbers of one to four words, most significant first. A number has its first word's sign.</summary>
internal static class Arithmetic
{
    /// <summary>Adds into <paramref name="sum"/>, and returns whether it overflowed. Zero is plus unless both terms are minus [R].</summary>
    public static bool Add(Span<Word> sum, ReadOnlySpan<Word> addend, bool subtract, bool inDecimal)
    {
        var (leftMinus, rightMinus) = (sum[0].IsMinus, addend[0].IsMinus ^ subtract);
        var (left, right) = (Magnitude(sum, inDecimal), Magnitude(addend, inDecimal));
        var total = (leftMinus ? -left : left) + (rightMinus ? -right : right);
        var minus = total < 0 || (leftMinus && rightMinus);
        var rest = Int128.Abs(total);
        for (var i = sum.Length - 1; i >= 0; i--)
        {
            sum[i] = inDecimal ? ExcessThree.Encode(minus, (int)(rest % ExcessThree.Modulus)) : Word.Of(minus, (int)(rest & Word.MagnitudeMask));
            rest = inDecimal ? rest / ExcessThree.Modulus : rest >> 24;
        }

        return rest != 0;
    }

    public static Comparison Compare(ReadOnlySpan<Word> left, ReadOnlySpan<Word> right, bool signed)
    {
        var (a, b) = (Magnitude(left, false), Magnitude(right, false));
        return Order((signed && left[0].IsMinus ? -a : a).CompareTo(signed && right[0].IsMinus ? -b : b));
    }

    public static Comparison Order(int difference) => difference < 0 ? Comparison.Low : difference == 0 ? Comparison.Equal : Comparison.Greater;

    /// <summary>A zero product is plus, as is a zero quotient or remainder, because a compare tells the two decimal zeros apart [R].</summary>
    public static (Word High, Word Low) Multiply(Word left, Word right)
    {
        var product = (long)ExcessThree.Decode(left) * ExcessThree.Decode(right);
        var minus = product != 0 && left.IsMinus != right.IsMinus;
        return (ExcessThree.Encode(minus, (int)(product / ExcessThree.Modulus)), ExcessThree.Encode(minus, (int)(product % ExcessThree.Modulus)));
    }

    /// <summary>Divides, or returns null if the quotient would not fit a word. The remainder has the dividend's sign.</summary>
    public static (Word Quotient, Word Remainder)? Divide(Word high, Word low, Word divisor)
    {
        var by = ExcessThree.Decode(divisor);
        if (ExcessThree.Decode(high) >= by) return null;
        var (quotient, remainder) = Math.DivRem((long)Magnitude([high, low], true), by);
        return (ExcessThree.Encode(quotient != 0 && high.IsMinus != divisor.IsMinus, (int)quotient), ExcessThree.Encode(remainder != 0 && high.IsMinus, (int)remainder));
    }

    private static Int128 Magnitude(ReadOnlySpan<Word> words, bool inDecimal)
    {
        Int128 value = 0;
        foreach (var word in words) value = inDecimal ? (value * ExcessThree.Modulus) + ExcessThree.Decode(word) : (value << 24) + word.Magnitude;
        return value;
    }
}
