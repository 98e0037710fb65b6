namespace BossActors.Host.Scenarios;

/// <summary>An <c>include</c> line.</summary>
/// <param name="Key">The key of the object that it stands in.</param>
/// <param name="IsRequired">Whether it is an error if there is no such file.</param>
/// <param name="SaysFile">
/// Whether the name is within <c>file( )</c>, which lets it be relative to the current folder.
/// </param>
internal sealed record Inclusion(TextSetting Name, ImmutableArray<string> Key, bool IsRequired, bool SaysFile)
{
    private const string Keyword = "include";
    private const string OnlyFiles = "a scenario can include only files: nothing comes from a URL or a class path";

    /// <summary>Reads one, if one is next.</summary>
    public static Inclusion? TryRead(Scanner scanner, ImmutableArray<string> key)
    {
        if (!scanner.At(Keyword) || !IsStatement(scanner.AfterBlanks()[Keyword.Length..]))
            return null;

        var start = scanner.Here;
        scanner.Take(Keyword);
        var isRequired = Opens(scanner, "required(");
        var saysFile = Opens(scanner, "file(");
        if (Opens(scanner, "url(") || Opens(scanner, "classpath("))
            throw scanner.Error(OnlyFiles);
        if (scanner.Next != '"')
            throw scanner.Error(start, "include takes a file's name in straight double quotes: include \"other.conf\"");

        var name = scanner.Quoted().Lenient;
        if (name.Contains("://", StringComparison.Ordinal))
            throw scanner.Error(OnlyFiles);
        if (saysFile)
            Close(scanner);
        if (isRequired)
            Close(scanner);
        return new(new(start, name), key, isRequired, saysFile);
    }

    /// <summary>The word may also be a key, or the start of one.</summary>
    private static bool IsStatement(ReadOnlySpan<char> rest) =>
        rest is [var first, ..]
        && (first is '"' or '\n' || Scanner.IsBlank(first))
        && rest.TrimStart() is not ['=' or ':' or '{' or '+', ..];

    private static bool Opens(Scanner scanner, string opener)
    {
        scanner.SkipGaps();
        return scanner.Take(opener);
    }

    private static void Close(Scanner scanner)
    {
        scanner.SkipGaps();
        if (!scanner.Take(")"))
            throw scanner.Error("a ')' is missing after the name of the file");
    }
}
