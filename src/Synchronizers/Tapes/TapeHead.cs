namespace BossActors.Synchronizers;

/// <summary>Reads and writes the records of a mounted reel, keeping its place in the drive's state.</summary>
internal sealed class TapeHead(MediumBuilder pieces, TapeState place, bool isRehearsing)
{
    private bool hasPretendedToWrite;

    public TapeHead(Medium content, TapeState place)
        : this(new(content), place, isRehearsing: false) { }

    public Medium Content => pieces.ToMedium();

    /// <summary>A second head on the same reel. It only pretends to write, and can read nothing after that.</summary>
    public TapeHead Rehearsing(TapeState ownPlace) => new(pieces, ownPlace, isRehearsing: true);

    /// <summary>Passes over the next record, or returns null at the load point or where the recording ends.</summary>
    public TapeRecord? Read(bool backward)
    {
        if (hasPretendedToWrite)
            return null;
        if (backward)
        {
            while (place.Offset == 0 && place.Piece > 0)
                place.Offset = pieces.LengthOf(--place.Piece);
            if (place.Offset == 0)
                return null;
            place.Offset -= TapeFile.SizeOfRecord(pieces[place.Piece].Span[(place.Offset - TapeFile.LengthBytes)..]);
            return TapeFile.RecordAt(pieces[place.Piece][place.Offset..]);
        }

        StepToNextPiece();
        var rest = pieces[place.Piece][place.Offset..];
        if (rest.IsEmpty)
            return null;
        place.Offset += TapeFile.SizeOfRecord(rest.Span);
        return TapeFile.RecordAt(rest);
    }

    /// <summary>Writes a record. Whatever was on the tape from here on is lost.</summary>
    public void Write(Operate order)
    {
        if (isRehearsing)
        {
            hasPretendedToWrite = true;
            return;
        }

        StepToNextPiece();
        pieces.Truncate(place.Piece, place.Offset);
        order.CopyDataTo(TapeFile.AddRecord(pieces, order.DataLength));
        place.Piece = pieces.Pieces - 1;
        place.Offset = pieces.LengthOf(place.Piece);
    }

    private void StepToNextPiece()
    {
        while (place.Offset == pieces.LengthOf(place.Piece) && place.Piece < pieces.Pieces - 1)
        {
            place.Piece = place.Piece + 1;
            place.Offset = 0;
        }
    }
}
