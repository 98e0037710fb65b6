namespace BossActors.Host.Common;

/// <summary>Spaces out the lines of progress: often for a person, and seldom for a log, which keeps them all.</summary>
internal sealed class ProgressThrottle(Terminal terminal)
{
    private readonly TimeSpan interval = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.25 : 5);
    private long last = terminal.Clock.GetTimestamp();

    /// <summary>Whether to show one now. If so, the wait for the next begins.</summary>
    public bool TakeTurn()
    {
        if (terminal.Clock.GetElapsedTime(last) < interval)
            return false;
        last = terminal.Clock.GetTimestamp();
        return true;
    }
}
