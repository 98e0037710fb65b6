namespace BossActors.Host.Live;

/// <summary>A line that has been understood.</summary>
/// <param name="TakesItsTurn">
/// Whether it waits for the lines before it, as the operator's verbs do. The debugger's do not.
/// </param>
internal sealed record LiveCommand(Func<Task> Do, bool TakesItsTurn = false)
{
    public static LiveCommand Now(Action action) =>
        new(() =>
        {
            action();
            return Task.CompletedTask;
        });
}
