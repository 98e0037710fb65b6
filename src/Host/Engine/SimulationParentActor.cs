using Akka.Actor;

namespace BossActors.Host.Engine;

/// <summary>The actors of one simulation, once they have been made.</summary>
internal sealed record SimulationActors(IActorRef Processor, ImmutableArray<IActorRef> Devices);

/// <summary>
/// The parent of one simulation's actors. None of them can be restarted without losing its state, so any failure ends
/// the run.
/// </summary>
internal sealed class SimulationParentActor : UntypedActor
{
    private readonly Action<Exception> fail;
    private readonly SimulationActors children;

    public SimulationParentActor(
        ImmutableArray<Device> devices,
        ImmutableArray<ChannelWiring> wiring,
        Func<Action<Request>, Machine> buildMachine,
        Action<Exception> fail,
        IRemoteParts? remote
    )
    {
        this.fail = fail;
        var away = remote?.Open(Context, devices, fail) ?? RemoteProxies.None;
        var deviceActors = devices
            .Select(
                (device, number) =>
                    away.Devices.GetValueOrDefault(number)
                    ?? Child(Props.Create<DeviceActor>(device), new DeviceId(number).Name)
            )
            .ToImmutableArray();
        var synchronizers = wiring.ToImmutableDictionary(
            wire => wire.Channel,
            wire =>
                wire.Type.CreateSynchronizer(wire) is not { } synchronizer
                    ? deviceActors[wire.DeviceFor(default).Number]
                    : away.Synchronizers.GetValueOrDefault(wire.Channel)
                        ?? Child(
                            Props.Create<SynchronizerActor>(synchronizer, deviceActors),
                            $"synchronizer{wire.Channel}"
                        )
        );
        var switchboard = new Switchboard(synchronizers, deviceActors);
        var processor = Props.Create<ProcessorActor>(buildMachine, switchboard, remote?.Waiting);
        children = new(Child(processor, "processor"), deviceActors);
        foreach (var proxy in away.All)
            proxy.Tell(new Connect(children.Processor, switchboard));
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(
            0,
            0,
            Decider.From(error =>
            {
                fail(error is ActorInitializationException ? error.GetBaseException() : error);
                return Directive.Stop;
            }),
            loggingEnabled: false
        );

    protected override void OnReceive(object message) => Sender.Tell(children);

    private static IActorRef Child(Props props, string name) =>
        Context.ActorOf(props.WithDispatcher(ActorSystems.Dispatcher), name);
}
