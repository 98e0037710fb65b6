using Fastenshtein;

namespace BossActors.Processor;

/// <summary>Finds what a misspelt name was probably meant to be.</summary>
internal static class Suggestion
{
    public const string Opening = "; did you mean ";

    /// <summary>Comparing takes time with the product of the lengths, and longer text is not a name anyway.</summary>
    private const int LongestName = 300;

    /// <summary>The end of an error message that offers the nearest name, or nothing if none is near.</summary>
    public static string For(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } nearest ? $"{Opening}'{nearest}'?" : "";

    public static string? Nearest(string name, IEnumerable<string> known)
    {
        if (name.Length > LongestName)
            return null;

        var wrong = name.ToUpperInvariant();
        return known
            .Select(candidate => (Name: candidate, Distance: Levenshtein.Distance(wrong, candidate.ToUpperInvariant())))
            .Where(candidate => candidate.Distance <= Math.Max(1, (name.Length + 1) / 2))
            .OrderBy(candidate => candidate.Distance)
            .ThenBy(candidate => candidate.Name, StringComparer.Ordinal)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }
}
