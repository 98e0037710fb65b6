using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;

namespace BossActors.Tests;

public sealed class ProcessorActorTests : TestKit
{
    private const long Latency = 1000;
    private readonly TestProbe printer;
    private readonly TestProbe devices;
    private readonly TestActorRef<ProcessorActor> processor;
    private Machine machine;

    public ProcessorActorTests()
        : base(Tools.TestKitSettings)
    {
        (printer, devices) = (CreateTestProbe(), CreateTestProbe());
        Func<Action<Request>, Machine> build = send =>
            machine = new(new(8192, [new(7, ChannelKind.Printer, Latency)], [], 0), new(), new(), send);
        var switchboard = new Switchboard(
            ImmutableDictionary<int, IActorRef>.Empty.Add(7, printer),
            [.. DeviceTypes.Devices.Select(_ => devices.Ref)]
        );
        processor = ActorOfAsTestActorRef<ProcessorActor>(Props.Create<ProcessorActor>(build, switchboard, null));
        foreach (
            var word in BareMachine
                .Assemble("LC 7,(01300000+TEXT) | J $ | @TEXT + 'LINE' | ORIG 025 | RCK 8 | J $")
                .Segments[0]
                .Words
        )
            machine.Core[word.Address] = word.Value;
        machine.Cpu.Counter = BareMachine.Origin;
        machine.Console.Press(PanelKey.Run);
    }

    [Fact]
    public void It_runs_on_as_far_as_the_least_latency_and_applies_the_answer_at_its_own_time()
    {
        processor.Tell(new RunUntil(100_000));
        var start = printer.ExpectMsg<StartFunction>();
        Assert.Equal((12, 32, "LINE"), (start.Ticket.Time, start.Words.Length, CharacterSet.Decode(start.Words[0])));
        Assert.Equal(12 + Latency, machine.Cpu.Now);

        printer.Reply(new Interrupt(start.Ticket, 50_000, Indicators.None, []));

        Assert.Equal(100_000, ExpectMsg<Paused>().Time);
        Assert.Equal(50, machine.Cpu.Ar[Cpu.Ar8].Value);
    }

    [Fact]
    public void It_does_not_say_that_it_has_paused_until_every_request_is_answered()
    {
        processor.Tell(new RunUntil(100));
        var start = printer.ExpectMsg<StartFunction>();
        Assert.False(HasMessages);

        printer.Reply(new Interrupt(start.Ticket, 50_000, Indicators.None, []));

        Assert.Equal(100, ExpectMsg<Paused>().Time);
    }

    [Fact]
    public void What_the_operator_does_goes_straight_to_the_device()
    {
        machine.Console.Press(PanelKey.Rewind);

        Assert.True(devices.ExpectMsg<Attend>() is { Handling: Handling.Rewind, Ticket.Device.Number: 0 });
    }

    [Fact]
    public void An_answer_stamped_before_the_least_latency_is_an_error()
    {
        processor.Tell(new RunUntil(100_000));
        var ticket = printer.ExpectMsg<StartFunction>().Ticket;

        var error = Assert.Throws<InvalidOperationException>(() =>
            processor.Receive(new Interrupt(ticket, ticket.Time + Latency - 1, Indicators.None, []))
        );

        Assert.Contains("channel 7 answered for 1011 us", error.Message);
    }

    [Fact]
    public async Task A_device_that_answers_too_early_stops_the_whole_run()
    {
        var scenario = new Bench().Build(Bench.Boot);
        var boastful = scenario.Machine.Wiring.Select(wire => wire with { LeastLatency = Duration.Minute });

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            BenchRun.Of(scenario with { Machine = scenario.Machine with { Wiring = [.. boastful] } })
        );

        Assert.Contains("before its least latency allows", error.Message);
    }
}
