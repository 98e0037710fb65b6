namespace BossActors.Host.Engine;

/// <summary>Keeps a simulation off the fast interpreter, and from skipping any loop but <c>J $</c>.</summary>
internal sealed class PlainPath : IRunObserver
{
    public void Attach(Simulation simulation) => simulation.Machine.Plain = true;
}
