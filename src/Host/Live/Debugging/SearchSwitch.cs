namespace BossActors.Host.Live;

/// <summary>
/// Lets a person give up a search of the past. A search holds the session, so this is all that can reach it meanwhile.
/// </summary>
internal sealed class SearchSwitch(CancellationToken interrupted)
{
    private readonly Lock gate = new();
    private CancellationTokenSource? current;

    public bool IsUnderWay => current is not null;

    /// <summary>Whether a line of the console means that the person will wait no longer.</summary>
    public static bool IsEndedBy(string line) => line.Trim().ToLowerInvariant() is "pause" or "cancel";

    public async Task<T> Run<T>(Func<CancellationToken, Task<T>> search)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        current = stop;
        try
        {
            return await search(stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new InputException("the search is given up, and the run stands where it did");
        }
        finally
        {
            lock (gate)
                current = null;
        }
    }

    public void GiveUp()
    {
        lock (gate)
            _ = current?.CancelAsync();
    }
}
