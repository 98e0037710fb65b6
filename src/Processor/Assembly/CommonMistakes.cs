using System.Text.RegularExpressions;

namespace BossActors.Processor;

/// <summary>Knows the slips that people make in source, from the habits of other assemblers or from pasting.</summary>
internal static partial class CommonMistakes
{
    public const string CommentRule = "a comment starts with a period that has a blank on both sides";
    private const int SequenceColumn = 73,
        CardColumns = 80;

    public static string InColumnOne(string operation) =>
        $"{operation} is in column 1, where it is taken for a label; put a blank before it";

    /// <summary>The likely cause of an error on a line, if it is one of these slips.</summary>
    public static string? CauseIn(string line)
    {
        var text = Statement.WithoutComment(line);
        var code = Text().Replace(text, quoted => new string('0', quoted.Length));
        if (code.StartsWith(Lookalikes.Fence, StringComparison.Ordinal))
            return $"this is not source{Lookalikes.FenceAdvice}";
        if (ForeignComment().Match(code) is { Success: true } comment && !code[..comment.Index].Any(IsAnyQuote))
            return $"'{comment.Groups["mark"].Value}' does not start a comment: {CommentRule}";
        if (code.Where(IsWrongQuote).ToList() is [var quote, ..])
            return $"{quote} is not a quote here: text goes between straight apostrophes, as in 'TEXT'";
        if (Lookalikes.AdviceOn(code) is { Length: > 0 } advice)
            return $"this line cannot be read{advice}";
        if (LabelWithColon().Match(code) is { Success: true } label)
            return $"a label has no colon: write {label.Groups[1].Value} in column 1, and then a blank";
        if (ControlCard().IsMatch(code))
            return "a control card has $ in column 1 and a blank in column 2, and comes before the source";
        if (
            code.Length is > SequenceColumn and <= CardColumns
            && SequenceNumber().IsMatch(code[(SequenceColumn - 2)..])
        )
            return $"columns {SequenceColumn} to {CardColumns} are read too, so take the sequence number out";
        return null;
    }

    /// <summary>What is probably wrong with a statement that assembles, if anything is.</summary>
    public static string? Doubt(Statement statement, SymbolTable symbols)
    {
        // With its first word as the operation, such a line is an instruction too: "PI", "J -1" or "SLJ END".
        var readsBothWays = statement.Operands.Length == 0 || statement.Operation is "+" or "-";
        if (readsBothWays && Layout.IsOperation(statement.Label) && !symbols.IsUsed(statement.Label))
            return InColumnOne(statement.Label);

        var data = statement.Operation is "+" or "-" ? $"({statement.Operands})" : statement.Operands;
        return Thousands().Match(data) is { Success: true } number
            ? $"{number.Groups[1].Value} is taken for an address and an index register; a number has no comma"
            : null;
    }

    private static bool IsAnyQuote(char mark) => mark == '"' || Lookalikes.IsQuote(mark);

    private static bool IsWrongQuote(char mark) => mark != '\'' && IsAnyQuote(mark);

    [GeneratedRegex("'[^']*'")]
    private static partial Regex Text();

    [GeneratedRegex(@"^ *(?<mark>\*|!|%|--|\.)|(?<mark>;|//|/\*)|(?:^| )(?<mark>#(?![0-9])|\.)")]
    private static partial Regex ForeignComment();

    [GeneratedRegex("^ *([A-Za-z][A-Za-z0-9]*):(?![0-9])")]
    private static partial Regex LabelWithColon();

    [GeneratedRegex(@"^ *\$ *(NEXT|HOLD|SYM|DEF)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ControlCard();

    [GeneratedRegex("^ +[A-Za-z]*[0-9]+$")]
    private static partial Regex SequenceNumber();

    [GeneratedRegex(@"\([-+ ]*(:?[1-9][0-9]{0,2},0[0-9]{2})\)$")]
    private static partial Regex Thousands();
}
