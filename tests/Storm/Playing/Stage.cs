using Akka.Dispatch;

namespace BossActors.Tests.Storm;

/// <summary>One thread on which nights are played, one after another, under one model.</summary>
internal sealed class Stage : IAsyncDisposable
{
    private readonly OwnedActors actors = new();
    private readonly int model;
    private readonly TaskFactory thread;

    public Stage(int model)
    {
        this.model = model;
        thread = new(new OnDispatcher(actors.System.Dispatchers.Lookup(ActorSystems.Dispatcher)));
    }

    public Task<PlayedNight> Play(int seed) => Play(NightMaker.Make(seed));

    public Task<PlayedNight> Play(Night night) => thread.StartNew(() => PlayAndJudge(night)).Unwrap();

    public ValueTask DisposeAsync() => actors.DisposeAsync();

    private async Task<PlayedNight> PlayAndJudge(Night night)
    {
        using var room = new Room(night, model, actors.System);
        try
        {
            var evidence = await new Shift(night, room).Play();
            return new(night, evidence, Judge.Of(night, evidence));
        }
        catch (Exception error)
        {
            var evidence = new Evidence([.. room.Log], room.Script, room.Log.Count, WalkedOut: true, AtEnd: null);
            return new(night, evidence, new(Wrong.Crash, $"{error}"));
        }
    }

    /// <summary>Keeps the operator on the actors' thread. Waking another at every line would be slow.</summary>
    private sealed class OnDispatcher(MessageDispatcher dispatcher) : TaskScheduler
    {
        protected override void QueueTask(Task task) => dispatcher.Schedule(() => TryExecuteTask(task));

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task> GetScheduledTasks() => [];
    }
}

/// <param name="Verdict">Null if the night kept every promise.</param>
internal sealed record PlayedNight(Night Night, Evidence Evidence, Verdict Verdict);
