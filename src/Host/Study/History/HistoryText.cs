using System.Globalization;
using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>Accesses as lines for people, and as rows of a table.</summary>
internal static class HistoryText
{
    /// <summary>Programs read these, so they are only ever added to, at the end.</summary>
    public static readonly ImmutableArray<string> Columns =
    [
        "time_us",
        "access",
        "address",
        "old",
        "new",
        "by",
        "source",
    ];

    public static string Heading => Line("Time", "Access", "Word", "Old", "New", "As", "By", "Source");

    /// <summary>Addresses and words are octal, as in a dump.</summary>
    public static string[] Cells(WordAccess access) =>
        [
            access.Time.ToString(CultureInfo.InvariantCulture),
            KindOf(access),
            Octal.Address(access.Address),
            AsNumber(new(access.Old)),
            AsNumber(new(access.New)),
            AsText(access.By),
            AsText(access.Source),
        ];

    public static string Line(WordAccess access) =>
        Line(
            Duration.Instant(access.Time),
            KindOf(access),
            $"{Octal.Address(access.Address)} {access.Label}",
            access.Writes ? $"{new Word(access.Old)}" : "",
            $"{new Word(access.New)}",
            WordText.Likely(new(access.New)),
            access.By,
            $"{access.Source}  {access.Instruction}"
        );

    private static string KindOf(WordAccess access) => access.Writes ? "write" : "read";

    private static string AsNumber(Word word) => word.ToString().TrimStart('+');

    /// <summary>A name that a spreadsheet would take for a formula gets an apostrophe before it.</summary>
    private static string AsText(string name) =>
        name is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{name}" : name;

    private static string Line(
        string time,
        string kind,
        string place,
        string old,
        string now,
        string reading,
        string by,
        string source
    ) => $"{time, 14}  {kind, -6}  {place, -16}  {old, -9}  {now, -9}  {reading, -8}  {by, -24}  {source}".TrimEnd();
}
