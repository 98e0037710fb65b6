using System.Diagnostics;
using Akka.Actor;

namespace BossActors.Host.Engine;

/// <summary>The synchronizers and devices of a simulation that run in other processes.</summary>
internal interface IRemoteParts
{
    /// <summary>Runs while the processor waits for an answer.</summary>
    Stopwatch Waiting { get; }

    /// <summary>Sends those parts away, and makes the actors that stand in for them.</summary>
    RemoteProxies Open(IActorContext parent, ImmutableArray<Device> devices, Action<Exception> fail);
}

/// <summary>The actors that stand in for synchronizers, by channel, and for devices, by number.</summary>
internal sealed record RemoteProxies(
    ImmutableDictionary<int, IActorRef> Synchronizers,
    ImmutableDictionary<int, IActorRef> Devices
)
{
    public static readonly RemoteProxies None = new([], []);

    public IEnumerable<IActorRef> All => Synchronizers.Values.Union(Devices.Values);
}

/// <summary>To a proxy: this is the rest of the machine.</summary>
internal sealed record Connect(IActorRef Processor, Switchboard Switchboard);
