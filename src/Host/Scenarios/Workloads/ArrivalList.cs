using Microsoft.VisualBasic.FileIO;

namespace BossActors.Host.Scenarios;

/// <summary>Reads the arrivals that a task lists in <c>at</c>: times, or a CSV file of them.</summary>
internal static class ArrivalList
{
    private static readonly string[] Units = ["us", "ms", "s"];

    public static ImmutableArray<Micros> Read(Setting at, string task, InputFiles files)
    {
        var file = at is ObjectSetting named && named.Find("file") is not null ? named.Only("file")["file"] : null;
        var times = file is null
            ? at.Items.SelectMany(item => IsFile(item) ? FromFile(item, task, files) : [item.Time()])
            : FromFile(file, task, files);
        return [.. times.Order()];
    }

    private static bool IsFile(Setting item) =>
        Duration.Parse(item.Text) is null
        && Path.GetExtension(item.Text) is ['.', var first, _, _]
        && char.IsAsciiLetter(first);

    /// <summary>
    /// The times are in the column whose heading starts with arrival, time or at, or else in the first. A heading can
    /// give their unit, as in <c>arrival_us</c>. If there is a column <c>task</c>, only this task's rows count.
    /// </summary>
    private static List<Micros> FromFile(Setting file, string task, InputFiles files)
    {
        var (path, content) = files.Read(file);
        var rows = Rows(path, content);
        var hasHeadings = rows is [{ Cells: [[var first, ..], ..] }, ..] && char.IsLetter(first);
        string[] headings = hasHeadings ? [.. rows[0].Cells.Select(cell => cell.ToLowerInvariant())] : [];
        var taskColumn = Array.IndexOf(headings, "task");
        var timeColumn = Array.FindIndex(headings, heading => WordsOf(heading) is ["arrival" or "time" or "at", ..]);
        timeColumn =
            timeColumn >= 0 ? timeColumn
            : taskColumn == 0 ? 1
            : 0;
        var unit = WordsOf(headings.ElementAtOrDefault(timeColumn) ?? "").LastOrDefault(Units.Contains) ?? "";
        var own = rows.Skip(hasHeadings ? 1 : 0)
            .Where(row =>
                taskColumn < 0
                || task.Equals(row.Cells.ElementAtOrDefault(taskColumn), StringComparison.OrdinalIgnoreCase)
            );
        List<Micros> times = [.. own.Select(row => TimeIn(row, timeColumn, unit))];
        return times.Count > 0 ? times : throw file.Error($"{path} has no arrivals for {task}");
    }

    private static string[] WordsOf(string heading) =>
        heading.Split(['_', '-', ' ', '(', ')'], StringSplitOptions.RemoveEmptyEntries);

    private static Micros TimeIn(Row row, int column, string unit)
    {
        var cell = row.Cells.ElementAtOrDefault(column) ?? "";
        return Duration.Parse(cell)
            ?? Duration.Parse(cell + unit)
            ?? throw new InputException(
                row.Place,
                $"'{cell}' is not a time; write its unit, as in 250ms, or give the column a heading such as arrival_ms"
            );
    }

    private static List<Row> Rows(string path, byte[] content)
    {
        var lines = TextFile.Lines(path, content).Where(line => line.Text.Trim() is [not '#', ..]).ToList();
        var delimiter = lines is [var head, ..] && head.Text.Contains(';') ? ";" : ",";
        return
        [
            .. lines
                .Select(line => new Row(line.Place, Cells(line, delimiter)))
                .Where(row => row.Cells.Any(cell => cell.Length > 0)),
        ];
    }

    private static string[] Cells(SourceLine line, string delimiter)
    {
        if (!line.Text.Contains('"'))
            return line.Text.Split(delimiter, StringSplitOptions.TrimEntries);
        try
        {
            using var parser = new TextFieldParser(new StringReader(line.Text)) { Delimiters = [delimiter] };
            return parser.ReadFields() ?? [];
        }
        catch (MalformedLineException)
        {
            throw new InputException(line.Place, "a quote is not closed");
        }
    }

    private sealed record Row(Place Place, string[] Cells);
}
