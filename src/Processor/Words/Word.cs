namespace BossActors.Processor;

/// <summary>
/// Twenty-four bits and a sign. Bits are numbered as in the manual: 25 is the sign, 1 the least significant.
/// </summary>
internal readonly record struct Word(int Bits)
{
    public const int SignBit = 1 << 24;
    public const int MagnitudeMask = SignBit - 1;
    public const int AllBits = SignBit | MagnitudeMask;
    public const int AddressMask = (1 << 15) - 1;

    public static Word Zero => default;

    public static Word MinusZero => new(SignBit);

    public bool IsMinus => (Bits & SignBit) != 0;

    public int Magnitude => Bits & MagnitudeMask;

    public int Value => IsMinus ? -Magnitude : Magnitude;

    public Address Address => Bits & AddressMask;

    public Word Negated => new(Bits ^ SignBit);

    public Word Absolute => new(Magnitude);

    public static Word Of(bool minus, int magnitude) => new((minus ? SignBit : 0) | (magnitude & MagnitudeMask));

    public static int Mask(int left, int right) => left < right ? 0 : ((1 << (left - right + 1)) - 1) << (right - 1);

    public int Field(int left, int right) => (Bits & Mask(left, right)) >> (right - 1);

    public bool Bit(int number) => ((Bits >> (number - 1)) & 1) != 0;

    public Word With(int left, int right, int value) =>
        new((Bits & ~Mask(left, right)) | ((value << (right - 1)) & Mask(left, right)));

    public Word With(int bit, bool value) => With(bit, bit, value ? 1 : 0);

    public override string ToString() => (IsMinus ? "-" : "+") + Octal.Format(Magnitude, 8);
}
