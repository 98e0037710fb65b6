using Akka.Actor;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;
using Google.Protobuf;

namespace BossActors.Host.Recording;

/// <summary>A run as a store or an exported file has it.</summary>
internal sealed class RecordedRun
{
    private const int ShortestDigest = 6;
    private readonly List<(CheckpointTaken Checkpoint, long Sequence)> checkpoints = [];

    private RecordedRun(IRunHolder holder, string id)
    {
        Holder = holder;
        Id = id;
        var events = holder.Events(id);
        Events = events;
        Started = events is [{ Event.Started: { } started }, ..]
            ? started
            : throw holder.Damaged($"run {id} has no beginning");
        Ended = events[^1].Event.Ended;
        Acts = [.. events.Select(entry => entry.Event.Outside).OfType<OperatorActed>()];

        // A process can be killed between an event and its snapshot, or between the last checkpoint and the end. Going
        // on takes those again.
        foreach (var (sequence, entry, hasSnapshot) in events)
        {
            if (entry.Checkpoint is not { } checkpoint || !hasSnapshot)
                continue;
            if (Ended is null && checkpoint.Names.Contains(CheckpointPlan.End))
                continue;
            checkpoints.RemoveAll(earlier => earlier.Checkpoint.Number >= checkpoint.Number);
            checkpoints.Add((checkpoint, sequence));
        }

        Checkpoints = [.. checkpoints.Select(kept => kept.Checkpoint)];
    }

    public IRunHolder Holder { get; }

    public string Id { get; }

    /// <summary>What a command that the user is told to give should call it: its id, or its file.</summary>
    public string Argument => Holder is RunFile file ? Shell.Quote(file.Name) : Id;

    /// <summary>Its journal, as far as that went when it was read.</summary>
    public IReadOnlyList<StoredEvent> Events { get; }

    public RunStarted Started { get; }

    /// <summary>
    /// Any input that starts as a .NET assembly does counts, named by the scenario or not, since a rerun can name it later.
    /// </summary>
    public bool BringsAssembly =>
        Files(Started.Inputs)
            .Any(input => input.Content.ToArray() is [(byte)'M', (byte)'Z', ..] bytes && bytes.Contains((byte)0));

    /// <summary>Null while the run goes on, and if it was interrupted.</summary>
    public RunEnded? Ended { get; }

    public ImmutableArray<CheckpointTaken> Checkpoints { get; }

    /// <summary>What was done by hand.</summary>
    public ImmutableArray<OperatorActed> Acts { get; }

    /// <summary>
    /// Where a session at the console ends if its process died: just after the last thing that was recorded.
    /// </summary>
    public OutsideEvent? MissingEnd =>
        Started.ByHand && Acts is not [.., { Line: OutsideEvent.EndLine }]
            ? OutsideEvent.End(Math.Max(Reached, Acts.LastOrDefault()?.Time ?? 0) + 1)
            : null;

    public Micros Reached => Checkpoints.LastOrDefault()?.Time ?? 0;

    /// <summary>Says that the run is of a model that this release does not have, or is null.</summary>
    public string? UnknownModel =>
        Started.Model is >= Model.First and <= Model.Present
            ? null
            : $"run {Id} was recorded under model {Started.Model}, and this release has models up to {Model.Present}";

    /// <summary>The scenario as it was read, with all that was done by hand.</summary>
    public Scenario Scenario => field ??= ReadScenario();

    /// <summary>
    /// Why a simulation of the run might not be what was recorded, or null if there is no such reason.
    /// </summary>
    public string? Doubt => UnknownModel ?? SourceOnly?.Doubt;

    /// <summary>The same, if a part of the scenario is known to be missing.</summary>
    public string? Shortcoming =>
        UnknownModel is null && SourceOnly is { IsPartial: true } partial ? partial.Doubt : null;

    private SourceOnlyRun? SourceOnly => Started.Setup.IsEmpty ? field ??= new(this) : null;

    /// <summary>The runs that can be read, oldest first.</summary>
    public static IEnumerable<RecordedRun> All(Store store) =>
        store.RunIds().Select(id => RunListing.Of(store, id).Run).OfType<RecordedRun>();

    public static RecordedRun Read(IRunHolder holder, string id) => new(holder, id);

    /// <param name="name">
    /// An id, the start of one, or <c>last</c>. A report knows its run only by the digest, so that will do too. So will
    /// an exported file, and then the store is not touched.
    /// </param>
    /// <param name="trustsCode">Whether such a file may bring a .NET assembly.</param>
    public static RecordedRun Find(Store store, string name, bool trustsCode = false) =>
        RunFile.IsNamedBy(name) ? RunFile.Open(name, trustsCode).Run : new(store, IdOf(store, name));

    public static string IdOf(Store store, string name)
    {
        var ids = store.RunIds();
        if (ids.Count == 0)
            throw new InputException(new Place(store.Name), "no run has been recorded here");
        if (name.Equals("last", StringComparison.OrdinalIgnoreCase))
            return ids[^1];
        return ids.FindAll(id => name.Length > 0 && id.StartsWith(name, StringComparison.OrdinalIgnoreCase)) switch
        {
            [var only] => only,
            [] when name.Length >= ShortestDigest && All(store).LastOrDefault(run => run.EndsWith(name)) is { } same =>
                same.Id,
            [] => throw new InputException(
                new Place(store.Name),
                $"there is no run '{name}'{Suggestion.For(name, ids.Append("last"))}; boss runs lists them"
            ),
            var several => throw new InputException(
                $"'{name}' starts the ids of several runs: {string.Join(", ", several)}"
            ),
        };
    }

    /// <summary>The scenario as it was given, with every file that it read and all that was done by hand.</summary>
    public ScenarioSource Source() =>
        new(
            Started.Scenario,
            [.. Started.Overrides.Select(set => new Override(set.Text, set.Generation))],
            new(
                diskGeneration: null,
                Files(Started.Inputs).Select(file => KeyValuePair.Create(file.Path, file.Content.ToArray()))
            )
        )
        {
            ByHand = Started.ByHand,
            Events =
            [
                .. Acts.Select(acted => new OutsideEvent(
                    acted.Time,
                    acted.Line,
                    Files(acted.Files).ToDictionary(file => file.Path, file => file.Content.ToArray())
                )),
                .. MissingEnd is { } end ? [end] : Array.Empty<OutsideEvent>(),
            ],
        };

    /// <summary>Simulates from the checkpoint before an instant, and returns the machine paused there.</summary>
    public async Task<Simulation> SimulateTo(
        ActorSystem system,
        Micros time,
        params IEnumerable<IRunObserver> observers
    )
    {
        var simulation = new Simulation(system, Scenario, Restore(CheckpointBefore(time)), observers);
        await simulation.RunThrough(time);
        return simulation;
    }

    public IEnumerable<(string Path, Medium Content)> Files(IEnumerable<StoredFile> files) =>
        files.Select(file => (file.Path, NewChunks().Get(file.Content)));

    /// <param name="name">
    /// A checkpoint's number or name, a time for the last one at or before it, or <c>last</c>.
    /// </param>
    public CheckpointTaken Checkpoint(string name)
    {
        if (FindCheckpoint(name) is { } found)
            return found;
        var near = Suggestion.For(name, Checkpoints.SelectMany(checkpoint => checkpoint.Names));
        throw new InputException($"run {Id} has no checkpoint '{name}'{near}; boss runs {Argument} lists them");
    }

    /// <summary>Refuses a time that the recording does not cover.</summary>
    public Micros Within(Micros time) =>
        time >= CheckpointBefore(0).Time && time <= Reached
            ? time
            : throw new InputException(
                $"run {Id} covers {Duration.Clock(CheckpointBefore(0).Time)} to {Duration.Clock(Reached)}, so it has no {Duration.Clock(time)}"
            );

    /// <summary>
    /// Where to simulate from to reach an instant. Several checkpoints can share a time, and a run that is paused there
    /// stops before them all.
    /// </summary>
    public CheckpointTaken CheckpointBefore(Micros time) =>
        Checkpoints.LastOrDefault(checkpoint => checkpoint.Time < time)
        ?? Checkpoints.FirstOrDefault()
        ?? throw new InputException($"run {Id} was stopped before its first checkpoint");

    public Snapshot Restore(CheckpointTaken checkpoint) =>
        new(RunState.Parser.ParseFrom(StateOf(checkpoint)), NewChunks());

    public byte[] StateOf(CheckpointTaken checkpoint) =>
        Holder.Snapshot(Id, checkpoints.Find(kept => kept.Checkpoint == checkpoint).Sequence) is { } state
        && Digest.Add(0, state) == checkpoint.StateCheck
            ? state
            : throw Holder.Damaged($"checkpoint {checkpoint.Number} of run {Id} is not as it was saved");

    public Chunk Fetch(ByteString name) =>
        Holder.Chunk(Id, name) is { } stored && stored.Name == name && stored.Unpack() is { } chunk
            ? chunk
            : throw Holder.Damaged($"a piece of a reel, deck or listing of run {Id} is missing or altered");

    private CheckpointTaken? FindCheckpoint(string name)
    {
        if (Octal.ParseDecimal(name) is { } number)
            return Checkpoints.FirstOrDefault(each => each.Number == number);
        if (Checkpoints.FirstOrDefault(each => each.Names.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } one)
            return one;
        if (name == "last")
            return Checkpoints.LastOrDefault();
        return Duration.Parse(name) is { } time ? Checkpoints.LastOrDefault(each => each.Time <= time) : null;
    }

    private Scenario ReadScenario()
    {
        if (UnknownModel is { } unknown)
            throw new InputException(
                $"{unknown}; upgrade boss, or write its files with boss replay {Argument} --recorded"
            );
        if (SourceOnly is { } old)
            return old.Scenario;

        var source = Source();
        var chunks = NewChunks();
        var scenario = new SetupWire(chunks).Get(Started.Setup, source, Started.Model);
        foreach (var (happened, acted) in source.Events.Zip(Acts))
        {
            var order = new OrderWire(chunks).ToOrder(acted.Order);
            scenario = happened.AddTo(scenario, order).WithWarnings(acted.Warnings);
        }

        return MissingEnd?.AddTo(scenario) ?? scenario;
    }

    private bool EndsWith(string digest) =>
        Checkpoints is [.., var last]
        && Digest.Format(last.Digest).StartsWith(digest, StringComparison.OrdinalIgnoreCase);

    private ChunkSet NewChunks() => new(Fetch);
}
