namespace BossActors.Host;

/// <summary>The events of a window that the user has asked for, kept in memory.</summary>
internal sealed class WindowLog
{
    private readonly List<Happening> events = [];

    public WindowLog(Window window, int most) => Tap = new(window, most, new(), events.Add);

    /// <summary>The observer to give the simulation.</summary>
    public EventTap Tap { get; }

    public IEnumerable<Happening> Events => events.Concat(Tap.Closing());
}
