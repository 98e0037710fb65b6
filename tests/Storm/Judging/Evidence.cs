using System.Text.RegularExpressions;

namespace BossActors.Tests.Storm;

/// <summary>All that the judge is shown of a night: what a person in the machine room could have seen.</summary>
/// <param name="ClosingLine">How many lines had been typed when the operator began the closing drill.</param>
/// <param name="WalkedOut">Whether the operator began it without seeing the work through.</param>
internal sealed record Evidence(
    ImmutableArray<LogLine> Log,
    ImmutableArray<string> Script,
    int ClosingLine,
    bool WalkedOut,
    Output AtEnd
)
{
    public bool Shows(string pattern) => Log.Any(line => !line.ByOperator && line.Has(pattern));
}

/// <summary>A line on the typewriter.</summary>
/// <param name="AfterSilence">Whether the typewriter was idle before it, so that no older message was waiting.</param>
/// <param name="Output">For a line that claims that work is done, the output as it was just then.</param>
internal sealed record LogLine(Micros Time, string Text, bool ByOperator, bool AfterSilence, Output Output)
{
    public bool Has(string pattern) => Patterns.Of(pattern).IsMatch(Text);

    /// <summary>The first group of a pattern, or null if the line does not match.</summary>
    public string Find(string pattern) =>
        Patterns.Of(pattern).Match(Text) is { Success: true } match ? match.Groups[1].Value : null;

    public int? Number(string pattern) => int.TryParse(Find(pattern), out var number) ? number : null;

    public override string ToString() => $"{Time / 1e6, 8:0.000} {(ByOperator ? ">" : " ")} {Text}";
}

/// <summary>What the output folder would hold if the run ended now.</summary>
internal sealed record Output(ImmutableArray<string> Printed, ImmutableArray<string> Punched, DataReel[] Reels)
{
    /// <summary>The reels with a sticker, oldest first: <c>NEW-01.2</c> comes after <c>NEW-01</c>.</summary>
    public IEnumerable<DataReel> Labelled(string sticker) => Reels.Where(reel => reel.Name.Split('.')[0] == sticker);

    public DataReel Latest(string sticker) => Labelled(sticker).LastOrDefault();
}

/// <summary>Keeps regular expressions, since the storm has more of them than the runtime's cache holds.</summary>
internal static class Patterns
{
    /// <summary>SUCO's line for a program that it has admitted. The group is its name.</summary>
    public const string Loaded = @"^(\S+) \d{5}-\d{5}$";

    /// <summary>The same for a principal program.</summary>
    public const string JobLoaded = @"^(JOB\d|LAST) \d{5}-\d{5}$";

    /// <summary>The supervisor admits that it has no principal program any more.</summary>
    public const string JobGone = @"^(JOB\d?|LAST) (LOST|NOT RESTARTED|NOT LOADED)";

    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, Regex> Known = [];

    public static Regex Of(string pattern) => Known.GetOrAdd(pattern, text => new(text));
}
