using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace BossActors.Tests;

public sealed class DeterminismTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Scenario scenario;

    public DeterminismTests()
    {
        var deck = scratch.Write("deck.txt", string.Join('\n', Decks.Random(40, seed: 3)));
        scenario = Read($"reader.deck={deck}");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Twenty_runs_on_one_thread_on_several_and_with_slow_mailboxes_have_one_digest()
    {
        var slow = ConfigurationFactory.ParseString(
            $"boss.dispatcher.mailbox-type = \"{typeof(SlowMailbox).AssemblyQualifiedName}\""
        );
        using ActorSystem one = ActorSystems.Create(1),
            several = ActorSystems.Create(4),
            delayed = ActorSystem.Create("boss", slow.WithFallback(ActorSystems.Configuration(4)));

        var results = new List<(string, long)>();
        for (var i = 0; i < 21; i++)
        {
            var run = await BenchRun.Of(scenario, actors: new[] { one, several, delayed }[i % 3]);
            Assert.Equal(Outcome.Done, run.Simulation.Operator.Outcome);
            results.Add((run.Digest, run.Simulation.Machine.SkippedInstructions));
        }

        Assert.Single(results.Distinct());
        Assert.True(SlowMailbox.Delays > 1000);
    }

    [Fact]
    public async Task Where_a_run_is_paused_makes_no_difference()
    {
        var random = new Random(5);
        using var paused = new Simulation(Bench.Actors, scenario, null);
        while (!paused.IsOver)
            await paused.RunUntil(paused.Now + random.Next(1, 100_000));

        Assert.Equal((await BenchRun.Of(scenario)).End.State, (await paused.Save()).State);
    }

    [Fact]
    public async Task Another_seed_gives_another_digest() =>
        Assert.NotEqual(
            (await BenchRun.Of(scenario)).Digest,
            (await BenchRun.Of(Read($"reader.deck={scratch["deck.txt"]}", "seed=2"))).Digest
        );

    private static Scenario Read(params string[] overrides) =>
        Scenario.Read(ScenarioSource.FromDisk(Repository.Example("bad-night"), ["jitter=0.02", .. overrides]));

    /// <summary>A mailbox that holds up its actor for a while, at random, before it hands over a message.</summary>
    public sealed class SlowMailbox(Settings settings, Config config)
        : MailboxType(settings, config),
            IProducesMessageQueue<UnboundedMessageQueue>
    {
        private static int delays;

        public static int Delays => delays;

        public override IMessageQueue Create(IActorRef owner, ActorSystem system) =>
            new SlowQueue(new(Interlocked.Increment(ref delays)));

        private sealed class SlowQueue(Random random) : IMessageQueue
        {
            private readonly UnboundedMessageQueue queue = new();

            public bool HasMessages => queue.HasMessages;

            public int Count => queue.Count;

            public void Enqueue(IActorRef receiver, Envelope envelope) => queue.Enqueue(receiver, envelope);

            public void CleanUp(IActorRef owner, IMessageQueue deadletters) => queue.CleanUp(owner, deadletters);

            public bool TryDequeue(out Envelope envelope)
            {
                if (!queue.TryDequeue(out envelope))
                    return false;
                Interlocked.Increment(ref delays);
                if (random.Next(20) == 0)
                    Thread.Sleep(1);
                else
                    Thread.SpinWait(random.Next(500));
                return true;
            }
        }
    }
}
