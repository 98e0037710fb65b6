using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Live;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;
using BossActors.Host.Sessions;

namespace BossActors.Host.Web;

/// <summary>
/// Holds the one session that a server has at a time, and says what there is to choose from between sessions.
/// </summary>
/// <param name="openStore">Gives a connection of its own, since a session may be using the maker's.</param>
internal sealed class SessionHolder(SessionFactory factory, Func<Store> openStore, Terminal terminal)
{
    private const int MostRuns = 30;

    private readonly TaskCompletionSource failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task attending = Task.CompletedTask;
    private string? farewell;
    private int isTaken;

    public SessionFactory Maker => factory;

    public LiveSession? Session { get; private set; }

    public async Task Enter(Func<Task<LiveSession?>> start)
    {
        await AnyEnding();
        if (Interlocked.Exchange(ref isTaken, 1) == 1)
            throw new InputException("a run is going on; end it first");
        LiveSession? session = null;
        try
        {
            Session = session = await start();
            if (session is not null)
                attending = Attend(session);
        }
        finally
        {
            if (session is null)
                isTaken = 0;
        }
    }

    /// <summary>The examples and the recorded runs, once any session that is ending has written its files.</summary>
    public async Task<object> Choices()
    {
        await AnyEnding();
        using var store = openStore();
        var runs = store
            .RunIdsIfAny()
            .TakeLast(MostRuns)
            .Reverse()
            .Select(id => RunListing.Of(store, id).Run)
            .OfType<RecordedRun>();
        return new
        {
            Farewell = farewell,
            Examples = Examples
                .Names.OrderBy(name => (name != Examples.Starter, name.Contains('/')))
                .Where(CanRun)
                .Select(name => new { Name = name, About = Examples.Describe(name) })
                .ToList(),
            Runs = runs.Select(run => new
                {
                    run.Id,
                    run.Started.Name,
                    run.Started.Created,
                    run.Started.Parent,
                    run.Started.ByHand,
                    run.Reached,
                    Outcome = run.Ended?.Outcome ?? Summary.Interrupted,
                })
                .ToList(),
        };
    }

    /// <summary>Waits for Ctrl-C, which ends the session, or for a failure of the store or the disk.</summary>
    public async Task Close(CancellationToken interrupted)
    {
        await Task.WhenAny(failure.Task, Task.Delay(Timeout.Infinite, interrupted));
        await attending;
        if (failure.Task.IsCompleted)
            await failure.Task;
    }

    // An example with a policy of its own has to be built first.
    private static bool CanRun(string example) =>
        !Examples.Files(example).Any(file => file.Path.EndsWith(".csproj", StringComparison.Ordinal));

    private Task AnyEnding() => Session is { HasEnded: false } ? Task.CompletedTask : attending;

    private async Task Attend(LiveSession session)
    {
        try
        {
            await using var ending = session;
            if (await session.Run() is not { } summary)
                return;
            new RunDisplay(terminal, quiet: true).ShowSummary(summary, factory.Folder);
            farewell =
                $"Run {summary.Run} has ended, with digest {summary.Digest}. Its files and its report are in {factory.Folder}.";
        }
        catch (Exception error)
        {
            failure.TrySetException(error);
        }
        finally
        {
            Session = null;
            isTaken = 0;
        }
    }
}
