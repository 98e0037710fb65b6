using BossActors.Host.Live;

namespace BossActors.Host.Keyboard;

/// <summary>
/// The console on a terminal: the paper scrolls up, and below it stay the line being typed, a hint, the status and the
/// line being edited.
/// </summary>
internal sealed class ConsoleScreen(TextWriter output)
{
    private const string Escape = "\u001b[",
        Plain = $"{Escape}0m",
        Prompt = "> ";
    private const int UsualWidth = 80,
        NarrowestWidth = 20;

    private static readonly bool HasColour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    private readonly Lock gate = new();
    private Footer footer = new("", "", "", "", "", 0);
    private int rowsAboveCursor;
    private bool isClosed;

    public enum TextStyle
    {
        Normal = 0,
        Bold = 1,
        Faint = 2,
        Reverse = 7,
        Red = 31,
        Cyan = 36,
    }

    public void Print(string text, TextStyle style = TextStyle.Normal) =>
        Draw(before => before, string.Concat(text.Split('\n').Select(line => $"{Styled(line, style)}\r\n")));

    public void ShowMachine(string partial, Hint hint, string status) =>
        Draw(before =>
            before with
            {
                Partial = partial,
                Hint = hint.Text,
                Choices = string.Join('\n', hint.Lines),
                Status = status,
            }
        );

    public void ShowLine(string line, int cursor) => Draw(before => before with { Line = line, Cursor = cursor });

    /// <summary>Takes away all but the paper.</summary>
    public void Close()
    {
        lock (gate)
        {
            output.Write(Erase());
            isClosed = true;
        }
    }

    // A user's file can hold control characters, which must not reach the terminal as commands to it.
    private static string Styled(string text, TextStyle style) =>
        $"{Escape}{(HasColour || style < TextStyle.Red ? (int)style : 0)}m{string.Concat(text.Select(character => char.IsControl(character) ? '?' : character))}{Plain}";

    private static List<string> Wrap(string[] parts, string gap, int width)
    {
        List<string> rows = [parts[0]];
        foreach (var part in parts[1..])
        {
            if (rows[^1].Length + gap.Length + part.Length <= width)
                rows[^1] += gap + part;
            else
                rows.Add(part);
        }

        return rows;
    }

    private string Erase() => $"\r{(rowsAboveCursor > 0 ? $"{Escape}{rowsAboveCursor}A" : "")}{Escape}J";

    private void Draw(Func<Footer, Footer> change, string paper = "")
    {
        lock (gate)
        {
            var before = footer;
            if (isClosed || ((footer = change(before)) == before && paper.Length == 0))
                return;

            // No row may wrap, or the next erasure would miss some. A long line scrolls sideways instead.
            var width = (Console.WindowWidth >= NarrowestWidth ? Console.WindowWidth : UsualWidth) - 1;
            var hidden = Math.Max(0, footer.Cursor + Prompt.Length - width);
            string[] rows =
            [
                Styled(Fit(footer.Partial), TextStyle.Bold),
                .. Wrap(footer.Hint.Split(' '), " ", width).Select(row => Styled(Fit(row), TextStyle.Cyan)),
                Styled(
                    Fit(
                        footer.Choices.Length == 0 ? "" : Wrap($"Tab: {footer.Choices}".Split('\n'), "  |  ", width)[0]
                    ),
                    TextStyle.Cyan
                ),
                Styled(Fit(footer.Status).PadRight(width), TextStyle.Reverse),
                Styled(Fit(Prompt + footer.Line[hidden..]), TextStyle.Normal),
            ];
            output.Write(
                $"{Erase()}{paper}{string.Join("\r\n", rows)}\r{Escape}{footer.Cursor + Prompt.Length - hidden}C"
            );
            rowsAboveCursor = rows.Length - 1;

            string Fit(string row) => row[..Math.Min(row.Length, width)];
        }
    }

    /// <param name="Choices">The hint's lines, with a newline between them.</param>
    private sealed record Footer(string Partial, string Hint, string Choices, string Status, string Line, int Cursor);
}
