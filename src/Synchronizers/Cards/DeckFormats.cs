using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace BossActors.Synchronizers;

/// <summary>
/// Tells text from column binary, and both from the decks of other simulators, by what a file holds.
/// </summary>
internal static class DeckFormats
{
    private const int UnusedBits = 0x0F,
        Ebcdic = 37;

    private const string Wanted =
        "a deck is lines of text, or SIMH's column binary with 160 bytes a card and the low byte first";

    /// <summary>Whether a file is column binary as SIMH has it, though perhaps cut short.</summary>
    public static bool IsColumnBinary(string name, ReadOnlySpan<byte> file)
    {
        // Text can have the four zero bits too: all UTF-16 with the high byte first does, and so do lines of one zero.
        if (file.Length < 2 || CountStrayBits(file, lowByte: 0) > 0)
            return false;
        if (HasBlankColumn(file))
            return true;

        // A line's end is no character on a card, in whatever encoding it is written.
        if (file.Length >= Card.Bytes && Card.FirstUnreadable(file) is null)
            return true;
        if (!TextEncodings.LooksWritten(file))
            return file.Length >= Card.Bytes || !HasLineEnd(file);

        // Only for one line of text with no end does the name have to decide.
        var isNamedSo = Path.GetExtension(name).ToUpperInvariant() is ".CBN" or ".BIN";
        return isNamedSo && file.Length % Card.Bytes == 0 && !HasLineEnd(file);
    }

    /// <summary>Why a file that was to be read as lines of text cannot be, or null if it can.</summary>
    public static string? Unreadable(string name, ReadOnlySpan<byte> file)
    {
        if (FileSignatures.KindOf(file) is not null)
            return null;
        if (IsColumnBinary(name, file))
            return "this is not a text file: it seems to be a column-binary deck";
        if (IsTape(file))
            return "this is not a text file: it seems to be a tape, which boss tape to-text can convert";
        if (ForeignDeck(file) is { } kind)
            return $"this seems to be {kind}; {Wanted}";
        return DamagedColumn(file) is { } column
            ? $"card {(column / Card.Columns) + 1}, column {(column % Card.Columns) + 1}: this seems to be a damaged "
                + "column-binary deck, since the low 4 bits of this column are not zero"
            : null;
    }

    /// <summary>What a file that is no sound tape seems to be instead, or null if nothing is known.</summary>
    public static string? WhatElse(string name, ReadOnlySpan<byte> file)
    {
        if (FileSignatures.KindOf(file) is { } kind)
            return kind;
        if (file.Length % Card.Bytes == 0 && IsColumnBinary(name, file))
            return "a column-binary deck";
        return TextEncodings.LooksWritten(file) ? "text, which boss tape from-text can convert" : null;
    }

    private static string? ForeignDeck(ReadOnlySpan<byte> file)
    {
        if (IsSevenTrack(file))
            return "a deck in 7-track form (BCD, or column binary with parity bits)";
        if (IsEbcdic(file))
            return "a deck in EBCDIC, which dd conv=ascii cbs=80 can convert";
        if (IsUnbroken(file))
            return "cards of 80 characters with no line ends, which fold -w 80 can add";
        if (file.IsEmpty || file.Length % Card.Bytes != 0)
            return null;

        if (IsSwapped(file))
            return "column binary with the high byte first, which dd conv=swab can convert";
        return IsInLowBits(file) ? "column binary with the holes in the low 12 bits of each column" : null;
    }

    private static bool IsTape(ReadOnlySpan<byte> file)
    {
        if (file is not [_, _, 0, 0, ..] || BinaryPrimitives.ReadInt32LittleEndian(file) == 0)
            return false;
        var size = TapeFile.SizeOfRecord(file);
        return size <= file.Length && file[..size].EndsWith(file[..TapeFile.LengthBytes]);
    }

    /// <summary>Each byte is six holes and a parity bit, and the highest bit starts a card.</summary>
    private static bool IsSevenTrack(ReadOnlySpan<byte> file)
    {
        if (file is not [>= 0x80, ..] || file.Length < Card.Columns || Utf8.IsValid(file))
            return false;
        if (file is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
            return false;

        var odd = 0;
        var starts = 0;
        foreach (var code in file)
        {
            odd += BitOperations.PopCount(code & 0x7Fu) % 2;
            starts += code >> 7;
        }

        return (odd == 0 || odd == file.Length) && starts * 4 < file.Length;
    }

    private static bool IsEbcdic(ReadOnlySpan<byte> file)
    {
        var sample = file[..Math.Min(file.Length, TextEncodings.Sample)];
        if (sample.Length < 8 || sample.ContainsAny((byte)' ', (byte)'\n', (byte)0) || Utf8.IsValid(file))
            return false;

        var text = CodePagesEncodingProvider.Instance.GetEncoding(Ebcdic)?.GetString(sample) ?? "";
        var readable = text.Count(character => character is (>= ' ' and <= '~') or '\n' or '\r' or '\u0085');
        return readable * 10 >= sample.Length * 9;
    }

    /// <summary>Whether it is card images that are padded with blanks, one straight after the other.</summary>
    private static bool IsUnbroken(ReadOnlySpan<byte> file) =>
        file.Length > Card.Columns
        && file.Length % Card.Columns == 0
        && !file.ContainsAnyExceptInRange((byte)' ', (byte)'~')
        && file.IndexOf("  "u8) >= 0;

    private static bool IsSwapped(ReadOnlySpan<byte> file)
    {
        if (CountStrayBits(file, lowByte: 1) > 0)
            return false;
        if (!TextEncodings.LooksWritten(file))
            return HasBlankColumn(file) || !HasLineEnd(file) || IsNoise(file);

        Span<byte> first = stackalloc byte[Card.Bytes];
        for (var i = 0; i < first.Length; i++)
            first[i] = file[i ^ 1];
        return Card.IsText(first) && !HasLineEnd(file);
    }

    private static bool IsInLowBits(ReadOnlySpan<byte> file)
    {
        for (var i = 1; i < file.Length; i += 2)
        {
            if (file[i] > 0x0F)
                return false;
        }

        return HasBlankColumn(file) || IsNoise(file);
    }

    /// <summary>
    /// The first column with stray bits, counted through the deck, if nearly all the others are sound.
    /// </summary>
    private static int? DamagedColumn(ReadOnlySpan<byte> file)
    {
        if (file.Length < Card.Bytes || file is [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..])
            return null;
        if (CountStrayBits(file, lowByte: 0) * 40L > file.Length || TextEncodings.LooksWritten(file))
            return null;

        for (var i = 0; i + 1 < file.Length; i += 2)
        {
            if ((file[i] & UnusedBits) != 0)
                return i / 2;
        }

        return null;
    }

    /// <summary>How many columns have any of the four bits that stand for no row.</summary>
    private static int CountStrayBits(ReadOnlySpan<byte> file, int lowByte)
    {
        var count = 0;
        for (var i = 0; i + 1 < file.Length; i += 2)
            count += (file[i + lowByte] & UnusedBits) == 0 ? 0 : 1;
        return count;
    }

    private static bool HasBlankColumn(ReadOnlySpan<byte> file) =>
        MemoryMarshal.Cast<byte, ushort>(file).Contains((ushort)0);

    private static bool HasLineEnd(ReadOnlySpan<byte> file) => file.ContainsAny((byte)'\n', (byte)'\r');

    private static bool IsNoise(ReadOnlySpan<byte> file) =>
        TextEncodings.IsFullOfControls(TextEncodings.Decode(file[..Math.Min(file.Length, TextEncodings.Sample)]));
}
