using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>A fault that a search has found, with what brings it about and why.</summary>
/// <param name="Seed">That of the jitter that it needs, or 0.</param>
/// <param name="Instant">Just before it happens.</param>
/// <param name="Breach">A rule of the manual that the failing run breaks, if it breaks one.</param>
internal sealed record Race(
    Symptom Symptom,
    ImmutableArray<Move> Moves,
    int Seed,
    Micros Instant,
    Finding? Breach,
    ImmutableArray<Interleaving> Interleavings
)
{
    /// <summary>The most delays that each get an interleaving, or that a heading names.</summary>
    public const int MostExplained = 3;

    /// <summary>What makes two findings the same.</summary>
    public string Identity =>
        $"{Symptom.Kind} {Breach?.Instructions.FirstOrDefault() ?? Interleavings.FirstOrDefault()?.Sentence}";

    public string Cause =>
        Seed > 0 ? $"With seed {Seed}"
        : Moves.IsEmpty ? "Without jitter"
        : Moves.Length > MostExplained ? $"With {Moves.Length} lines of schedule"
        : $"With {string.Join(" and ", Moves.Select(Describe))}";

    private static string Describe(Move move) =>
        $"{ScheduleText.Describe(move.Line.Of)} {(move.Line.Share > 0 ? $"{move.Line.Share:0%}" : $"{move.Line.Time:N0} us")} later";
}
