namespace BossActors.Host.Study;

/// <summary>Some bits of a word, on their way back from the place that was asked about.</summary>
/// <param name="Asked">A bit for each column or word of that place which they went into.</param>
/// <param name="Value">The whole word that they are in now.</param>
internal sealed record Strand(int Mask, UInt128 Asked, Word Value = default)
{
    /// <summary>The earliest move found so far.</summary>
    public Hop? Path { get; init; }

    /// <summary>Whether its path is no longer kept, because there are too many.</summary>
    public bool IsSilent { get; init; }

    /// <summary>What the word was called where it was last used, which a move of its program does not change.</summary>
    public (Naming Naming, Address Address)? KnownAs { get; init; }

    private bool IsCharacter => Mask is 63 or 63 << 6 or 63 << 12 or 63 << 18;

    public Strand After(Act by, Naming naming, Spot? from, Spot to) =>
        IsSilent
            ? this
            : this with
            {
                Path = new Hop(by, naming, from, to, Value, Path) { IsText = IsCharacter }.Joined(),
            };

    /// <summary>Says which block or card its last transfer moved.</summary>
    public Strand InBlock(int? number) => Path is null ? this : this with { Path = Path with { Block = number } };
}
