using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>A value whose origin is wanted.</summary>
/// <param name="Title">Says what and when, and may go on to show it.</param>
/// <param name="Instant">The search goes back from here.</param>
/// <param name="Parts">Its columns or words.</param>
/// <param name="PartName">What one of those is called, if it has several.</param>
/// <param name="FirstPart">The number of the first.</param>
internal sealed record OriginQuestion(
    ImmutableArray<string> Title,
    Micros Instant,
    ImmutableArray<Bits> Parts,
    string PartName = "word",
    int FirstPart = 1
)
{
    /// <summary>A line of print has as many columns, and a strand a bit for each.</summary>
    public const int MostParts = 128;

    /// <summary>The function that took the parts out of core, if they are in its block.</summary>
    public SentFunction? Function { get; init; }

    /// <summary>Asks about a row of words or a register, as they stand in a paused machine.</summary>
    public static OriginQuestion About(string place, Spot first, int count, Simulation simulation)
    {
        if (count > MostParts)
            throw new InputException($"'{place}' has {count} words, and origin follows at most {MostParts} at a time");
        var value = BackwardWalk.ValueAt(first, simulation.Machine);
        var when = Duration.Instant(simulation.Now);
        var title = count == 1 ? $"{place} at {when} is {value} ({WordText.Likely(value)})" : $"{place} at {when}";
        var parts = Enumerable.Range(0, count).Select(i => new Bits(first.Plus(i), Word.AllBits));
        return new([title], simulation.Now, [.. parts]);
    }
}
