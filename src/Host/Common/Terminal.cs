namespace BossActors.Host.Common;

/// <summary>
/// Where a command's words go. Results go to the standard output; progress, warnings and errors to the standard error.
/// </summary>
/// <param name="interactive">Whether a person is watching, so that a line of progress can be written over.</param>
internal sealed class Terminal(TextWriter output, TextWriter error, bool interactive)
{
    private readonly Lock gate = new();
    private List<string> quotable = [];
    private int progressWidth;

    public TextWriter Out => output;

    public TextWriter Error => error;

    public bool IsInteractive => interactive;

    /// <summary>Measures how long the user has been kept waiting.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public void Line(string text = "") => Write(output, text);

    public void Lines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
            Line(line);
    }

    /// <summary>
    /// Any of these may be quoted in a warning or an error, also where it was given in the wrong place.
    /// </summary>
    public void HideSecretsOf(IEnumerable<string> arguments) => quotable = [.. quotable, .. arguments];

    public void Warn(string text) => Write(error, $"boss: warning: {WithoutSecrets(text)}");

    public void Fail(string text)
    {
        foreach (var line in WithoutSecrets(text).Split('\n'))
            Write(error, $"boss: {line}");
    }

    public void Progress(string text)
    {
        if (!interactive)
        {
            Write(error, text);
            return;
        }

        lock (gate)
        {
            error.Write($"\r{text.PadRight(progressWidth)}");
            progressWidth = text.Length;
        }
    }

    /// <summary>
    /// Lays out rows in columns. The first <paramref name="textColumns"/> are set to the left, and the rest to the
    /// right.
    /// </summary>
    public void Table(IEnumerable<string[]> rows, int textColumns = 1)
    {
        var all = rows.ToList();
        var widths = Enumerable
            .Range(0, all.Max(row => row.Length))
            .Select(i => all.Max(row => row.ElementAtOrDefault(i)?.Length ?? 0))
            .ToList();
        Lines(
            all.Select(row =>
                string.Join(
                        "  ",
                        row.Select((cell, i) => i < textColumns ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))
                    )
                    .TrimEnd()
            )
        );
    }

    public string WithoutSecrets(string text)
    {
        // Where the user gave no password, what looks like one is the text of a card or a program.
        var secretArguments = quotable.FindAll(Secrets.AreIn);
        if (secretArguments.Count == 0)
            return text;
        foreach (var argument in secretArguments.Distinct().OrderByDescending(argument => argument.Length))
            text = text.Replace(argument, Secrets.HideInArgument(argument), StringComparison.Ordinal);
        return Secrets.Hide(text);
    }

    // A user's file can hold control characters, which must not reach the terminal as commands to it.
    private void Write(TextWriter writer, string text)
    {
        lock (gate)
        {
            if (progressWidth > 0)
                error.Write($"\r{new string(' ', progressWidth)}\r");
            progressWidth = 0;
            writer.WriteLine(
                text.Any(char.IsControl)
                    ? string.Concat(text.Select(character => char.IsControl(character) ? '?' : character))
                    : text
            );
        }
    }
}
