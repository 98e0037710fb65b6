using System.Text.RegularExpressions;

namespace BossActors.Host;

/// <summary>Keeps passwords out of messages that quote what the user typed or what a library said.</summary>
internal static partial class Secrets
{
    public static string Hide(string text) => Password().Replace(text, "***");

    [GeneratedRegex("""(?<=\b(password|pwd|psw|apikey)\s*=\s*)("[^"]*"|'[^']*'|[^;&']+)|(?<=://[^/:@\s]*:)\S+(?=@)""", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}
