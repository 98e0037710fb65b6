namespace BossActors.Host.Live;

/// <summary>A program, a task or BOSS itself, and how far it has come.</summary>
/// <param name="Account">Its number in the ledger, which stays the same throughout a run.</param>
/// <param name="Standing">Such as <c>running</c> or <c>interrupted by BONUS</c>.</param>
internal sealed record Activity(int Account, string Name, string Standing)
{
    /// <summary>Stands for all the accounts of BOSS.</summary>
    public const int Supervisor = -1;

    /// <summary>The program that holds its code. For a task, that is not its own name.</summary>
    public string? Program { get; init; }

    /// <summary>Its next instruction, and then each <c>SLJ</c> that has led there. Empty if it is not known.</summary>
    public ImmutableArray<Address> Places { get; init; } = [];

    /// <summary>The registers that it will go on with, or null if they are not kept.</summary>
    public Cpu? Registers { get; init; }

    public bool IsSupervisor => Account == Supervisor;

    /// <summary>How many of its own subroutines it is in.</summary>
    public int Depth { get; init; }
}
