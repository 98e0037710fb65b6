namespace BossActors.Processor;

/// <summary>Prints a program with its addresses and words beside the source, and then its labels.</summary>
internal static class Listing
{
    public static IEnumerable<string> Of(AssembledProgram program)
    {
        yield return " line  addr   word       source";
        foreach (var (source, address, words) in program.Listing)
        {
            var number = source.Place.Line == 0 ? "" : $"{source.Place.Line}";
            yield return Row(number, address, words.IsEmpty ? null : words[0], source.Text);
            for (var i = 1; i < words.Length; i++)
                yield return Row("", address + i, words[i], "");
        }

        yield return "";
        foreach (var row in program.Labels.Chunk(5))
            yield return string.Join("   ", row.Select(label => $"{label.Key, -8} {Octal.Address(label.Value)}"));
        yield return "";
        foreach (var symbol in program.GivenSymbols)
            yield return $"{symbol.Name} is {symbol.Number}, from {symbol.Place}";
        yield return $"{program.Size} words from {Octal.Address(program.First)}; starts at {Octal.Address(program.Segments[0].Transfer)}";
    }

    private static string Row(string line, Address? address, Word? word, string text) =>
        $"{line, 5}  {(address is { } known ? Octal.Address(known) : ""), 5}  {word, 9}  {text}".TrimEnd();
}
