namespace BossActors.Processor;

/// <summary>Something whose time a schedule can move: the end of one function of a device, or one type-in.</summary>
/// <param name="Device">Null for a type-in.</param>
/// <param name="Number">From 1, among those of its device, or among the type-ins.</param>
internal readonly record struct LandingId(DeviceId? Device, long Number);

/// <summary>A function or a type-in at the time when it is due by itself.</summary>
/// <param name="Length">The function's own time, or the wait before the type-in.</param>
/// <param name="Later">What the schedule adds.</param>
internal readonly record struct Landing(LandingId Id, Micros Time, Micros Length, Micros Later);

/// <summary>One line of a schedule.</summary>
/// <param name="Of">With <see cref="Every"/> as its number, it is for all of that device's.</param>
/// <param name="Share">A further delay, as a fraction of the landing's length.</param>
internal readonly record struct Postponement(LandingId Of, Micros Time, double Share = 0)
{
    public const long Every = 0;
}

/// <summary>Says how much later than by themselves functions end and type-ins come [X].</summary>
internal sealed class Schedule(Machine machine, ScheduleState state, ImmutableArray<Postponement> postponements)
{
    /// <summary>The lines that have had nothing to move so far.</summary>
    public IEnumerable<Postponement> Unused =>
        postponements.Where(line => Math.Max(1, line.Of.Number) > CountOf(line.Of.Device));

    /// <summary>Counts a function or a type-in that is now due, and returns its delay.</summary>
    /// <param name="device">Null for a type-in.</param>
    public Micros DelayOf(DeviceId? device, Micros due, Micros length)
    {
        var id = new LandingId(device, Count(device));
        var later = 0L;
        foreach (var line in postponements)
        {
            if (line.Of.Device == device && (line.Of.Number == id.Number || line.Of.Number == Postponement.Every))
                later += line.Time + (Micros)(line.Share * length);
        }

        machine.Observer?.Due(new(id, due, length, later));
        return later;
    }

    /// <summary>Whether the operator is keeping a device's next interrupt back.</summary>
    public bool IsHeld(DeviceId device) => state.Held.Count > 0 && state.Held.Contains(device.Number);

    /// <summary>The devices whose interrupts have come, and are being kept back.</summary>
    public IEnumerable<DeviceId> KeptBack =>
        state.Held.Select(number => new DeviceId(number)).Where(machine.Agenda.KeepsBack);

    public void Hold(DeviceId device)
    {
        if (!IsHeld(device))
            state.Held.Add(device.Number);
    }

    /// <summary>Lets in the interrupt that is being kept back, or else only stops waiting to keep one.</summary>
    /// <param name="time">When it was ordered, so that it comes before whatever is ordered next.</param>
    public void Deliver(DeviceId device, Micros time)
    {
        state.Held.Remove(device.Number);
        machine.Agenda.Release(device, time);
    }

    private long CountOf(DeviceId? device) =>
        device is { } known ? state.Functions.ElementAtOrDefault(known.Number) : state.TypeIns;

    private long Count(DeviceId? device)
    {
        if (device is not { Number: var number })
            return ++state.TypeIns;
        while (state.Functions.Count <= number)
            state.Functions.Add(0);
        return ++state.Functions[number];
    }
}
