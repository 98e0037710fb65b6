using Google.Protobuf;

namespace BossActors.Tests;

public sealed class RunLenderTests : IAsyncLifetime, IDisposable
{
    private readonly Asking asking = new();
    private readonly List<Loan> loans = [];
    private Store store;
    private RecordedRun run;

    public async Task InitializeAsync()
    {
        await asking.Record(Repository.Example("full-load"), "--set", "tapes.8.repeat=100").Succeed();
        store = Store.Open(asking.Store, create: false);
        run = RecordedRun.Find(store, "last");
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        store?.Dispose();
        asking.Dispose();
    }

    [Fact]
    public void One_round_trip_brings_a_snapshot_with_its_core_and_the_index_and_end_of_each_medium()
    {
        var away = Borrow();
        var longest = 0;

        foreach (var checkpoint in away.Checkpoints)
        {
            var snapshot = away.Restore(checkpoint);
            var reels = Enumerable
                .Range(0, 10)
                .Select(unit => TapeDrive.ReelOf(snapshot.Device(new(unit)), snapshot.Chunks)?.Content);
            var media = Papers.All.Select(snapshot.Paper).Concat(reels).OfType<Medium>().ToList();
            var ends = media.SelectMany(medium => medium.Chunks.TakeLast(1));
            var core = snapshot.Chunks.Get(snapshot.Machine.Core);
            Assert.NotEmpty(core.Chunks);
            Assert.All(core.Chunks.Concat(ends), chunk => Assert.Equal(chunk.Length, chunk.Bytes.Length));
            longest = Math.Max(longest, media.Max(medium => medium.Chunks.Length));
        }

        Assert.True(longest > IndexPages.Full, "No index has a second page.");
        Assert.Equal(run.Checkpoints.Length, loans.Count);
    }

    [Fact]
    public void A_node_that_reads_everything_is_sent_each_chunk_once()
    {
        var away = Borrow();
        var names = store.ChunkNames(run.Id);

        away.Restore(away.Checkpoints[^1]);
        foreach (var name in names)
            Assert.Equal(name, away.Fetch(name).Name);
        away.Restore(away.Checkpoints[1]);

        var sent = loans.SelectMany(loan => loan.Chunks).Select(chunk => chunk.Name);
        Assert.Equal(InOrder(names.Distinct()), InOrder(sent));

        static List<string> InOrder(IEnumerable<ByteString> names) =>
            [.. names.Select(name => name.ToBase64()).Order(StringComparer.Ordinal)];
    }

    [Fact]
    public void A_chunk_that_could_not_be_read_is_sent_when_it_is_asked_for_again()
    {
        var lender = new RunLender(run, new(run));
        var name = store.ChunkNames(run.Id)[0];
        asking.Execute("ALTER TABLE journal RENAME TO away");
        Assert.Empty(lender.Lend(new() { Chunk = name }).Chunks);
        asking.Execute("ALTER TABLE away RENAME TO journal");

        Assert.Contains(lender.Lend(new() { Chunk = name }).Chunks, chunk => chunk.Name == name);
    }

    private RecordedRun Borrow()
    {
        var lender = new RunLender(run, new(run));
        BorrowedRun borrowed = null;
        borrowed = new(StretchWire.From(run), Answer, default);
        return RecordedRun.Read(borrowed, run.Id);

        void Answer(Parcel asked)
        {
            loans.Add(lender.Lend(asked.Wanted));
            borrowed.Receive(loans[^1]);
        }
    }
}
