namespace BossActors.Processor;

/// <summary>The versions of the simulation's behaviour. A recording says which one it was made under.</summary>
internal static class Model
{
    public const int First = 1;

    /// <summary>What new runs get.</summary>
    public const int Present = 2;

    public static Quirks QuirksOf(int model) => model == First ? Quirks.OfModel1 : Quirks.None;
}
