using System.Text;

namespace BossActors.Synchronizers;

/// <summary>
/// The card punch. A card that fails its check goes to stacker 1, whatever the function asked for (manual IV.A.2.c).
/// </summary>
internal sealed class CardPunch(DeviceSettings settings, DeviceState saved) : Device(DeviceId.Punch, settings, saved)
{
    private readonly PunchSettings punch = settings.Punch;

    /// <summary>What a card adds to its stacker's file.</summary>
    public static ReadOnlyMemory<byte> Imprint(Operate order, PunchSettings punch)
    {
        if (punch.ColumnBinary)
            return order.Data;
        var text = Card.ToText(order.Data.Span, stackalloc char[Card.Columns]).TrimEnd(' ');
        var line = order.Spares.ForPaper(Encoding.UTF8.GetByteCount(text) + 1);
        Encoding.UTF8.GetBytes(text, line.Span);
        line.Span[^1] = (byte)'\n';
        return line;
    }

    public override Outlook? OutlookAt(Micros now) => SteadyFrom(now);

    protected override Operated Operate(Operate order)
    {
        var time = order.Ticket.Time;
        var end = time + Jittered(punch.Cycle);
        var trouble = order.Valid ? StoppedBy(FaultKind.PunchJam, Indicators.Fault, time) : Indicators.Fault;
        if (trouble != Indicators.None || !order.Function.Acts)
            return order.Done(end, trouble);

        var good = Strikes(FaultKind.PunchError, time) is null;
        var card = Imprint(order, punch);
        var stacker = good && order.Function.PunchStacker == 0 ? Paper.Punch : Paper.PunchStackerOne;
        return order.Done(end, good ? Indicators.None : Indicators.DataError, moved: good, output: new(stacker, card));
    }
}
