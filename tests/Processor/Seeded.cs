using CsCheck;

namespace BossActors.Tests;

internal static class Seeded
{
    public static Gen<T> Among<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>
    /// Checks a property on the same samples in every run. CsCheck's own seed fixes only the first sample.
    /// </summary>
    public static void Check<T>(this Gen<T> generator, Action<T> property, int samples = 3000)
    {
        var random = new PCG(1, 1962);
        for (var i = 0; i < samples; i++)
            generator.Sample(property, seed: new PCG(1, random.Next64()).ToString(), iter: 1, threads: 1);
    }
}
