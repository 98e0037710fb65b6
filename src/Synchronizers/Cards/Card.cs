using System.Buffers.Binary;

namespace BossActors.Synchronizers;

/// <summary>
/// A card in SIMH's column binary: 80 columns of 16 bits, low byte first, row 12 highest and the low four bits zero.
/// </summary>
internal static class Card
{
    public const int Columns = 80,
        Bytes = 2 * Columns;

    /// <summary>The rows from the top of the card down.</summary>
    private static readonly int[] Rows = [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

    /// <summary>The punches of the signs on the UNIVAC 1004 and 1005; [R] for this machine.</summary>
    private static readonly (char Character, int[] Rows)[] Signs =
    [
        (' ', []),
        ('&', [12]),
        ('-', [11]),
        ('?', [12, 0]),
        ('!', [11, 0]),
        ('/', [0, 1]),
        ('+', [2, 8]),
        ('#', [3, 8]),
        ('@', [4, 8]),
        (':', [5, 8]),
        ('>', [6, 8]),
        ('\'', [7, 8]),
        ('.', [12, 3, 8]),
        ('{', [12, 4, 8]),
        ('[', [12, 5, 8]),
        ('<', [12, 6, 8]),
        ('=', [12, 7, 8]),
        ('$', [11, 3, 8]),
        ('*', [11, 4, 8]),
        (']', [11, 5, 8]),
        (';', [11, 6, 8]),
        ('^', [11, 7, 8]),
        ('~', [0, 2, 8]),
        (',', [0, 3, 8]),
        ('%', [0, 4, 8]),
        ('(', [0, 5, 8]),
        ('\\', [0, 6, 8]),
        (')', [0, 7, 8]),
    ];

    private static readonly int[] HolesOf = [.. Enumerable.Range(0, 128).Select(character => Holes((char)character))];
    private static readonly char[] CharacterOf = Invert();

    /// <summary>What stands in a card's text for a column that is no character.</summary>
    public static char Unreadable => '\uFFFD';

    public static byte[] FromText(ReadOnlySpan<char> text)
    {
        var card = new byte[Bytes];
        Punch(card, text);
        return card;
    }

    /// <summary>Punches text into a blank card.</summary>
    public static void Punch(Span<byte> card, ReadOnlySpan<char> text)
    {
        for (var i = 0; i < text.Length; i++)
            Punch(card, i, HolesOf[text[i]]);
    }

    public static string ToText(ReadOnlySpan<byte> card) => new(ToText(card, stackalloc char[Columns]));

    /// <summary>The same, into room for all its columns.</summary>
    public static Span<char> ToText(ReadOnlySpan<byte> card, Span<char> room)
    {
        var characters = CharacterOf;
        for (var i = 0; i < Columns; i++)
            room[i] = characters[Column(card, i)];
        return room[..Columns];
    }

    /// <summary>Punches untranslated words: two columns to a word, the first in bits 24-13 [R].</summary>
    public static byte[] FromWords(ReadOnlySpan<Word> words)
    {
        var card = new byte[Bytes];
        Punch(card, words);
        return card;
    }

    /// <summary>The same, into a blank card.</summary>
    public static void Punch(Span<byte> card, ReadOnlySpan<Word> words)
    {
        for (var i = 0; i < 2 * words.Length; i++)
            Punch(card, i, i % 2 == 0 ? words[i / 2].Field(24, 13) : words[i / 2].Field(12, 1));
    }

    public static Word[] ToWords(ReadOnlySpan<byte> card)
    {
        var words = new Word[Columns / 2];
        ToWords(card, words);
        return words;
    }

    /// <summary>The same, into room for all its words.</summary>
    public static void ToWords(ReadOnlySpan<byte> card, Span<Word> words)
    {
        for (var i = 0; i < words.Length; i++)
            words[i] = new((Column(card, 2 * i) << 12) | Column(card, (2 * i) + 1));
    }

    public static bool IsText(ReadOnlySpan<byte> card) => FirstUnreadable(card[..Bytes]) is null;

    /// <summary>The first column, counted from 0, whose holes are no character.</summary>
    public static int? FirstUnreadable(ReadOnlySpan<byte> columns)
    {
        for (var i = 0; i < columns.Length / 2; i++)
        {
            if (CharacterOf[Column(columns, i)] == Unreadable)
                return i;
        }

        return null;
    }

    /// <summary>The rows of some holes as an operator would say them, such as 12-0-1.</summary>
    public static string NameOfHoles(int holes) =>
        string.Join('-', Rows.Where((_, fromTop) => (holes & (1 << (11 - fromTop))) != 0));

    /// <summary>The holes of a column, row 12 highest.</summary>
    public static int Column(ReadOnlySpan<byte> card, int column) =>
        BinaryPrimitives.ReadUInt16LittleEndian(card[(2 * column)..]) >> 4;

    private static void Punch(Span<byte> card, int column, int holes) =>
        BinaryPrimitives.WriteUInt16LittleEndian(card[(2 * column)..], (ushort)(holes << 4));

    private static int Holes(char character)
    {
        int[] rows = character switch
        {
            >= '0' and <= '9' => [character - '0'],
            >= 'A' and <= 'I' => [12, character - 'A' + 1],
            >= 'J' and <= 'R' => [11, character - 'J' + 1],
            >= 'S' and <= 'Z' => [0, character - 'S' + 2],
            _ => Array.Find(Signs, sign => sign.Character == character).Rows ?? [],
        };
        return rows.Sum(row => 1 << (11 - Array.IndexOf(Rows, row)));
    }

    private static char[] Invert()
    {
        var characters = new char[1 << Rows.Length];
        Array.Fill(characters, Unreadable);
        foreach (var character in CharacterSet.InCodeOrder)
            characters[HolesOf[character]] = character;
        return characters;
    }
}
