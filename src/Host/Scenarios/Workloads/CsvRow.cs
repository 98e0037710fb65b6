using Microsoft.VisualBasic.FileIO;

namespace BossActors.Host.Scenarios;

/// <summary>A row of a table that a spreadsheet or a program has saved, with commas, semicolons or tabs.</summary>
internal sealed record CsvRow(Place Place, string[] Cells)
{
    /// <summary>Leaves out empty rows, comments, and Excel's line that names the separator.</summary>
    public static List<CsvRow> AllIn(string path, byte[] content)
    {
        List<SourceLine> lines = [];
        var number = 0;
        foreach (var line in TextFile.Split(TextFile.Text(path, content)))
        {
            number++;
            if (line.Trim() is [not '#', ..] && !line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
                lines.Add(new(new(path, number), line.ToString()));
        }

        var separator = SeparatorOf(lines);
        var rows = lines.Select(line => new CsvRow(line.Place, CellsOf(line, separator)));
        return [.. rows.Where(row => row.Cells.Any(cell => cell.Length > 0))];
    }

    /// <summary>A title may have none, so the last line decides. A comma may be part of a number, so it comes last.</summary>
    private static string SeparatorOf(List<SourceLine> lines)
    {
        var last = lines.Count == 0 ? "" : lines[^1].Text.Trim();
        if (last.Contains(';'))
            return ";";
        var hasTabs = last.Contains('\t') && !last.Contains(",\t", StringComparison.Ordinal);
        return hasTabs ? "\t" : ",";
    }

    private static string[] CellsOf(SourceLine line, string separator)
    {
        var cells = line.Text.Contains('"') ? Unquoted(line, separator) : line.Text.Split(separator);
        return Array.ConvertAll(cells, cell => TextFile.PlainBlanks(cell).Trim());
    }

    private static string[] Unquoted(SourceLine line, string separator)
    {
        try
        {
            using var parser = new TextFieldParser(new StringReader(line.Text)) { Delimiters = [separator] };
            return parser.ReadFields() ?? [];
        }
        catch (MalformedLineException)
        {
            throw new InputException(line.Place, "a quote is not closed");
        }
    }
}
