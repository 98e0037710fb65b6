using System.Buffers.Binary;

namespace BossActors.Synchronizers;

/// <summary>A block, or a tape mark if it has no data.</summary>
/// <param name="Offset">Where it starts in its file.</param>
internal readonly record struct TapeRecord(ReadOnlyMemory<byte> Data, bool Bad = false, int Offset = 0)
{
    /// <summary>Whether it is a block of this machine: whole words of 25 bits, and not too many.</summary>
    public bool HoldsWords
    {
        get
        {
            var bytes = Data.Span;
            for (var i = 0; i < bytes.Length; i += WordBytes.PerWord)
            {
                if (bytes[i] > 1)
                    return false;
            }

            return bytes.Length % WordBytes.PerWord == 0
                && bytes.Length <= FunctionSpecification.LongestBlock * WordBytes.PerWord;
        }
    }
}

/// <summary>
/// SIMH's <c>.tap</c> format: each record is its length, its data padded to an even length, and its length again.
/// </summary>
internal static class TapeFile
{
    public const int LengthBytes = 4;
    private const uint BadFlag = 0x8000_0000,
        EraseGap = 0xFFFF_FFFE,
        EndMarker = 0xFFFF_FFFF,
        LongestRecord = 0xFF_FFFF;

    /// <summary>
    /// The two bytes that are left of an erase gap that a record ends in, read with the two after them.
    /// </summary>
    private const uint HalfGap = 0xFFFE_FFFF;

    private const string LengthsDiffer =
        "this is not a SIMH tape file, or it is damaged: the lengths before and after this record differ";

    /// <summary>
    /// Whether a file starts as only a tape does: with a mark, a gap, the end, or a record's length.
    /// </summary>
    public static bool Begins(ReadOnlySpan<byte> file) =>
        file is [_, _, 0, 0 or 0x80, ..] and not [0xFF, 0xFE, ..]
        || (file.Length >= LengthBytes && Marker(file) is EraseGap or HalfGap or EndMarker);

    /// <summary>
    /// The records of a file from any machine, without its erase gaps and whatever follows its end marker.
    /// </summary>
    public static IEnumerable<TapeRecord> Records(string name, ReadOnlyMemory<byte> file)
    {
        for (var at = 0; at < file.Length; )
        {
            if (file.Length - at < LengthBytes)
                throw Broken(name, file, at, "the tape is cut short within the length of a record");
            var marker = Marker(file.Span[at..]);
            if (marker == EndMarker)
                yield break;
            if (marker is EraseGap or HalfGap)
            {
                at += marker == HalfGap ? LengthBytes / 2 : LengthBytes;
                continue;
            }

            var length = marker & ~BadFlag;
            if (length > LongestRecord)
                throw Broken(name, file, at, "this is not a SIMH tape file: no record length stands here");
            var size = SizeOfRecord(file.Span[at..]);
            if (size > file.Length - at)
            {
                var cause = $"the tape is cut short: a record of {length} bytes starts here, and the file ends first";
                throw Broken(name, file, at, cause);
            }

            if (Marker(file.Span[(at + size - LengthBytes)..]) != marker)
                throw Broken(name, file, at, LengthsDiffer);
            yield return new(file.Slice(at + LengthBytes, (int)length), marker != length, at);
            at += size;
        }
    }

    /// <summary>Reads a file that is to be mounted, and so must hold this machine's words.</summary>
    public static Medium Read(string name, ReadOnlyMemory<byte> file)
    {
        var medium = new MediumBuilder(Medium.Empty);
        foreach (var record in Records(name, file))
        {
            if (!record.Bad && !record.HoldsWords)
                throw Broken(
                    name,
                    file,
                    record.Offset,
                    $"the tape comes from another kind of machine: {Misfit(record)}"
                );
            Append(medium, record.Data.Span, record.Bad);
        }

        return medium.ToMedium();
    }

    public static Medium Of(IEnumerable<Word[]> blocks)
    {
        var medium = new MediumBuilder(Medium.Empty);
        foreach (var block in blocks)
            WordBytes.Write(block, AddRecord(medium, block.Length * WordBytes.PerWord));
        return medium.ToMedium();
    }

    public static void Append(MediumBuilder medium, ReadOnlySpan<byte> data, bool bad = false) =>
        data.CopyTo(AddRecord(medium, data.Length, bad));

    /// <summary>Adds a record, and returns its data for the caller to fill in at once.</summary>
    public static Span<byte> AddRecord(MediumBuilder medium, int length, bool bad = false)
    {
        var marker = (uint)length | (bad ? BadFlag : 0);
        var record = medium.Extend(SizeOf(marker));
        BinaryPrimitives.WriteUInt32LittleEndian(record, marker);
        if (length % 2 == 1)
            record[LengthBytes + length] = 0;
        BinaryPrimitives.WriteUInt32LittleEndian(record[^LengthBytes..], marker);
        return record.Slice(LengthBytes, length);
    }

    /// <summary>The size of a whole record, given the length that stands before or after it.</summary>
    public static int SizeOfRecord(ReadOnlySpan<byte> length) => SizeOf(Marker(length));

    public static TapeRecord RecordAt(ReadOnlyMemory<byte> bytes)
    {
        var marker = Marker(bytes.Span);
        return new(bytes.Slice(LengthBytes, (int)(marker & ~BadFlag)), (marker & BadFlag) != 0);
    }

    private static uint Marker(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    private static int SizeOf(uint marker) =>
        marker == 0 ? LengthBytes : (2 * LengthBytes) + (((int)(marker & ~BadFlag) + 1) & ~1);

    private static string Misfit(TapeRecord record) =>
        $"this record of {record.Data.Length} bytes is not a block of 25-bit words";

    private static InputException Broken(string name, ReadOnlyMemory<byte> file, int offset, string cause)
    {
        var guess = DeckFormats.WhatElse(name, file.Span) is { } kind ? $"; the file seems to be {kind}" : "";
        return new(new Place(name), $"at byte {offset}, {cause}{guess}");
    }
}
