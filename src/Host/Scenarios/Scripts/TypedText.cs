namespace BossActors.Host.Scenarios;

/// <summary>How a script's text is compared with the typewriter's.</summary>
internal static class TypedText
{
    /// <summary>Letter case and the width of gaps make no difference to a match.</summary>
    public static string Normalize(string text) =>
        string.Join(' ', text.ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
