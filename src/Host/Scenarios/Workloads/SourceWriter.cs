using System.Text;

namespace BossActors.Host.Scenarios;

/// <summary>Lays out lines of UTMOST source in columns, and hands out labels that are not taken.</summary>
internal sealed class SourceWriter(IEnumerable<string> reserved)
{
    private const int OperationColumn = 16;
    private const int CommentColumn = 44;

    private readonly StringBuilder text = new();
    private readonly HashSet<string> taken = [.. reserved];

    /// <summary>A label that is as like a name as the assembler allows.</summary>
    public string NewLabel(string name)
    {
        var stem = string.Concat(name.ToUpperInvariant().Where(char.IsAsciiLetterOrDigit));
        var label = stem is [>= 'A' and <= 'Z', ..] ? stem : $"TASK{stem}";
        while (Layout.IsOperation(label) || !taken.Add(label))
            label += "X";
        return label;
    }

    public void Line(string line = "") => text.Append(line).Append('\n');

    public void Heading(string heading)
    {
        Line();
        Line($". ---- {heading}");
    }

    public void Add(string operation, string operands, string comment = "", string label = "")
    {
        var statement =
            $"{label} ".PadRight(OperationColumn) + (operation == "+" ? "+ " : $"{operation} ".PadRight(5)) + operands;
        Line(comment.Length == 0 ? statement.TrimEnd() : $"{statement} ".PadRight(CommentColumn) + $". {comment}");
    }

    public override string ToString() => text.ToString();
}
