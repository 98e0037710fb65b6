using System.Runtime.CompilerServices;

namespace BossActors.Processor;

/// <summary>The six-bit character code: that of the UNIVAC 1004 and 1005, and [R] for this machine.</summary>
internal static class CharacterSet
{
    public const string InCodeOrder = " ]-0123456789\\;[&:.?ABCDEFGHI#<='*$!JKLMNOPQR(@^~%,+/STUVWXYZ{>)";
    public const int PerWord = 4;

    /// <summary>On the typewriter, the character that returns the carriage and ends a message.</summary>
    public const char CarriageReturn = '~';

    private static readonly int[] Codes =
    [
        .. Enumerable.Range(0, 128).Select(character => InCodeOrder.IndexOf((char)character)),
    ];

    public static bool Contains(char character) => character < Codes.Length && Codes[character] >= 0;

    /// <summary>A plain loop, since the library's vector search is not compiled ahead of time and starts slowly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool ContainsAll(ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            if (!Contains(character))
                return false;
        }

        return true;
    }

    public static int Code(char character) =>
        Contains(character)
            ? Codes[character]
            : throw new ArgumentOutOfRangeException(
                nameof(character),
                character,
                "Not in the machine's character set."
            );

    /// <summary>The character at a position of a word, counted from 0 at the left.</summary>
    public static char At(Word word, int position) => InCodeOrder[(word.Bits >> (18 - (6 * position))) & 63];

    /// <summary>
    /// Packs text from the left, filling out the last word, and any more that are asked for, with blanks.
    /// </summary>
    public static Word[] Encode(ReadOnlySpan<char> text, int leastWords = 1)
    {
        var words = new Word[Math.Max(leastWords, (text.Length + PerWord - 1) / PerWord)];
        Encode(text, words);
        return words;
    }

    /// <summary>The same, into words that are blank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Encode(ReadOnlySpan<char> text, Span<Word> words)
    {
        var codes = Codes;
        var bits = 0;
        for (var i = 0; i < text.Length; i++)
        {
            var code = text[i] < codes.Length ? codes[text[i]] : -1;
            bits = (bits << 6) | (code < 0 ? Code(text[i]) : code);
            if ((uint)i % PerWord == PerWord - 1)
                words[(int)((uint)i / PerWord)] = new(bits & Word.MagnitudeMask);
        }

        if (text.Length % PerWord is > 0 and var over)
            words[text.Length / PerWord] = new((bits << (6 * (PerWord - over))) & Word.MagnitudeMask);
    }

    public static string Decode(params ReadOnlySpan<Word> words) =>
        string.Create(words.Length * PerWord, words, static (text, source) => Decode(source, text));

    /// <summary>The same, into room that is given. Returns the part of it that was used.</summary>
    public static Span<char> Decode(ReadOnlySpan<Word> words, Span<char> room)
    {
        var rest = room;
        foreach (var word in words)
        {
            (rest[3], rest[2], rest[1], rest[0]) = (At(word, 3), At(word, 2), At(word, 1), At(word, 0));
            rest = rest[PerWord..];
        }

        return room[..^rest.Length];
    }
}
