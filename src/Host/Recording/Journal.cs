using Akka.Actor;
using BossActors.Host.Engine;

namespace BossActors.Host.Recording;

/// <summary>
/// The way to write one run: it holds the claim on the run, and sends entries to its persistent actor without waiting
/// for each.
/// </summary>
internal sealed class Journal : IAsyncDisposable
{
    /// <summary>Each transaction is kept this small, so that another run on the same store never waits long.</summary>
    private const int ChunksPerAppend = 64;

    /// <summary>How far the run may get ahead of the store.</summary>
    private const int MostUnanswered = 16;

    private readonly Store store;
    private readonly string run;
    private readonly IClaim claim;
    private readonly StoreActors actors;
    private readonly Task<IActorRef> recorder;
    private readonly ChunkPacker packer = new();
    private readonly Queue<Task> unanswered = new();
    private readonly TaskCompletionSource failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task sent = Task.CompletedTask;
    private long? firstEntry;
    private int knownLapses;

    /// <param name="started">The store's actors, if they have been started already. They end with the journal.</param>
    public Journal(Store store, string run, StoreActors? started = null)
    {
        this.store = store;
        this.run = run;
        store.ConnectIfNeeded(create: true);
        claim = store.TryClaim(run) ?? throw new InputException($"run {run} is going on in another process");
        Action<Exception> fail = cause => failure.TrySetException(cause as StoreException ?? store.Explain(cause));
        actors = started ?? new(store);
        recorder = Task.Run(async () =>
            (await actors.System).ActorOf(Props.Create<RecorderActor>(Store.PersistenceId(run), fail), "recorder")
        );
    }

    /// <summary>
    /// Adds chunks, then an event, then the snapshot that goes with it. It waits only if the store has fallen far behind.
    /// </summary>
    public async Task Add(IEnumerable<object> chunks, RunEvent? entry, RunState? state = null)
    {
        var batches = chunks.Chunk(ChunksPerAppend).Select(batch => new Append([.. batch])).ToList();
        if (entry is not null && batches is [.., var last])
            batches[^1] = new(last.Entries.Add(entry), state);
        else if (entry is not null)
            batches.Add(new([entry], state));

        foreach (var batch in batches)
        {
            var sending = Send(batch, after: sent);
            sent = sending;
            unanswered.Enqueue(sending.Unwrap());
            await Drain(MostUnanswered);
        }
    }

    /// <summary>Ends when the store has committed all that has been added so far, or has failed to.</summary>
    public Task Committed() => Task.WhenAny(failure.Task, Task.WhenAll(unanswered)).Unwrap();

    /// <summary>Waits until the store has committed everything.</summary>
    public async Task Flush()
    {
        await Drain(0);
        RequireClaim();
    }

    public async ValueTask DisposeAsync()
    {
        await sent.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await recorder;
        await actors.DisposeAsync();
        claim.Dispose();
    }

    /// <summary>Packs a batch's chunks while the store writes the one before, and sends it in its turn.</summary>
    /// <returns>The wait for the answer.</returns>
    private Task<Task> Send(Append batch, Task after) =>
        Task.Run<Task>(async () =>
        {
            await after;
            var packed = batch.Entries.Select(entry => entry is Chunk chunk ? packer.Pack(chunk) : entry);
            var append = batch with { Entries = [.. packed] };
            var writer = await recorder;
            RequireClaim();
            return writer.Ask<Appended>(append);
        });

    /// <summary>While a claim had lapsed, the run may have been deleted. Then no more of it is written.</summary>
    private void RequireClaim()
    {
        var lapses = claim.Confirm();
        if (lapses != knownLapses && firstEntry is not null && store.FirstEntry(run) != firstEntry)
            throw new StoreException(
                $"{store.Name}: run {run} was deleted while the connection to the database was cut"
            );

        knownLapses = lapses;
        firstEntry ??= store.FirstEntry(run);
    }

    private async Task Drain(int most)
    {
        while (unanswered.Count > most || (unanswered.TryPeek(out var oldest) && oldest.IsCompleted))
            await await Task.WhenAny(failure.Task, unanswered.Dequeue());
        if (failure.Task.IsCompleted)
            await failure.Task;
    }
}
