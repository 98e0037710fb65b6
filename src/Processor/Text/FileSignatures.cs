namespace BossActors.Processor;

/// <summary>
/// Knows, by their first bytes, the files that people give by mistake for a deck, a tape or a source.
/// </summary>
internal static class FileSignatures
{
    /// <summary>What the file is, with what to do about it, or null if it is none of these.</summary>
    public static string? KindOf(ReadOnlySpan<byte> file) =>
        file switch
        {
            [0x1F, 0x8B, ..] => "compressed with gzip; unpack it first",
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0, ..] => "compressed with xz; unpack it first",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed with Zstandard; unpack it first",
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, 0x26, ..] => "compressed with bzip2; unpack it first",
            [0x50, 0x4B, 3, 4, ..] => "a ZIP archive or an office document; unpack it, or save it as plain text",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an office document; save it as plain text",
            [0x89, 0x50, 0x4E, 0x47, ..] or [0xFF, 0xD8, 0xFF, ..] => "a picture",
            _ when file.StartsWith(@"{\rtf1"u8) => "a Rich Text document; save it as plain text",
            _ when file.StartsWith("%PDF-1."u8) || file.StartsWith("%PDF-2."u8) =>
                "a PDF document; save it as plain text",
            _ when file.StartsWith("SQLite format 3\0"u8) => "a SQLite database, such as a store of runs",
            _ when file.StartsWith("BOSSRUN\n"u8) && file is [_, _, _, _, _, _, _, _, _, 0, ..] => "an exported run",
            _ => null,
        };
}
