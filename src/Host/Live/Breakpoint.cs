using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>What the supervisor does that a run can stop at.</summary>
internal enum SupervisorEvent
{
    Job,
    Message,
    Request,
    Dispatch,
    Interrupt,
    Reentry,
    Release,
    Error,
}

/// <summary>A reason to stop a run.</summary>
/// <param name="Text">The command that sets it.</param>
internal abstract record Breakpoint(string Text)
{
    public int Number { get; init; }

    /// <summary>Stops before the instruction at a place.</summary>
    internal sealed record At(string Text, Location Location) : Breakpoint(Text);

    /// <summary>Stops once a word has changed.</summary>
    internal sealed record Watch(string Text, Location Location) : Breakpoint(Text);

    /// <param name="Containing">Text that the event's description must have.</param>
    internal sealed record On(string Text, SupervisorEvent Event, string Containing) : Breakpoint(Text);
}
