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

/// <summary>Which accesses to a word stop a run.</summary>
internal enum WatchKind
{
    /// <summary>Every store, even of the value that the word has already.</summary>
    Write,
    Change,
    Read,

    /// <summary>A read or a store.</summary>
    Access,
}

/// <summary>A reason to stop a run.</summary>
/// <param name="Text">The command that sets it.</param>
internal abstract record Breakpoint(string Text)
{
    public int Number { get; init; }

    /// <summary>What must hold for it to stop the run, if anything.</summary>
    public Formula? Condition { get; init; }

    public string Title => $"{(this is Watch or RegisterWatch ? "Watchpoint" : "Breakpoint")} {Number}";

    public bool Applies(Boss boss) => Condition?.Holds(boss) != false;

    /// <summary>Stops before the instruction at a place.</summary>
    internal sealed record At(string Text, Location Location) : Breakpoint(Text)
    {
        /// <summary>The number of its line, if it was set by one.</summary>
        public int Line { get; init; }

        /// <summary>The line's instruction, if other segments of the program share its address.</summary>
        public Word? Instruction { get; init; }
    }

    /// <summary>Stops just after an access to one of so many words.</summary>
    /// <param name="Name">What the user calls them.</param>
    internal sealed record Watch(string Text, string Name, Location First, int Count, WatchKind Kind)
        : Breakpoint(Text);

    /// <summary>Stops once a register has changed.</summary>
    internal sealed record RegisterWatch(string Text, Register Register) : Breakpoint(Text);

    /// <param name="Containing">Text that the event's description must have.</param>
    internal sealed record On(string Text, SupervisorEvent Event, string Containing) : Breakpoint(Text);
}
