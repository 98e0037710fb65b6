namespace BossActors.Supervisor;

/// <summary>Why the supervisor will not do what it was asked.</summary>
/// <param name="Message">What it types.</param>
/// <param name="IsShortage">
/// Whether core is too small, which the operator can mend by killing a program (manual III.H.2.b).
/// </param>
internal sealed record Refusal(string Message, bool IsShortage = false)
{
    public static Refusal Shortage(string? program, int cells) =>
        new($"{program} NEEDS {cells} MORE CELLS", IsShortage: true);
}
