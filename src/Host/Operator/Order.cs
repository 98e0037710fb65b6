namespace BossActors.Host;

/// <summary>A line of the operator's script.</summary>
internal abstract record Order
{
    public SourceLine Line { get; init; }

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

    internal sealed record Checkpoint(string Name) : Order;
}
