using BossActors.Host.Study;
using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>Converts the tries of a search, and their results, to and from Protobuf.</summary>
internal static class TryWire
{
    private const int NumbersOfLanding = 5;
    private const int NoDevice = -1;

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
            Timing = result.Timing,
            Times = FromTimes(result.Times),
            Landings = From(result.Landings),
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
            tried.Timing,
            tried.HasFault ? tried.Fault : null,
            [.. tried.Openings],
            ToTimes(tried.Times),
            ToLandings(tried.Landings),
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

    private static ByteString From(IEnumerable<Landing> landings)
    {
        var list = new NumberList();
        foreach (var landing in landings)
        {
            list.Numbers.Add(landing.Id.Device?.Number ?? NoDevice);
            list.Numbers.Add(landing.Id.Number);
            list.Numbers.Add(landing.Time);
            list.Numbers.Add(landing.Length);
            list.Numbers.Add(landing.Later);
        }

        return list.ToByteString();
    }

    private static ByteString FromTimes(IEnumerable<Micros> times)
    {
        var list = new NumberList();
        var last = 0L;
        foreach (var time in times)
        {
            list.Numbers.Add(time - last);
            last = time;
        }

        return list.ToByteString();
    }

    /// <summary>These and the landings are read when they are asked for, which for most tries is never.</summary>
    private static IEnumerable<Micros> ToTimes(ByteString list)
    {
        var time = 0L;
        foreach (var step in NumberList.Parser.ParseFrom(list).Numbers)
            yield return time += step;
    }

    private static IEnumerable<Landing> ToLandings(ByteString list)
    {
        foreach (var one in NumberList.Parser.ParseFrom(list).Numbers.Chunk(NumbersOfLanding))
        {
            if (one is [var device, var number, var time, var length, var later])
                yield return new(IdOf(device != NoDevice, (int)device, number), time, length, later);
        }
    }

    private static LandingId IdOf(bool hasDevice, int device, long number) =>
        new(hasDevice ? new DeviceId(device) : null, number);
}
