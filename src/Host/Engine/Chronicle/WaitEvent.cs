using System.Runtime.InteropServices;

namespace BossActors.Host.Engine;

internal enum WaitEventKind : byte
{
    /// <summary>A tape dispatcher's queue is seen to have a length.</summary>
    QueueSeen,

    /// <summary>A tape dispatcher is done with a request, which was made at From and started at To.</summary>
    Served,

    /// <summary>The supervisor takes the interrupt of a function that ended at From.</summary>
    Serviced,

    /// <summary>A symbiont is entered for the channel's last interrupt.</summary>
    Reentered,

    /// <summary>A symbiont takes the processor, when no other has it.</summary>
    PrincipalDisplaced,

    /// <summary>The last symbiont gives the processor back to the principal program.</summary>
    PrincipalRestored,

    /// <summary>The reader's function that started at From came too late.</summary>
    Overrun,

    /// <summary>A card or a line went through a peripheral, between From and To.</summary>
    Moved,

    /// <summary>A type-in or a milestone. A peripheral that pauses across one is not late.</summary>
    Break,
}

/// <summary>All that the <see cref="WaitTally"/> needs to know of an event, so that it need not look at the machine.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct WaitEvent(WaitEventKind Kind, Micros Now, int Channel = 0)
{
    public Micros From { get; init; }

    public Micros To { get; init; }

    /// <summary>The length of a queue, the slot of a request, or which of the peripherals.</summary>
    public int Number { get; init; }

    /// <summary>Whose request it was.</summary>
    public int Account { get; init; }
}
