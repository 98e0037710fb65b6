namespace BossActors.Supervisor;

/// <summary>Why the supervisor will not do what it was asked.</summary>
/// <param name="Message">What it types.</param>
internal sealed record Refusal(RefusalKind Kind, string Message)
{
    public bool IsShortage => Kind == RefusalKind.Shortage;

    /// <summary>Says in plain words what happened, and what to do about it.</summary>
    public string Explanation => $"SUCO answered '{Message}': {Kind.Advice}";

    /// <summary>Reads one from a checkpoint, which holds only its message.</summary>
    public static Refusal Read(string message) => new(RefusalKind.All.First(kind => kind.Fits(message)), message);
}
