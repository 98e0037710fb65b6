namespace BossActors.Synchronizers;

/// <summary>The console typewriter. Its function is one character, in bits 24-19.</summary>
internal sealed class Typewriter(DeviceSettings settings, DeviceState saved)
    : Device(DeviceId.Typewriter, settings, saved)
{
    private readonly Micros characterTime = settings.CharacterTime;

    /// <summary>What a function adds to the typewriter's log.</summary>
    public static byte[] Imprint(Operate order)
    {
        var character = CharacterSet.At(order.Function.Word, 0);
        return [(byte)(character == CharacterSet.CarriageReturn ? '\n' : character)];
    }

    public override Outlook? OutlookAt(Micros now) => SteadyFrom(now);

    protected override Operated Operate(Operate order) =>
        order.Done(
            order.Ticket.Time + Jittered(characterTime),
            moved: true,
            output: new(Paper.Typewriter, Imprint(order))
        );
}
