using System.Security.Cryptography;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;
using Google.Protobuf;

namespace BossActors.Host.Recording;

/// <summary>Records a run: its inputs, its checkpoints and its outputs. Each chunk goes to the store once.</summary>
internal sealed class Recorder : IRunKeeper, IAsyncDisposable
{
    private readonly Journal journal;
    private readonly HashSet<ByteString> stored = new(ChunkNames.Comparer);
    private readonly HashSet<ByteString> pagesSeen = new(ChunkNames.Comparer);
    private readonly Dictionary<string, int> uses = new(StringComparer.OrdinalIgnoreCase);
    private int next;

    /// <summary>Claims a run, and starts the store's actors beside whatever the caller does next.</summary>
    /// <param name="id">Null for a new run.</param>
    public Recorder(Store store, string? id = null, StoreActors? started = null)
    {
        Id = id ?? RandomNumberGenerator.GetHexString(8, lowercase: true);
        journal = new(store, Id, started);
    }

    public string Id { get; }

    public Task Begun { get; private set; } = Task.CompletedTask;

    /// <summary>
    /// Records a new run's inputs and its first checkpoint. The run may go ahead at once, and can be resumed from when
    /// <see cref="Begun"/> ends.
    /// </summary>
    public async Task Begin(
        Simulation simulation,
        HostCost before,
        RecordedRun? parent = null,
        CheckpointTaken? from = null
    )
    {
        var source = simulation.Scenario.Source;
        var chunks = new ChunkSet();
        var started = new RunStarted
        {
            Id = Id,
            Model = simulation.Scenario.Model,
            Created = DateTimeOffset.UtcNow.ToUnixTimeSeconds(),
            Name = simulation.Scenario.Name,
            Scenario = source.Path,
            Overrides =
            {
                source.Overrides.Select(set => new Assignment { Text = set.Assignment, Generation = set.Generation }),
            },
            Inputs =
            {
                source.Files.All.Select(file => new StoredFile
                {
                    Path = file.Key,
                    Content = chunks.Put(Medium.Of(file.Value)),
                }),
            },
            Parent = parent?.Id ?? "",
            ParentCheckpoint = from?.Number ?? 0,
            ByHand = source.ByHand,
            Setup = new SetupWire(chunks).Put(simulation.Scenario),
        };

        // A rerun cannot be made from its inputs alone, so the media of its first checkpoint go in before it counts as
        // begun.
        var first = await simulation.Save();
        await journal.Add(Fresh(chunks).Concat(Fresh(first.Chunks)), new() { Started = started });
        foreach (var done in simulation.Scenario.DoneByHand)
            await Add(done, []);
        await Keep(new(simulation, first, [CheckpointPlan.Start], before));
        Begun = journal.Committed();
    }

    /// <summary>Takes up a run that was interrupted.</summary>
    public async Task Continue(RecordedRun run)
    {
        stored.UnionWith(run.Holder.ChunkNames(Id));
        foreach (var name in run.Checkpoints.SelectMany(checkpoint => checkpoint.Names))
            Unique(name.Split('.')[0]);
        next = run.Checkpoints.Length;
        if (run.MissingEnd is { } end)
            await Note(end.AddTo(run.Scenario));
    }

    /// <summary>
    /// Journals the last thing that was done by hand in a scenario, and returns once the store has it.
    /// </summary>
    public async Task Note(Scenario scenario)
    {
        await Add(scenario.DoneByHand.Last(), scenario.Warnings);
        await journal.Flush();
    }

    public async Task Keep(Checkpoint checkpoint)
    {
        var taken = new CheckpointTaken
        {
            Number = next++,
            Names = { checkpoint.Names.Select(Unique) },
            Time = checkpoint.Time,
            Digest = checkpoint.Digest,
            StateCheck = Digest.Add(0, checkpoint.Snapshot.State.ToByteArray()),
            Unplanned = checkpoint.Names is [CheckpointPlan.Stopped],
            SkippedInstructions = checkpoint.HostCost.Skipped,
            WallSeconds = checkpoint.HostCost.Wall.TotalSeconds,
        };
        await journal.Add(Fresh(checkpoint.Snapshot.Chunks), new() { Checkpoint = taken }, checkpoint.Snapshot.State);
    }

    public async Task Finish(Summary summary, IReadOnlyList<(string Name, Medium Content)> outputs)
    {
        if (summary.Outcome != Summary.Interrupted)
        {
            var chunks = new ChunkSet();
            var ended = new RunEnded
            {
                Outcome = summary.Outcome,
                Outputs =
                {
                    outputs.Select(file => new StoredFile { Path = file.Name, Content = chunks.Put(file.Content) }),
                },
            };
            await journal.Add(Fresh(chunks), new() { Ended = ended });
        }

        await journal.Flush();
    }

    public ValueTask DisposeAsync() => journal.DisposeAsync();

    private Task Add(Order.At done, IEnumerable<string> warnings)
    {
        var happened = done.Event ?? throw new ArgumentException("This line was not done by hand.", nameof(done));
        var chunks = new ChunkSet();
        var acted = new OperatorActed
        {
            Time = happened.Time,
            Line = happened.Line,
            Order = new OrderWire(chunks).From(done.Order),
            Warnings = { warnings },
            Files =
            {
                happened.Files.Select(file => new StoredFile
                {
                    Path = file.Key,
                    Content = chunks.Put(Medium.Of(file.Value)),
                }),
            },
        };
        return journal.Add(Fresh(chunks), new() { Outside = acted });
    }

    private List<Chunk> Fresh(ChunkSet chunks) => [.. chunks.Beyond(pagesSeen).Where(chunk => stored.Add(chunk.Name))];

    /// <summary>A name that comes again gets a count: <c>start-SORT.2</c>.</summary>
    private string Unique(string name) =>
        (uses[name] = uses.GetValueOrDefault(name) + 1) is > 1 and var count ? $"{name}.{count}" : name;
}
