namespace BossActors.Tests;

/// <summary>Something to do when some words are first printed.</summary>
internal sealed record Cue(string Words, Action Act)
{
    public static implicit operator Cue((string Words, Action Act) cue) => new(cue.Words, cue.Act);
}

/// <summary>Passes lines on, and acts on each cue in turn. Whoever printed the line waits meanwhile.</summary>
internal sealed class CuedWriter(TextWriter to, Queue<Cue> cues) : TextWriter
{
    public override System.Text.Encoding Encoding => to.Encoding;

    public override void Write(char value) => to.Write(value);

    public override void WriteLine(string value)
    {
        to.Write($"{value}\n");
        if (cues.TryPeek(out var cue) && value.Contains(cue.Words, StringComparison.Ordinal))
            cues.Dequeue().Act();
    }
}
