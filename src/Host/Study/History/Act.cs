namespace BossActors.Host.Study;

internal enum Agent : byte
{
    Program,
    Routine,
    Channel,

    /// <summary>The processor itself, as it takes an interrupt.</summary>
    Interrupt,
    Operator,
}

/// <summary>One thing that is done to core: an instruction, a routine of BOSS, a transfer, and so on.</summary>
/// <param name="Time">When it began. No pause can fall between a call and its routine, so they have the same.</param>
/// <param name="At">The instruction, or the one that called the routine, or <see cref="Nowhere"/>.</param>
/// <param name="Which">The account of a program, the <see cref="Routine"/>, or the number of a channel's device.</param>
internal readonly record struct Act(Micros Time, Agent Agent, Address At = Act.Nowhere, int Which = 0)
{
    public const Address Nowhere = -1;

    /// <summary>Programs are loaded and moved by this routine alone.</summary>
    public bool IsOperationalControl => Agent == Agent.Routine && (Routine)Which == Routine.Work;
}
