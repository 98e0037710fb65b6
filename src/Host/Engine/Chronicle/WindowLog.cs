namespace BossActors.Host.Engine;

/// <summary>The events of a window that the user has asked for, kept in memory.</summary>
internal sealed class WindowLog
{
    private readonly List<Happening> events = [];
    private readonly Func<EventTap> newTap;
    private TapState state = new();
    private (TapState State, int Events) mark = (new(), 0);

    public WindowLog(Window window, int most)
    {
        newTap = () => new(window, most, state, events.Add);
        Tap = newTap();
    }

    /// <summary>The observer to give the simulation.</summary>
    public EventTap Tap { get; private set; }

    public IEnumerable<Happening> Events => events.Concat(Tap.Closing());

    public void Mark() => mark = (state.Clone(), events.Count);

    /// <summary>
    /// Forgets all since the mark, and returns the observer for a simulation that goes on from there.
    /// </summary>
    public EventTap GoBack()
    {
        events.RemoveRange(mark.Events, events.Count - mark.Events);
        state = mark.State.Clone();
        return Tap = newTap();
    }
}
