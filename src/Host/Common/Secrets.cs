using System.Text.RegularExpressions;

namespace BossActors.Host.Common;

/// <summary>Keeps passwords out of messages that quote what the user typed or what a library said.</summary>
internal static partial class Secrets
{
    private const string Mask = "***";

    /// <summary>What comes just before a password: its key, or the user's name in a URL.</summary>
    private const string Key = @"(password|passwd|\bpwd|\bpsw|\bapikey)\s*=\s*",
        UrlUser = @"://[^/:\s]*:";

    /// <summary>The user's name in a URL that has lost its start, as in <c>me:secret@host/db</c>.</summary>
    private const string BareUser = @"(^|[\s'""=/:])[\w.-]{2,}:(?![/\\])";

    /// <summary>Hides passwords within a sentence, where it has to be guessed how far each goes.</summary>
    public static string Hide(string text) => InSentence().Replace(text, Mask);

    /// <summary>Hides all of one argument that could be part of a password, however that is quoted.</summary>
    public static string HideInArgument(string argument) => InArgument().Replace(argument, Mask);

    public static bool AreIn(string argument) => InArgument().IsMatch(argument);

    [GeneratedRegex(
        $$"""(?<={{Key}})(?!\s|\*\*\*)("([^"]|"")*"|'([^'\\]|\\.|'')*'|[^;&']+)"""
            + $@"|(?<={UrlUser}|{BareUser})\S+(?=@[\w\[%/])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex InSentence();

    [GeneratedRegex(
        $@"(?<={Key}).+|(?<={UrlUser}).+(?=@)|(?<={BareUser})\S+(?=@[\w\[%/])",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex InArgument();
}
