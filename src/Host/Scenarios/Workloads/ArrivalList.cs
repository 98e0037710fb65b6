using System.Globalization;
using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>Reads the arrivals that a task lists in <c>at</c>: times, or a CSV file of them.</summary>
internal static partial class ArrivalList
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
        var rows = CsvRow.AllIn(path, content);

        var above = RowsAboveData(rows);
        var headings = above == 0 ? [] : Array.ConvertAll(rows[above - 1].Cells, cell => cell.ToLowerInvariant());
        var taskColumn = Array.IndexOf(headings, "task");
        var timeColumn = Array.FindIndex(headings, IsTimeHeading);
        if (timeColumn < 0)
            timeColumn = taskColumn == 0 ? 1 : 0;
        var unit = WordsOf(headings.ElementAtOrDefault(timeColumn) ?? "").LastOrDefault(Units.Contains) ?? "";

        List<Micros> times = [];
        foreach (var row in rows.Skip(above))
        {
            RequireWholeNumbers(row, headings.Length);
            var owner = taskColumn < 0 ? task : row.Cells.ElementAtOrDefault(taskColumn);
            if (task.Equals(owner, StringComparison.OrdinalIgnoreCase))
                times.Add(TimeIn(row, timeColumn, unit));
        }

        return times.Count > 0 ? times : throw file.Error($"{path} has no arrivals for {task}");
    }

    /// <summary>The last of those rows has the headings. Any before it are a title.</summary>
    private static int RowsAboveData(List<CsvRow> rows)
    {
        var worded = rows.TakeWhile(row => !row.Cells.Any(cell => cell is [>= '0' and <= '9', ..])).ToList();
        var named = worded.FindLastIndex(row => row.Cells.Any(IsTimeHeading));
        if (named >= 0)
            return named + 1;
        return rows is [{ Cells: [[var first, ..], ..] }, ..] && char.IsLetter(first) ? 1 : 0;
    }

    private static bool IsTimeHeading(string cell) =>
        WordsOf(cell.ToLowerInvariant()) is ["arrival" or "time" or "at", ..];

    private static string[] WordsOf(string heading) =>
        heading.Split(['_', '-', ' ', '(', ')'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A comma within a number would cut it into two cells, and the first would pass for the whole.</summary>
    private static void RequireWholeNumbers(CsvRow row, int headings)
    {
        if (row.Cells.Skip(Math.Max(1, headings)).FirstOrDefault() is not [>= '0' and <= '9', ..])
            return;
        if (headings > 0 || row.Cells[0].All(char.IsAsciiDigit))
            throw new InputException(
                row.Place,
                "this row has more cells than there are headings; a number is written with no comma, as in 1200.5"
            );
    }

    private static Micros TimeIn(CsvRow row, int column, string unit)
    {
        var cell = row.Cells.ElementAtOrDefault(column) ?? "";
        if (Thousands().IsMatch(cell))
            throw new InputException(
                row.Place,
                $"the comma in '{cell}' could mark thousands or decimals; leave it out, or write a point"
            );

        var plain = cell.Replace(',', '.');
        if (decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            plain = number == 0 ? "0" : string.Create(CultureInfo.InvariantCulture, $"{number:0.#########}{unit}");
        var advice =
            unit.Length > 0
                ? $"this column takes numbers of {unit}, from 0"
                : "write its unit, as in 250ms, or give the column a heading such as arrival_ms";
        return Duration.Parse(plain) ?? throw new InputException(row.Place, $"'{cell}' is not a time; {advice}");
    }

    [GeneratedRegex("^[1-9][0-9]{0,2},[0-9]{3}(?![0-9])")]
    private static partial Regex Thousands();
}
