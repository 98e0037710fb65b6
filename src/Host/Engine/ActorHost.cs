using Akka.Actor;

namespace BossActors.Host.Engine;

/// <summary>Runs the processor, each synchronizer and each device as an actor.</summary>
internal sealed class ActorHost : IDeviceHost
{
    private readonly TaskCompletionSource failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ActorSystem system;
    private readonly IActorRef parent;
    private Action<Request>? send;
    private SimulationActors? children;

    /// <param name="remote">The parts that are to run in other processes.</param>
    public ActorHost(
        ActorSystem system,
        Machine machine,
        ImmutableArray<Device> devices,
        ImmutableArray<ChannelWiring> wiring,
        IRemoteParts? remote
    )
    {
        this.system = system;
        Func<Action<Request>, Machine> connect = port =>
        {
            send = port;
            return machine;
        };
        Action<Exception> fail = error => failure.TrySetException(error);
        parent = system.ActorOf(Props.Create<SimulationParentActor>(devices, wiring, connect, fail, remote));
    }

    public void Send(Request request) => send?.Invoke(request);

    public async Task RunUntil(Micros time) => await Ask<Paused>((await Children()).Processor, new RunUntil(time));

    public async Task<DeviceSaved[]> SaveDevices()
    {
        var devices = (await Children()).Devices;
        return await Task.WhenAll(
            devices.Select((device, number) => Ask<DeviceSaved>(device, new SaveDevice(new(number))))
        );
    }

    public Task Stop()
    {
        system.Stop(parent);
        return parent.WatchAsync();
    }

    public void Dispose() => system.Stop(parent);

    private async Task<SimulationActors> Children() =>
        children ??= await Ask<SimulationActors>(parent, nameof(SimulationActors));

    private async Task<T> Ask<T>(IActorRef actor, object message)
    {
        var answer = actor.Ask<T>(message);
        await await Task.WhenAny(answer, failure.Task);
        return await answer;
    }
}
