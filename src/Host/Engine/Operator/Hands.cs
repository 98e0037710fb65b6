using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

/// <summary>Carries out the orders that do something to the machine, whoever gives them and whenever.</summary>
internal sealed class Hands(Machine machine, KeystrokeQueue keystrokes, TapeLibrary library, Attendant attendant)
{
    public void Do(Order order)
    {
        var now = machine.Cpu.Now;
        switch (order)
        {
            case Order.Press press:
                foreach (var key in press.Keys)
                    keystrokes.Press(key);
                break;
            case Order.Type type:
                keystrokes.Type(type.Text, type.Whole);
                break;
            case Order.Mount mount:
                library.Mount(mount.Unit, mount.Reel, new() { Given = true });
                attendant.StandAside(new(mount.Unit));
                break;
            case Order.Load load:
                machine.Agenda.Attend(now, DeviceId.Reader, Handling.LoadCards, load.Deck);
                break;
            case Order.Ready ready:
                machine.Agenda.Attend(now, ready.Device, Handling.Ready);
                if (!ready.Device.IsTape)
                    attendant.StandAside(ready.Device);
                break;
            case Order.Hold hold:
                machine.Schedule.Hold(hold.Device);
                break;
            case Order.Deliver deliver:
                machine.Schedule.Deliver(deliver.Device, now);
                break;
            case Order.Inject { Device: { } device } inject:
                machine.Agenda.Attend(now, device, Handling.Inject, Medium.Of(new[] { (byte)inject.Fault.Kind }));
                break;
            case Order.Inject inject:
                ProcessorFaults.Raise(inject.Fault, machine.Cpu);
                break;
            case Order.Assemble assemble:
                library.Mount(0, assemble.SystemTape, new() { Given = true });
                break;
        }
    }
}
