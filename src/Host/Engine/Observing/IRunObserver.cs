namespace BossActors.Host.Engine;

/// <summary>Watches a simulation, on the processor's thread. Nothing that it does can change the run.</summary>
internal interface IRunObserver
{
    /// <summary>Subscribes to those of the simulation's <see cref="RunEvents"/> that it wants.</summary>
    void Attach(Simulation simulation);
}
