using System.Text;
using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>
/// Where the machine can get text to type: its programs' constants, the operator's messages, and its cards and reels.
/// That tells whether a # or an apostrophe in an <c>expect</c> is meant to be waited for.
/// </summary>
internal sealed partial class KnownTexts
{
    private readonly List<ProgramFile> unread = [];
    private readonly HashSet<string> texts = [];
    private readonly HashSet<byte[]> dataFiles = [];

    public KnownTexts(IEnumerable<ProgramFile> programs) => unread.AddRange(programs);

    public void Add(ProgramFile program) => unread.Add(program);

    public void AddMessage(string message) => texts.Add(message);

    public void AddData(byte[] file) => dataFiles.Add(file);

    /// <summary>Whether a constant or a message has some text, given in capitals.</summary>
    public bool IsWritten(string text)
    {
        texts.UnionWith(unread.SelectMany(ConstantsOf));
        unread.Clear();
        return texts.Any(known => known.Contains(text, StringComparison.Ordinal));
    }

    /// <summary>The same, or whether a deck or a reel has it. It starts with a mark, which has no case.</summary>
    public bool IsAnywhere(string text) =>
        IsWritten(text) || dataFiles.Any(file => Holds(file, Encoding.UTF8.GetBytes(text)));

    private static IEnumerable<string> ConstantsOf(ProgramFile program) =>
        program
            .Code.Listing.SelectMany(line =>
                Constant().Matches(Statement.WithoutComment(line.Source.Text.ToUpperInvariant()))
            )
            .Select(constant => constant.Value[1..^1].Replace("''", "'", StringComparison.Ordinal));

    private static bool Holds(ReadOnlySpan<byte> file, byte[] text)
    {
        while (file.IndexOf(text[0]) is >= 0 and var start && start + text.Length <= file.Length)
        {
            if (Ascii.EqualsIgnoreCase(file.Slice(start, text.Length), text))
                return true;
            file = file[(start + 1)..];
        }

        return false;
    }

    [GeneratedRegex("(?:'[^']*')+")]
    private static partial Regex Constant();
}
