namespace BossActors.Synchronizers;

/// <summary>The console typewriter. Its function is one character, in bits 24-19.</summary>
internal sealed class Typewriter(DeviceSettings settings, DeviceState saved)
    : Device(DeviceId.Typewriter, settings, saved)
{
    private readonly Micros characterTime = settings.CharacterTime;

    protected override Operated Operate(Operate order)
    {
        var character = CharacterSet.At(order.Function.Word, 0);
        byte[] mark = [(byte)(character == CharacterSet.CarriageReturn ? '\n' : character)];
        return order.Done(
            order.Ticket.Time + Jittered(characterTime),
            moved: true,
            output: new(Paper.Typewriter, mark)
        );
    }
}
