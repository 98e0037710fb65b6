namespace BossActors.Supervisor;

/// <summary>The policies that a scenario can name.</summary>
internal static class StandardPolicies
{
    public static readonly ImmutableSortedDictionary<string, Func<IDispatchPolicy>> ByName = new Func<RankingPolicy>[]
    {
        () => new BossPriority(),
        () => new FirstComeFirstServed(),
        () => new RoundRobin(),
        () => new PrincipalFirst(),
    }.ToImmutableSortedDictionary(make => make().Name, Func<IDispatchPolicy> (make) => make, StringComparer.Ordinal);
}

/// <summary>A policy that gives each reservation a rank, and serves the lowest; between equals, the earlier.</summary>
internal abstract class RankingPolicy : IDispatchPolicy
{
    /// <summary>What a scenario and a checkpoint call it.</summary>
    public abstract string Name { get; }

    public virtual Reservation Choose(ReadOnlySpan<Reservation> waiting)
    {
        var best = waiting[0];
        foreach (var other in waiting[1..])
        {
            if ((Rank(other), other.Arrival).CompareTo((Rank(best), best.Arrival)) < 0)
                best = other;
        }

        return best;
    }

    public virtual byte[] Save() => [];

    public virtual void Restore(ReadOnlySpan<byte> saved) { }

    /// <summary>Why one reservation goes before another, as the end of "It was passed over because …".</summary>
    public abstract string Reason(Reservation chosen, Reservation passedOver);

    protected abstract (int, int) Rank(Reservation reservation);
}

/// <summary>The manual's rule (IV.A.4.b): a demand beats any request; between equals, the lower class wins.</summary>
internal class BossPriority : RankingPolicy
{
    public override string Name => "boss";

    public override string Reason(Reservation chosen, Reservation passedOver)
    {
        if (chosen.IsDemand && !passedOver.IsDemand)
            return $"a demand (from class {chosen.PriorityClass}) goes before any request (manual IV.A.4.b)";
        if (chosen.PriorityClass < passedOver.PriorityClass)
            return $"class {chosen.PriorityClass} goes before class {passedOver.PriorityClass} (manual IV.C.3)";
        return "within a class the earlier request goes first";
    }

    protected override (int, int) Rank(Reservation reservation) =>
        (reservation.IsDemand ? 0 : 1, reservation.PriorityClass);
}

/// <summary>Serves requests in the order in which they were made.</summary>
internal sealed class FirstComeFirstServed : RankingPolicy
{
    public override string Name => "fifo";

    public override string Reason(Reservation chosen, Reservation passedOver) =>
        $"the policy '{Name}' serves the request that was made first";

    protected override (int, int) Rank(Reservation reservation) => default;
}

/// <summary>Serves the principal program first, and the symbionts by the manual's rule.</summary>
internal sealed class PrincipalFirst : BossPriority
{
    public override string Name => "principal-first";

    public override string Reason(Reservation chosen, Reservation passedOver) =>
        chosen.IsPrincipal
            ? $"the policy '{Name}' puts the principal program before any symbiont"
            : base.Reason(chosen, passedOver);

    protected override (int, int) Rank(Reservation reservation)
    {
        var tier =
            reservation.IsPrincipal ? 0
            : reservation.IsDemand ? 1
            : 2;
        return (tier, reservation.PriorityClass);
    }
}

/// <summary>Goes round the reservation words, starting after the one that it chose last.</summary>
internal sealed class RoundRobin : RankingPolicy
{
    private int next;

    public override string Name => "round-robin";

    public override string Reason(Reservation chosen, Reservation passedOver) =>
        $"the policy '{Name}' gave the turn to another reservation word";

    public override Reservation Choose(ReadOnlySpan<Reservation> waiting)
    {
        var chosen = base.Choose(waiting);
        next = (chosen.Slot + 1) % TapeSide.Slots;
        return chosen;
    }

    public override byte[] Save() => [(byte)next];

    public override void Restore(ReadOnlySpan<byte> saved) => next = saved[0];

    protected override (int, int) Rank(Reservation reservation) =>
        ((reservation.Slot - next + TapeSide.Slots) % TapeSide.Slots, 0);
}
