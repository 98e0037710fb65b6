using Google.Protobuf;

namespace BossActors.Host.Recording;

/// <summary>Converts an assembled program to and from a medium of a recording.</summary>
internal static class ProgramWire
{
    public static ByteString Put(ProgramFile program, ChunkSet chunks)
    {
        var code = program.Code;
        var stored = new StoredProgram
        {
            Name = program.Name,
            File = program.Place.File,
            Preamble = { program.Preamble.ToWords().Select(word => word.Bits) },
            First = code.First,
            Size = code.Size,
            HasOrigin = code.HasOrigin,
            Segments = { code.Segments.Select(From) },
            Labels =
            {
                code.Labels.Select(label => new StoredProgram.Types.Symbol { Name = label.Key, Value = label.Value }),
            },
            SupervisorNames = { code.SupervisorNames },
            Listing = { code.Listing.Select(From) },
        };
        return chunks.Put(Medium.Of(stored.ToByteArray()));
    }

    public static ProgramFile Get(ByteString name, ChunkSet chunks)
    {
        var stored = StoredProgram.Parser.ParseFrom(chunks.Get(name).ToArray());
        var code = new AssembledProgram(
            stored.First,
            stored.Size,
            stored.HasOrigin,
            [.. stored.Segments.Select(ToSegment)],
            stored.Labels.ToImmutableSortedDictionary(
                label => label.Name,
                label => label.Value,
                StringComparer.Ordinal
            ),
            stored.SupervisorNames.ToImmutableSortedSet(StringComparer.Ordinal),
            [.. stored.Listing.Select(line => ToLine(line, stored.File))]
        );
        return new(stored.Name, new(stored.File), Preamble.Read(stored.Preamble), code);
    }

    private static StoredProgram.Types.Segment From(Segment segment) =>
        new()
        {
            Name = segment.Name,
            Transfer = segment.Transfer,
            Covers = { segment.Covers },
            Addresses = { segment.Words.Select(word => word.Address) },
            Words = { segment.Words.Select(word => word.Value.Bits) },
            Relocated = { segment.Words.Select(word => (int)word.Relocated.GetValueOrDefault()) },
        };

    // The uses of DEF symbols are in the preamble, and the lines of source in the listing.
    private static Segment ToSegment(StoredProgram.Types.Segment stored)
    {
        var words = stored.Addresses.Select(
            (address, i) =>
                new AssembledWord(
                    address,
                    new(stored.Words[i]),
                    stored.Relocated[i] == 0 ? null : (AddressField)stored.Relocated[i],
                    [],
                    SourceLine.None
                )
        );
        return new(stored.Name, stored.Transfer, [.. stored.Covers], [.. words]);
    }

    private static StoredProgram.Types.Line From(ListingLine line)
    {
        var stored = new StoredProgram.Types.Line
        {
            Number = line.Source.Place.Line,
            Text = line.Source.Text,
            Words = { line.Words.Select(word => word.Bits) },
        };
        if (line.Address is { } address)
            stored.Address = address;
        return stored;
    }

    private static ListingLine ToLine(StoredProgram.Types.Line stored, string file) =>
        new(
            new(new(file, stored.Number), stored.Text),
            stored.HasAddress ? stored.Address : null,
            [.. stored.Words.Select(bits => new Word(bits))]
        );
}
