namespace BossActors.Processor;

/// <summary>An instant in two words of core, the more significant first [X].</summary>
internal static class WideTime
{
    public const int Words = 2;

    private const int Bits = 24;

    public static Micros From(ReadOnlySpan<Word> words) =>
        ((long)words[0].Magnitude << Bits) | (long)words[1].Magnitude;

    public static void Write(Core core, Address first, Micros time)
    {
        core[first] = new((int)(time >> Bits));
        core[first + 1] = new((int)(time & ((1 << Bits) - 1)));
    }
}
