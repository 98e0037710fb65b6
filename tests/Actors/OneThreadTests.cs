using Akka.Actor;
using Akka.Configuration;
using Akka.TestKit.Xunit2;

namespace BossActors.Tests;

/// <summary>The dispatcher of the simulation keeps Akka.NET's promises, although most messages pass no mailbox.</summary>
public sealed class OneThreadTests()
    : TestKit(ConfigurationFactory.ParseString(Tools.TestKitSettings).WithFallback(ActorSystems.Configuration()))
{
    [Fact]
    public void Messages_to_an_actor_that_is_still_starting_keep_their_order()
    {
        // More than a mailbox hands over in one turn, and each of the first brings a later one.
        const int AtOnce = 500;
        var sent = 0;
        IActorRef receiver = null;
        var sender = Start(
            (context, message) =>
            {
                receiver ??= context.ActorOf(
                    Doing(
                        (inner, number) =>
                        {
                            TestActor.Tell(number);
                            inner.Parent.Tell("more");
                        }
                    )
                );
                for (var i = message is "more" ? 1 : AtOnce; i > 0 && sent < 2 * AtOnce; i--)
                    receiver.Tell(sent++);
            }
        );

        sender.Tell("go");

        Assert.Equal(Enumerable.Range(0, 2 * AtOnce), ReceiveN(2 * AtOnce).Cast<int>());
    }

    [Fact]
    public void An_actor_that_has_failed_or_stopped_is_given_nothing_more()
    {
        var receiver = Start((_, message) => TestActor.Tell(message is "fail" ? throw new IOException() : message));
        var sender = Start(
            (_, message) =>
            {
                foreach (var text in (string[])message)
                    receiver.Tell(text);
                TestActor.Tell("sent");
            }
        );
        Watch(receiver);

        sender.Tell(new[] { "first" });
        ExpectMsgAllOf(["sent", "first"]);
        sender.Tell(new[] { "second", "fail", "after the failure" });
        ExpectMsgAllOf(["sent", "second"]);
        ExpectTerminated(receiver);
        sender.Tell(new[] { "after the stop" });
        sender.Tell(Array.Empty<string>());

        ExpectMsg("sent");
        ExpectMsg("sent");
    }

    [Fact]
    public void Actors_that_keep_each_other_busy_still_hear_from_outside()
    {
        var isOver = false;
        var echo = Start((context, message) => context.Sender.Tell(message));
        var player = Start(
            (_, message) =>
            {
                isOver |= message is "stop";
                (message is "ball" && !isOver ? echo : TestActor).Tell(message);
            }
        );

        player.Tell("ball");
        player.Tell("stop");

        ExpectMsgAllOf(["stop", "ball"]);
    }

    private static Props Doing(Action<IActorContext, object> act) =>
        Props.Create(() => new Puppet(act)).WithDispatcher(ActorSystems.Dispatcher);

    private IActorRef Start(Action<IActorContext, object> act) =>
        ChildActorOf(Doing(act), SupervisorStrategy.StoppingStrategy);

    private sealed class Puppet(Action<IActorContext, object> act) : UntypedActor
    {
        protected override void OnReceive(object message) => act(Context, message);
    }
}
