using Fastenshtein;

namespace BossActors.Processor;

/// <summary>Finds what a misspelt name was probably meant to be.</summary>
internal static class Suggestion
{
    /// <summary>The end of an error message that offers the nearest name, or nothing if none is near.</summary>
    public static string For(string name, IEnumerable<string> known)
    {
        var wrong = name.ToUpperInvariant();
        var nearest = known
            .Select(candidate => (Name: candidate, Distance: Levenshtein.Distance(wrong, candidate.ToUpperInvariant())))
            .Where(candidate => candidate.Distance <= Math.Max(1, (name.Length + 1) / 2))
            .OrderBy(candidate => candidate.Distance)
            .ThenBy(candidate => candidate.Name, StringComparer.Ordinal)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
        return nearest is null ? "" : $"; did you mean '{nearest}'?";
    }
}
