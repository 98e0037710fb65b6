namespace BossActors.Tests.Storm;

/// <summary>The seeded choices from which a night is made.</summary>
internal sealed class Dice(int seed)
{
    // Random gives neighbouring seeds related sequences, so the seed is scrambled first.
    private readonly Random random = new(Scramble((uint)seed));

    public bool Percent(int chance) => random.Next(100) < chance;

    /// <summary>A number from the least to the most, both included.</summary>
    public int Between(int least, int most) => random.Next(least, most + 1);

    public Micros Milliseconds(int least, int most) => Between(least, most) * Duration.Millisecond;

    public T OneOf<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public T[] Shuffled<T>(IEnumerable<T> things)
    {
        var all = things.ToArray();
        random.Shuffle(all);
        return all;
    }

    public static ImmutableArray<T> Several<T>(int count, Func<T> make) =>
        [.. Enumerable.Range(0, count).Select(_ => make())];

    private static int Scramble(uint bits)
    {
        bits = (bits ^ (bits >> 16)) * 0x85EB_CA6B;
        bits = (bits ^ (bits >> 13)) * 0xC2B2_AE35;
        return (int)((bits ^ (bits >> 16)) >> 1);
    }
}
