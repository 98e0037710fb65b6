namespace BossActors.Processor;

/// <summary>A line of source, split into its label, operation and operands.</summary>
internal sealed record Statement(SourceLine Line, string Label, string Operation, string Operands)
{
    public static Statement Parse(SourceLine line)
    {
        var text = WithoutComment(line.Text.ToUpperInvariant());
        var labelEnd = text.IndexOf(' ') is >= 0 and var blank ? blank : text.Length;

        // The manual prints data words hard against the margin, where a label would stand.
        if (text.StartsWith('+') || text.StartsWith('-'))
            labelEnd = 0;
        var rest = text[labelEnd..].Trim();
        var operationEnd =
            rest.StartsWith('+') || rest.StartsWith('-') ? 1
            : rest.IndexOf(' ') is >= 0 and var end ? end
            : rest.Length;
        return new(line, text[..labelEnd], rest[..operationEnd], rest[operationEnd..].Trim());
    }

    public static string WithoutComment(string text)
    {
        var quoted = false;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '\'')
                quoted = !quoted;
            else if (
                text[i] == '.'
                && !quoted
                && (i == 0 || text[i - 1] == ' ')
                && (i == text.Length - 1 || text[i + 1] == ' ')
            )
                return text[..i].TrimEnd();
        }

        return text;
    }

    public static bool IsName(string text) =>
        text.Length > 0 && char.IsAsciiLetter(text[0]) && text.All(char.IsAsciiLetterOrDigit);

    /// <summary>Splits at the commas that are outside quotes and parentheses.</summary>
    public static List<string> Split(string operands)
    {
        List<string> parts = [];
        var start = 0;
        var depth = 0;
        var quoted = false;
        for (var i = 0; i < operands.Length; i++)
        {
            if (operands[i] == '\'')
                quoted = !quoted;
            else if (quoted)
                continue;
            else if (operands[i] == '(')
                depth++;
            else if (operands[i] == ')')
                depth--;
            else if (operands[i] == ',' && depth == 0)
            {
                parts.Add(operands[start..i].Trim());
                start = i + 1;
            }
        }

        if (quoted)
            throw new AssemblyError("a quote is not closed");
        if (depth != 0)
            throw new AssemblyError("the parentheses do not match");
        if (operands.Length > 0)
            parts.Add(operands[start..].Trim());
        return parts;
    }

    /// <summary>The text of an operand that is one quoted string, in which two quotes stand for one.</summary>
    public static string? QuotedText(string operand)
    {
        if (
            operand is not ['\'', .. var inner, '\'']
            || inner.Replace("''", "", StringComparison.Ordinal).Contains('\'')
        )
            return null;
        foreach (var character in inner)
        {
            if (!CharacterSet.Contains(character))
                throw new AssemblyError($"the machine has no character '{character}'{Lookalikes.AdviceOn(character)}");
        }

        return inner.Replace("''", "'", StringComparison.Ordinal);
    }
}

/// <summary>What is wrong with the statement in hand. The assembler adds the file and line.</summary>
internal sealed class AssemblyError(string cause) : Exception(cause);
