namespace BossActors.Tests;

/// <summary>Two nodes in processes of their own, for all the tests that do them no harm.</summary>
public sealed class TwoNodes : IAsyncLifetime
{
    internal BossProcess Tapes { get; private set; }

    internal BossProcess Paper { get; private set; }

    public async Task InitializeAsync()
    {
        // With the cores of a large host, one node could take all the work of a test.
        Tapes = await BossProcess.Node("--role", "tape-room", "--jobs", "2");
        Paper = await BossProcess.Node("--role", "paper-room", "--jobs", "2", "--join", Tapes.Address);
        await Tapes.Says($"{Paper.Address} is in the cluster");
    }

    public Task DisposeAsync()
    {
        Tapes?.Dispose();
        Paper?.Dispose();
        return Task.CompletedTask;
    }
}

[CollectionDefinition(nameof(TwoNodes))]
public sealed class SharingTwoNodes : ICollectionFixture<TwoNodes>;
