namespace BossActors.Supervisor;

internal sealed partial class TapeRequest
{
    /// <summary>Makes it equal to another, so that one which has been served can be used again.</summary>
    public TapeRequest CopyFrom(TapeRequest other)
    {
        Function = other.Function;
        User = other.User;
        Order = other.Order;
        Since = other.Since;
        Abandoned = other.Abandoned;
        Slot = other.Slot;
        Demand = other.Demand;
        Issued = other.Issued;
        Started = other.Started;
        GivenUp = other.GivenUp;
        return this;
    }
}
