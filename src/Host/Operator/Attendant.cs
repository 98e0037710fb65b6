using System.Text.RegularExpressions;

namespace BossActors.Host;

/// <summary>The automatic operator. It reads the typewriter, and after a handling time changes reels and sees to faults.</summary>
internal sealed partial class Attendant(Machine machine, OperatorState state, TapeLibrary library, Hands hands, Micros? handlingTime)
{
    /// <summary>It gives up on a device that fails this often with nothing going through, such as a card that cannot be read.</summary>
    private const int MostTries = 5;

    public Micros NextTime => state.Chores.Count == 0 ? Duration.Never : state.Chores[0].Due;

    public void Read(string line)
    {
        if (handlingTime is null) return;
        if (TapeMessage().Match(line) is { Success: true } tape && Octal.ParseDecimal(tape.Groups["unit"].Value) is { } unit and < DeviceId.TapeUnits)
        {
            AboutTape(tape.Groups["what"].Value, unit, tape.Groups["sticker"].Value);
        }
        else if (CheckMessage().Match(line) is { Success: true } check)
        {
            var device = DeviceId.All.First(candidate => candidate.ToString().Equals(check.Groups["device"].Value, StringComparison.OrdinalIgnoreCase));
            if (IsWorthTrying(device)) Plan(ChoreKind.Ready, device.Number, $"S{Octal.ParseDecimal(check.Groups["channel"].Value)} GO");
        }
    }

    /// <summary>The script has seen to a device itself, so the attendant leaves it alone. A sticker that was waiting for the reel goes on now.</summary>
    public void StandAside(DeviceId device)
    {
        foreach (var chore in state.Chores.Where(chore => chore.Device == device.Number).ToList())
        {
            state.Chores.Remove(chore);
            if (chore is { Kind: ChoreKind.MountBlank, Text.Length: > 0 }) library.On(chore.Device).Text = chore.Text;
        }
    }

    public void Act()
    {
        var chore = state.Chores[0];
        state.Chores.RemoveAt(0);
        switch (chore.Kind)
        {
            case ChoreKind.MountBlank: library.Mount(chore.Device, Reel.Blank, new() { Text = chore.Text }); break;
            case ChoreKind.Dismount: library.Mount(chore.Device, null); break;
            case ChoreKind.Ready:
                machine.Agenda.Attend(machine.Cpu.Now, new(chore.Device), Handling.Ready);
                if (chore.Text.Length > 0) hands.Type(chore.Text);
                break;
            default: Mount(chore); break;
        }
    }

    private void AboutTape(string what, int unit, string sticker)
    {
        var change = state.Chores.FirstOrDefault(chore => chore.Device == unit && chore.Kind != ChoreKind.Ready);
        switch (what)
        {
            case "MOUNT": Replan(ChoreKind.Mount, unit, sticker); break;
            case "MOUNT BLANK" or "MOUNT SCRATCH": Replan(ChoreKind.MountBlank, unit); break;
            case "DISMOUNT": Replan(ChoreKind.Dismount, unit); break;
            case "POST" when change is { Kind: ChoreKind.MountBlank }: change.Text = sticker; break;

            // An input reel that the last job left up keeps its sticker, and is not to be written on.
            case "POST" when change is null && library.On(unit).NoRing: Replan(ChoreKind.MountBlank, unit, sticker); break;
            case "POST": library.On(unit).Text = sticker; break;
            case "NO RING" when change is null && library.On(unit).NoRing: Replan(ChoreKind.MountBlank, unit); break;
            default: Plan(ChoreKind.Ready, unit); break;
        }
    }

    private void Mount(Chore chore)
    {
        var mounted = library.Fetch(chore.Device, chore.Text);

        // With no reel of that name, one that the scenario put on this very drive is taken to be the first of the file.
        if (mounted == false && library.On(chore.Device) is { Text: "", Empty: false } there && (there.Given || machine.TallyOf(new(chore.Device)).Count > 0) && chore.Text.EndsWith("-01", StringComparison.Ordinal))
        {
            there.Text = chore.Text;
            mounted = library.Fetch(chore.Device, chore.Text);
        }

        if (mounted is not null) return;
        chore.Due = machine.Cpu.Now + (2 * Agenda.HandlingLatency);
        state.Chores.Insert(0, chore);
    }

    private bool IsWorthTrying(DeviceId device)
    {
        while (state.Troubles.Count < DeviceId.Count) state.Troubles.Add(new TroubleCount());
        var (trouble, count) = (state.Troubles[device.Number], machine.TallyOf(device).Count);
        (trouble.Times, trouble.AtCount) = (trouble.AtCount == count ? trouble.Times + 1 : 1, count);
        return trouble.Times <= MostTries;
    }

    /// <summary>A new instruction for a unit overrides any reel that was still to go on it. One fetched for an older instruction comes off at once.</summary>
    private void Replan(ChoreKind kind, int unit, string text = "")
    {
        foreach (var chore in state.Chores.Where(chore => chore.Device == unit && chore.Kind != ChoreKind.Ready).ToList()) state.Chores.Remove(chore);
        if (library.On(unit).Fetched) library.Mount(unit, null);
        Plan(kind, unit, text);
    }

    private void Plan(ChoreKind kind, int device, string text = "") =>
        state.Chores.Add(new Chore { Kind = kind, Device = device, Text = text, Due = machine.Cpu.Now + handlingTime.GetValueOrDefault() });

    [GeneratedRegex(@"^(?:(?<what>MOUNT|POST) (?<sticker>\S*-\d\d) ON (?<unit>\d\d)|(?<what>MOUNT BLANK|MOUNT SCRATCH|DISMOUNT) (?<unit>\d\d)"
        + @"|\S*-\d\d (?<unit>\d\d) NOT CLOSED (?<what>DISMOUNT)|(?<unit>\d\d) (?<what>FAULT|NO RING|NOT READY))$")]
    private static partial Regex TapeMessage();

    [GeneratedRegex(@"^(?<channel>\d\d) \S+ CHECK (?<device>READER|PUNCH|PRINTER)$")]
    private static partial Regex CheckMessage();
}
