namespace BossActors.Host.Cluster;

/// <summary>
/// A command's way into a cluster. Joining takes half a second, so it can be begun while the command reads its input.
/// </summary>
/// <param name="threads">For the simulations that run at home.</param>
internal sealed class ClusterVisit(MemberSettings settings, int threads = 1) : IAsyncDisposable
{
    private CancellationTokenSource? abandoned;
    private Task<Membership>? begun;

    public MemberSettings Settings => settings;

    /// <summary>A failure waits for <see cref="Join"/>, so that a fault in the input is the one that is reported.</summary>
    public void Begin(CancellationToken interrupted)
    {
        abandoned = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        var stop = abandoned.Token;
        begun = Task.Run(() => Membership.Visit(settings, threads, stop), CancellationToken.None);
    }

    /// <summary>The caller must end the membership.</summary>
    public Task<Membership> Join(CancellationToken interrupted)
    {
        interrupted.ThrowIfCancellationRequested();
        return Interlocked.Exchange(ref begun, null) ?? Membership.Visit(settings, threads, interrupted);
    }

    /// <summary>Gives up a join that was begun and never wanted.</summary>
    public async ValueTask DisposeAsync()
    {
        using var giveUp = abandoned;
        if (begun is null || giveUp is null)
            return;
        await giveUp.CancelAsync();
        await ((Task)begun).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (begun.IsCompletedSuccessfully)
            await (await begun).DisposeAsync();
    }
}
