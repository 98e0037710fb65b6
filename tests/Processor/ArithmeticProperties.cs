using System.Numerics;
using CsCheck;

namespace BossActors.Tests;

/// <summary>The arithmetic against <see cref="BigInteger"/>.</summary>
public sealed class ArithmeticProperties
{
    private const int Binary = 1 << 24,
        Million = 1_000_000;

    [Theory]
    [InlineData(Binary)]
    [InlineData(Million)]
    public void Sums_and_differences_of_one_to_four_words_are_exact_or_overflow(int radix) =>
        Gen.Int[1, 4]
            .SelectMany(count => Gen.Select(Number(radix, count), Number(radix, count), Gen.Bool))
            .Check(sample =>
            {
                var (sum, addend, subtract) = sample;
                var exact = Value(sum, radix) + (subtract ? -Value(addend, radix) : Value(addend, radix));
                var modulus = BigInteger.Pow(radix, sum.Length);

                Assert.Equal(BigInteger.Abs(exact) >= modulus, Arithmetic.Add(sum, addend, subtract, radix == Million));
                Assert.Equal(exact % modulus, Value(sum, radix));
            });

    [Theory]
    [InlineData(Binary)]
    [InlineData(Million)]
    public void Comparisons_follow_the_numbers(int radix) =>
        Gen.Int[1, 4]
            .SelectMany(count => Gen.Select(Number(radix, count), Number(radix, count)))
            .Check(sample =>
            {
                var (left, right) = (Value(sample.Item1, radix), Value(sample.Item2, radix));

                // A decimal zero has bits in it, so plus and minus are told apart.
                if (radix == Binary || left != 0 || right != 0)
                    Assert.Equal(Indicator(left, right), Arithmetic.Compare(sample.Item1, sample.Item2, signed: true));
                Assert.Equal(
                    Indicator(BigInteger.Abs(left), BigInteger.Abs(right)),
                    Arithmetic.Compare(sample.Item1, sample.Item2, signed: false)
                );
            });

    [Fact]
    public void Products_are_exact() =>
        Gen.Select(Number(Million, 1), Number(Million, 1))
            .Check(sample =>
            {
                var (high, low) = Arithmetic.Multiply(sample.Item1[0], sample.Item2[0]);

                Assert.Equal(Value(sample.Item1, Million) * Value(sample.Item2, Million), Value([high, low], Million));
            });

    [Fact]
    public void Quotients_and_remainders_are_exact_unless_the_quotient_needs_seven_digits() =>
        Gen.Select(Number(Million, 2), Number(Million, 1))
            .Check(sample =>
            {
                var (dividend, divisor) = (Value(sample.Item1, Million), Value(sample.Item2, Million));

                var result = Arithmetic.Divide(sample.Item1[0], sample.Item1[1], sample.Item2[0]);

                Assert.Equal(divisor == 0 || BigInteger.Abs(dividend / divisor) >= Million, result is null);
                if (result is var (quotient, remainder))
                    Assert.Equal(
                        BigInteger.DivRem(dividend, divisor),
                        (Value([quotient], Million), Value([remainder], Million))
                    );
            });

    [Fact]
    public void A_shift_of_digits_multiplies_or_divides_by_a_power_of_ten() =>
        Gen.Select(Gen.Int[1, 4].SelectMany(count => Number(Million, count)), Gen.Int[-26, 26])
            .Check(sample =>
            {
                var (words, right) = sample;
                var (before, power) = (Value(words, Million), BigInteger.Pow(10, Math.Abs(right)));

                Editing.ShiftDigits(words, right);

                Assert.Equal(
                    right >= 0 ? before / power : before * power % BigInteger.Pow(Million, words.Length),
                    Value(words, Million)
                );
            });

    private static Comparison Indicator(BigInteger left, BigInteger right) =>
        left < right ? Comparison.Low
        : left > right ? Comparison.Greater
        : Comparison.Equal;

    // Carries and borrows need words at the ends of their range.
    private static Gen<Word[]> Number(int radix, int count) =>
        Gen.Select(Gen.Bool, Gen.OneOf(Gen.Int[0, radix - 1], Seeded.Among(0, 1, radix - 1)))
            .Select(
                (minus, value) => Word.Of(minus, radix == Binary ? value : Convert.ToInt32($"{value}", 16) + 0x333333)
            )
            .Array[count];

    private static BigInteger Value(Word[] words, int radix) =>
        (words[0].IsMinus ? -1 : 1)
        * words.Aggregate(BigInteger.Zero, (value, word) =>
            (value * radix) + (radix == Binary ? word.Magnitude : int.Parse($"{word.Magnitude - 0x333333:X}"))
        );
}
