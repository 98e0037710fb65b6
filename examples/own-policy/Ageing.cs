using BossActors.Supervisor;

namespace OwnPolicy;

/// <summary>
/// The manual's priorities, except that a request gains a class each time it is passed over, so that none can starve.
/// </summary>
public sealed class Ageing : IDispatchPolicy
{
    private byte[] passedOver = new byte[4];

    /// <inheritdoc/>
    public Reservation Choose(ReadOnlySpan<Reservation> waiting)
    {
        var chosen = waiting.ToArray().MinBy(one => (one.PriorityClass - passedOver[one.Slot], one.Arrival));
        foreach (var one in waiting)
            passedOver[one.Slot]++;
        passedOver[chosen.Slot] = 0;
        return chosen;
    }

    /// <inheritdoc/>
    public byte[] Save() => passedOver;

    /// <inheritdoc/>
    public void Restore(ReadOnlySpan<byte> saved) => passedOver = saved.ToArray();
}
