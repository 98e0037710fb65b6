using BossActors.Host.Engine;
using CsvHelper;
using Google.Protobuf;

namespace BossActors.Host.Study;

/// <summary>Replays a window of a run, and writes its events as CSV while they come.</summary>
internal static class EventTable
{
    /// <summary>How every such table begins.</summary>
    public const string Signature = "time_us,kind,program,running,";

    /// <param name="progress">Is told how far the replay has come, and how many rows it has.</param>
    /// <returns>The number of rows.</returns>
    public static async Task<long> Write(
        Past past,
        Window window,
        IStretchPool pool,
        Stream stream,
        Action<Micros, long> progress,
        CancellationToken interrupted
    )
    {
        Encode([
                [.. EventRow.Columns.Select(column => column.Name)],
            ])
            .WriteTo(stream);
        var rows = 0L;
        var question = new StretchQuestion { Events = new() };
        await foreach (var piece in new SideBySide(pool, past.Scenario).Ask(past, window, question, interrupted))
        {
            piece.Csv.WriteTo(stream);
            rows += piece.Rows;
            if (piece.End is { } end)
                progress(end.Time, rows);
        }

        return rows;
    }

    public static StretchPiece PieceOf(List<EventRow> rows) =>
        new() { Csv = Encode(rows.Select(Cells)), Rows = rows.Count };

    private static string[] Cells(EventRow row) => [.. EventRow.Columns.Select(column => column.Cell(row) ?? "")];

    private static ByteString Encode(IEnumerable<string[]> records)
    {
        var bytes = new MemoryStream();

        // A text that a spreadsheet would take for a formula gets an apostrophe before it.
        using (var csv = CsvWriter.Create(bytes, new() { Injection = CsvInjection.Escape, NewLine = "\n" }))
        {
            foreach (var record in records)
                csv.WriteRecord(record);
        }

        return UnsafeByteOperations.UnsafeWrap(bytes.ToArray());
    }
}
