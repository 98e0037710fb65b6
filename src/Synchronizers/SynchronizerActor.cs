using Akka.Actor;

namespace BossActors.Synchronizers;

/// <summary>
/// Converts between the words of core and a device's medium. It keeps nothing from one function to the next.
/// </summary>
internal abstract class Synchronizer
{
    public abstract Operate Order(StartFunction start);

    public virtual Interrupt Report(Operated done) => done.ToInterrupt([]);
}

/// <summary>Takes function specifications from the processor to a device, and brings interrupts back.</summary>
/// <param name="devices">Every device, by its number.</param>
internal sealed class SynchronizerActor(Synchronizer synchronizer, ImmutableArray<IActorRef> devices) : BusyActor
{
    private IActorRef processor = ActorRefs.Nobody;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case StartFunction start:
                processor = Sender;
                devices[start.Ticket.Device.Number].Tell(synchronizer.Order(start), Me);
                break;
            case Operated done:
                processor.Tell(synchronizer.Report(done), Me);
                break;
            default:
                Unhandled(message);
                break;
        }
    }
}
