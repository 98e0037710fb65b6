namespace BossActors.Host.Engine;

/// <summary>
/// The automatic operator. It reads the typewriter, and after a handling time changes reels and sees to faults.
/// </summary>
internal sealed class Attendant
{
    private readonly bool isOnDuty;
    private readonly Chores chores;
    private readonly ReelChores reels;
    private readonly SymbiontChores symbionts;

    /// <param name="handlingTime">Null if there is no attendant.</param>
    public Attendant(
        Machine machine,
        OperatorState state,
        TapeLibrary library,
        KeystrokeQueue keystrokes,
        Micros? handlingTime
    )
    {
        isOnDuty = handlingTime is not null;
        chores = new(machine, state, handlingTime.GetValueOrDefault());
        reels = new(machine, chores, library);
        symbionts = new(machine, state, chores, keystrokes);
    }

    public Micros NextTime => chores.NextTime;

    public void Read(TypedLine line)
    {
        if (!isOnDuty)
            return;
        if (line.ByOperator)
            symbionts.ReadTypeIn(line.Text);
        else if (!reels.Read(line.Text))
            symbionts.Read(line.Text);
    }

    /// <summary>Someone else has seen to a device, so the attendant leaves it alone.</summary>
    public void StandAside(DeviceId device)
    {
        foreach (var chore in chores.All.Where(chore => chore.Device == device.Number))
        {
            chores.Drop(chore);
            reels.LabelFor(chore);
        }
    }

    /// <summary>Mounts the reel with a sticker at once, because someone has asked for it.</summary>
    public void Fetch(int unit, string sticker) => reels.FetchNow(unit, sticker);

    public void Act()
    {
        var chore = chores.Take();
        if (chore.Kind != ChoreKind.Ready)
            reels.Do(chore);
        symbionts.Do(chore);
    }
}
