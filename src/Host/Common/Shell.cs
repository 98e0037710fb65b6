namespace BossActors.Host.Common;

/// <summary>Writes commands for the user to paste.</summary>
internal static class Shell
{
    /// <summary>
    /// Makes text one argument, whatever is in it: for PowerShell on Windows, and for a POSIX shell elsewhere.
    /// </summary>
    public static string Quote(string text) =>
        text.Length > 0 && text.All(character => char.IsAsciiLetterOrDigit(character) || "-_./:=".Contains(character))
            ? text
            : $"'{text.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''", StringComparison.Ordinal)}'";
}
