namespace BossActors.Host.Study;

/// <summary>One access to a shared word, in words that a reader knows.</summary>
/// <param name="Time">When its instruction starts, if it has one.</param>
/// <param name="Depth">How many others its party has interrupted.</param>
internal sealed record SharedAccess(
    Micros Time,
    string Who,
    int Depth,
    Address At,
    Address Address,
    string Word,
    bool Stores,
    string Value
)
{
    /// <summary>BOSS and the channels come between any two instructions of a program.</summary>
    public const int SystemDepth = int.MaxValue;

    public bool IsOfSystem => Depth == SystemDepth;

    /// <summary>That of its instruction, if it has one.</summary>
    public SourceLine? Line { get; init; }

    /// <summary>The file and line of its instruction, or nothing.</summary>
    public string Source => PlaceOf(Line);

    /// <summary>The same, to follow a word in a sentence.</summary>
    public string Where => Line is null ? "" : $" ({Source})";

    public string Instruction =>
        string.Join(' ', Statement.WithoutComment(Line?.Text ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries));

    public static string PlaceOf(SourceLine? line) =>
        line is { Place: var place } ? $"{Path.GetFileName(place.File)}:{place.Line}" : "";

    public bool ConflictsWith(SharedAccess other) => Address == other.Address && (Stores || other.Stores);

    public bool IsLike(SharedAccess other) =>
        Who == other.Who && At == other.At && Address == other.Address && Stores == other.Stores;
}
