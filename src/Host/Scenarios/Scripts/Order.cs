namespace BossActors.Host.Scenarios;

/// <summary>A line of the operator's script.</summary>
internal abstract record Order
{
    public SourceLine Line { get; init; } = SourceLine.None;

    /// <summary>The file that the line names, if any, with its key among <see cref="InputFiles"/>.</summary>
    public (string AsWritten, string Key)? File { get; init; }

    internal sealed record Press(ImmutableArray<PanelKey> Keys) : Order;

    /// <param name="Whole">Whether REQUEST is pressed before the text and RELEASE after it.</param>
    internal sealed record Type(string Text, bool Whole) : Order;

    /// <param name="Texts">All of these must be typed, in any order.</param>
    internal sealed record Expect(ImmutableArray<string> Texts, Micros? Within) : Order;

    internal sealed record Wait(Micros Time) : Order;

    /// <param name="Reel">Null to leave the drive empty.</param>
    internal sealed record Mount(int Unit, Reel? Reel) : Order;

    /// <summary>Mounts the reel that has a sticker, such as <c>MASTER-02</c>.</summary>
    internal sealed record Fetch(int Unit, string Sticker) : Order;

    internal sealed record Load(Medium Deck) : Order;

    internal sealed record Ready(DeviceId Device) : Order;

    /// <summary>
    /// Decides when a device's interrupt lands [X]. It comes after all else that is due in its instant.
    /// </summary>
    internal abstract record Timing(DeviceId Device) : Order;

    /// <summary>Keeps a device's next interrupt back.</summary>
    internal sealed record Hold(DeviceId Device) : Timing(Device);

    /// <summary>Ends a hold, and lets in the interrupt if it has come.</summary>
    internal sealed record Deliver(DeviceId Device) : Timing(Device);

    internal sealed record Checkpoint(string Name) : Order;

    /// <param name="Device">Null for a fault of the processor.</param>
    internal sealed record Inject(Fault Fault, DeviceId? Device) : Order;

    /// <summary>Mounts a new system tape, on which one program has been added or replaced.</summary>
    internal sealed record Assemble(ImmutableArray<ProgramFile> Programs, Reel SystemTape) : Order;

    /// <summary>Leaves the rest of the script undone, but for its timed lines.</summary>
    internal sealed record TakeOver : Order;

    internal sealed record End : Order;

    /// <summary>Does something at an instant, whatever line the script has come to.</summary>
    internal sealed record At(Micros Time, Order Order) : Order
    {
        /// <summary>What it was made from, if it came from the console rather than the script.</summary>
        public OutsideEvent? Event { get; init; }
    }
}
