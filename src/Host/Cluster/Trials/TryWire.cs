using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>Converts the tries of a search, and their results, to and from Protobuf.</summary>
internal static class TryWire
{
    public static PlanParcel From(Plan plan) =>
        new()
        {
            Moves = { plan.Moves.Select(From) },
            FindsOpenings = plan.FindsOpenings,
            IsParent = plan.IsParent,
            IsSample = plan.IsSample,
        };

    public static Plan ToPlan(PlanParcel plan) =>
        new([.. plan.Moves.Select(ToMove)], plan.FindsOpenings, plan.IsParent, plan.IsSample);

    public static TriedParcel From(TryResult result)
    {
        var parcel = new TriedParcel
        {
            Order = result.Order,
            Outline = result.Outline,
            Openings = { result.Openings },
            Times = { result.Times },
            Landings = { result.Landings.Select(From) },
            Work = result.Work,
            HasRejoined = result.HasRejoined,
        };
        if (result.Fault is { } fault)
            parcel.Fault = fault;
        return parcel;
    }

    public static TryResult ToResult(Plan plan, TriedParcel tried) =>
        new(
            plan.Moves,
            tried.Order,
            tried.Outline,
            tried.HasFault ? tried.Fault : null,
            [.. tried.Openings],
            tried.Times,
            [.. tried.Landings.Select(ToLanding)],
            tried.Work,
            tried.HasRejoined
        );

    private static MoveParcel From(Move move)
    {
        var parcel = new MoveParcel
        {
            Number = move.Line.Of.Number,
            Later = move.Line.Time,
            Share = move.Line.Share,
            Due = move.Due,
        };
        if (move.Line.Of.Device is { } device)
            parcel.Device = device.Number;
        return parcel;
    }

    private static Move ToMove(MoveParcel move) =>
        new(new(IdOf(move.HasDevice, move.Device, move.Number), move.Later, move.Share), move.Due);

    private static LandingParcel From(Landing landing)
    {
        var parcel = new LandingParcel
        {
            Number = landing.Id.Number,
            Time = landing.Time,
            Length = landing.Length,
            Later = landing.Later,
        };
        if (landing.Id.Device is { } device)
            parcel.Device = device.Number;
        return parcel;
    }

    private static Landing ToLanding(LandingParcel landing) =>
        new(IdOf(landing.HasDevice, landing.Device, landing.Number), landing.Time, landing.Length, landing.Later);

    private static LandingId IdOf(bool hasDevice, int device, long number) =>
        new(hasDevice ? new DeviceId(device) : null, number);
}
