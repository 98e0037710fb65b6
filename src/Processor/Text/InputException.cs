namespace BossActors.Processor;

/// <summary>Something is wrong with what the user gave us. The message says where and what.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    public InputException(Place place, string cause)
        : this($"{place}: {cause}") { }
}

/// <summary>A line of a user's file, or the whole of it when the line is 0.</summary>
internal readonly record struct Place(string File, int Line = 0)
{
    public override string ToString() => Line == 0 ? File : $"{File}:{Line}";
}

internal sealed record SourceLine(Place Place, string Text)
{
    /// <summary>For what was written in no file.</summary>
    public static readonly SourceLine None = new(new(""), "");
}
