using System.Text;

namespace BossActors.Host.Keyboard;

/// <summary>
/// The line being typed, with its cursor and history. It knows nothing of the screen, because the machine types above
/// it at any moment, which the line-editing libraries do not allow.
/// </summary>
internal sealed class LineEditor
{
    private readonly StringBuilder text = new();
    private readonly List<string> history = [];
    private string draft = "";
    private int recalled;

    public string Text => text.ToString();

    public int Cursor { get; private set; }

    /// <summary>Takes a key, and returns the line if that finished one.</summary>
    /// <param name="suggestion">What Tab fills in.</param>
    public string? Take(ConsoleKeyInfo key, string? suggestion)
    {
        var control = key.Modifiers.HasFlag(ConsoleModifiers.Control);
        switch (key.Key)
        {
            case ConsoleKey.Enter or ConsoleKey.J when key.KeyChar is '\r' or '\n':
                return Finish();
            case ConsoleKey.LeftArrow:
                Cursor = control ? WordStart() : Math.Max(0, Cursor - 1);
                break;
            case ConsoleKey.RightArrow:
                Cursor = control ? WordEnd() : Math.Min(text.Length, Cursor + 1);
                break;
            case ConsoleKey.Home or ConsoleKey.A when control || key.Key == ConsoleKey.Home:
                Cursor = 0;
                break;
            case ConsoleKey.End or ConsoleKey.E when control || key.Key == ConsoleKey.End:
                Cursor = text.Length;
                break;
            case ConsoleKey.UpArrow:
                Recall(recalled - 1);
                break;
            case ConsoleKey.DownArrow:
                Recall(recalled + 1);
                break;
            case ConsoleKey.Backspace:
                Cut(Cursor - 1, Cursor);
                break;
            case ConsoleKey.Delete or ConsoleKey.D when control || key.Key == ConsoleKey.Delete:
                Cut(Cursor, Cursor + 1);
                break;
            case ConsoleKey.W when control:
                Cut(WordStart(), Cursor);
                break;
            case ConsoleKey.U when control:
                Cut(0, Cursor);
                break;
            case ConsoleKey.K when control:
                Cut(Cursor, text.Length);
                break;
            case ConsoleKey.Tab when text.Length == 0:
                Replace(suggestion ?? "");
                break;
            case ConsoleKey.Tab:
                text.Insert(Cursor++, ' ');
                break;
            case var _ when !char.IsControl(key.KeyChar):
                text.Insert(Cursor++, key.KeyChar);
                break;
        }

        return null;
    }

    private string Finish()
    {
        var line = Text;
        if (line.Trim().Length > 0 && history.LastOrDefault() != line)
            history.Add(line);
        recalled = history.Count;
        Replace("");
        return line;
    }

    private void Recall(int index)
    {
        if (index < 0 || index > history.Count)
            return;
        if (recalled == history.Count)
            draft = Text;
        Replace((recalled = index) < history.Count ? history[index] : draft);
    }

    private void Replace(string line) => Cursor = text.Clear().Append(line).Length;

    private void Cut(int from, int to)
    {
        if (from >= 0 && to <= text.Length)
            text.Remove(Cursor = from, to - from);
    }

    private int WordStart() => Text[..Cursor].TrimEnd().LastIndexOf(' ') + 1;

    private int WordEnd() =>
        Text.IndexOf(' ', text.Length - Text[Cursor..].TrimStart().Length) is >= 0 and var blank ? blank : text.Length;
}
