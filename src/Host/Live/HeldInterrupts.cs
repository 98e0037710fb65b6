using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Live;

/// <summary>What the console says about <c>hold</c> and <c>deliver</c>.</summary>
internal sealed class HeldInterrupts
{
    private List<DeviceId> known = [];

    /// <summary>Says what an order is about to do, or refuses it if it would do nothing.</summary>
    public static string Receipt(Order.Timing order, Simulation simulation)
    {
        var name = order.Device.Name;
        var isHeld = simulation.Operator.Holds(order.Device);
        if (order is Order.Hold)
        {
            return isHeld
                ? throw new InputException($"{name} is held already; deliver {name} ends that")
                : $"The next interrupt of {name} will be held.";
        }

        if (!isHeld)
            throw new InputException($"no interrupt of {name} is being held; hold {name} keeps the next one back");
        if (!simulation.Machine.Agenda.KeepsBack(order.Device))
            return $"No interrupt of {name} has come yet. The next one will come in its own time.";

        var cpu = simulation.Machine.Cpu;
        return cpu.InterruptsPrevented || cpu.InInputOutputInterrupt
            ? $"The interrupt of {name} is let in, and will be taken once interrupts are allowed."
            : $"The interrupt of {name} is let in, before the next instruction.";
    }

    /// <summary>Whether an interrupt is being kept back that was not at the last look.</summary>
    public bool AnyIsNew(Machine machine)
    {
        var before = known;
        known = [.. machine.Schedule.KeptBack];
        return known.Except(before).Any();
    }
}
