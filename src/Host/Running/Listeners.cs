namespace BossActors.Host;

/// <summary>For each thing that happens with every function, the observers that have code for it. Most have none, and a call through the interface is not free.</summary>
internal sealed class Listeners(IRunObserver[] all)
{
    public IRunObserver[] All => all;

    public IRunObserver[] Finished { get; } = Of(all, nameof(IRunObserver.Finished));

    public IRunObserver[] Requested { get; } = Of(all, nameof(IRunObserver.Requested));

    public IRunObserver[] Chose { get; } = Of(all, nameof(IRunObserver.Chose));

    public IRunObserver[] Serviced { get; } = Of(all, nameof(IRunObserver.Serviced));

    public IRunObserver[] Served { get; } = Of(all, nameof(IRunObserver.Served));

    public IRunObserver[] Reentered { get; } = Of(all, nameof(IRunObserver.Reentered));

    public IRunObserver[] Entering { get; } = Of(all, nameof(IRunObserver.Entering));

    public IRunObserver[] Releasing { get; } = Of(all, nameof(IRunObserver.Releasing));

    private static IRunObserver[] Of(IRunObserver[] observers, string method) => Array.FindAll(observers, observer =>
    {
        var map = observer.GetType().GetInterfaceMap(typeof(IRunObserver));
        return map.TargetMethods[Array.FindIndex(map.InterfaceMethods, one => one.Name == method)].DeclaringType != typeof(IRunObserver);
    });
}
