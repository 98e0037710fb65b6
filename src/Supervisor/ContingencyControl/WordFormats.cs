namespace BossActors.Supervisor;

/// <summary>
/// The formats in which the operator sees and types words (manual V.D.5.b). A plus sign is shown as a blank.
/// </summary>
internal static class WordFormats
{
    /// <summary>The fields of each octal format, by their left and right bits.</summary>
    private static readonly Dictionary<char, (int Left, int Right)[]> OctalFields = new()
    {
        ['C'] = [(24, 21), (20, 16), (15, 1)],
        ['F'] = [(24, 21), (20, 16), (15, 11), (10, 1)],
        ['I'] = [(24, 21), (20, 15), (14, 11), (10, 1)],
        ['O'] = [(24, 1)],
    };

    public static bool Exists(char format) => format is 'A' or 'D' || OctalFields.ContainsKey(format);

    public static string Show(char format, Word word) =>
        (word.IsMinus ? "-" : " ")
        + format switch
        {
            'A' => CharacterSet.Decode(word),
            'D' => $"{ExcessThree.Decode(word):000000}",
            _ => string.Join(
                ' ',
                OctalFields[format]
                    .Select(field =>
                        Octal.Format(word.Field(field.Left, field.Right), (field.Left - field.Right + 3) / 3)
                    )
            ),
        };

    public static Word? Parse(char format, string text)
    {
        if (format != 'A')
            text = text.Trim();
        var minus = text.StartsWith('-');
        if (text is ['-' or '+' or ' ', ..])
            text = text[1..];
        if (format == 'A')
            return text.Length <= CharacterSet.PerWord ? Word.Of(minus, CharacterSet.Encode(text)[0].Bits) : null;
        if (format == 'D')
            return Octal.ParseDecimal(text) is { } digits and < ExcessThree.Modulus
                ? ExcessThree.Encode(minus, digits)
                : null;

        var parts = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (!OctalFields.TryGetValue(format, out var fields) || parts.Length != fields.Length)
            return null;
        var word = Word.Of(minus, 0);
        foreach (var (part, (left, right)) in parts.Zip(fields))
        {
            if (Octal.Parse(part) is not { } value || value >> (left - right + 1) != 0)
                return null;
            word = word.With(left, right, value);
        }

        return word;
    }
}
