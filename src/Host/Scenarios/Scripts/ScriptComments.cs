using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>
/// Finds where the comment of a script's line starts. The typewriter has a <c>#</c> too, so one with text hard against
/// it may be part of a message, as in <c>type RC ORDER #12</c>.
/// </summary>
internal static partial class ScriptComments
{
    /// <summary>Each one that is tried may mean a look at the disk.</summary>
    private const int MostHashes = 8;

    /// <summary>
    /// A line without the comment that leaves no doubt: a whole line, or a # with a blank on each side.
    /// </summary>
    public static string WithoutPlain(string line)
    {
        var blanked = string.Concat(
            line.Select(character => character != '\n' && char.IsWhiteSpace(character) ? ' ' : character)
        );
        return Plain().Replace(blanked.Trim(), "");
    }

    /// <summary>After a verb that takes neither text nor a file, any # starts a comment.</summary>
    public static string WithoutAny(string rest) => rest.Split('#')[0].TrimEnd();

    /// <summary>One of the console's own commands without its comment. Only two take text or a file's name.</summary>
    public static string AfterCommand(string line) =>
        TakesText().IsMatch(line) ? WithoutPlain(line) : WithoutAny(WithoutPlain(line));

    /// <param name="namesSomething">Whether a text names a file or a reel that is there.</param>
    public static string AfterFile(string rest, Func<string, bool> namesSomething)
    {
        var cuts = Cuts(rest).ToList();
        return cuts.Count == 0 ? rest : cuts.Append(rest).LastOrDefault(namesSomething, cuts[0]);
    }

    /// <summary>A program may want a # in its messages. The supervisor's never have one.</summary>
    public static string AfterTyping(string message)
    {
        return Cuts(message).FirstOrDefault(IsRemark, message);

        bool IsRemark(string before) =>
            ForSupervisor().IsMatch(before)
            || !CanBeTyped(message[before.Length..])
            || message.Length > Typing.LongestTypeIn;
    }

    /// <summary>A # is waited for if the machine seems able to type it.</summary>
    public static string AfterExpecting(string text, KnownTexts known)
    {
        return Cuts(text).FirstOrDefault(IsRemark, text);

        bool IsRemark(string before)
        {
            var tail = text[before.Length..].TrimStart().Split(" within ")[0].Split(" and ")[0].Split(" #")[0];
            var word = tail.Split(' ')[0].ToUpperInvariant();
            if (!CanBeTyped(tail))
                return true;
            if (known.IsAnywhere(word))
                return false;
            if (IsSmallAfterCapitals(before, tail))
                return true;
            return !word.Any(char.IsAsciiDigit) && !known.IsWritten("#");
        }
    }

    /// <summary>What looks like a comment in a message but is part of it, if anything does.</summary>
    public static string? Doubtful(string message)
    {
        if (Foreign().Match(message) is { Success: true } foreign)
            return message[foreign.Index..].Trim();
        return Cuts(message)
            .Select(before => message[before.Length..].Trim())
            .FirstOrDefault(tail => tail is [_, var first, ..] && char.IsLetter(first));
    }

    /// <summary>Whether a text has something that starts a comment in other languages.</summary>
    public static bool HasForeign(string text) => Foreign().IsMatch($" {text}");

    private static bool IsSmallAfterCapitals(string before, string tail) =>
        tail.Any(char.IsLower) && !before.Split(" and ").Any(text => text.Any(char.IsLower));

    private static bool CanBeTyped(string text) => text.ToUpperInvariant().All(CharacterSet.Contains);

    /// <summary>What comes before each # that follows a blank.</summary>
    private static IEnumerable<string> Cuts(string text) =>
        Tight().Matches(text).Take(MostHashes).Select(match => text[..match.Index].TrimEnd());

    [GeneratedRegex(@"^#.*| +#( .*)?$")]
    private static partial Regex Plain();

    [GeneratedRegex(@"^\s*(save|break\s+on)\s", RegexOptions.IgnoreCase)]
    private static partial Regex TakesText();

    [GeneratedRegex(" #")]
    private static partial Regex Tight();

    [GeneratedRegex(@" (//|;|/\*)( |$|[a-z])")]
    private static partial Regex Foreign();

    // The type-ins of manual V.D.5 that are refused with anything more after them. Those that load characters
    // need three words.
    [GeneratedRegex(@"^(RS|(RT|[ACDFIO]|L[DFIO]|EI|M.)( |$)|J|L[AC] +\S+ +\S)", RegexOptions.IgnoreCase)]
    private static partial Regex ForSupervisor();
}
