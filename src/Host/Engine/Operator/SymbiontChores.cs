using System.Text.RegularExpressions;

namespace BossActors.Host.Engine;

/// <summary>
/// The attendant's answers to symbionts: it readies a device or mounts a reel, and types GO. A GO that comes when the
/// symbiont has gone on without it would start the whole file again, so it is dropped at any sign of that.
/// </summary>
internal sealed partial class SymbiontChores(
    Machine machine,
    OperatorState state,
    Chores chores,
    KeystrokeQueue keystrokes
)
{
    /// <summary>
    /// It gives up on a device that fails this often with nothing going through, as with an unreadable card.
    /// </summary>
    private const int MostTries = 5;

    private const Micros WaitForKeyboard = Duration.Second;

    private bool LooksFirst => !machine.Has(Quirks.AttendantRepeatsErrands);

    private bool KeyboardIsInUse => keystrokes.IsBusy || machine.Console.KeyboardActive || machine.Console.LineIsEcho;

    public void Read(string line)
    {
        // Whatever a symbiont says or suffers next, it is no longer waiting for the earlier answer.
        foreach (var chore in chores.All.Where(chore => chore.Asker.Length > 0))
        {
            var name = chore.Asker.Split(' ')[1];
            if (Starts(line, $"{chore.Asker} ") || Starts(line, $"{name} KILLED "))
                chore.Asker = "";
        }

        var message = SymbiontMessage().Match(line);
        if (!message.Success)
            return;
        var asker = message.Groups["asker"].Value;
        if (message.Groups["device"] is { Success: true } named)
            PlanReady(
                DeviceTypes.Devices.First(each => each.Name.Equals(named.Value, StringComparison.OrdinalIgnoreCase)),
                asker
            );
        else if (LooksFirst && Octal.ParseDecimal(message.Groups["unit"].Value) is { } unit and < DeviceId.TapeUnits)
            Plan(machine.Agenda.Lamps.IsReady(unit) ? ChoreKind.Ready : ChoreKind.MountBlank, new(unit), asker);
    }

    public void ReadTypeIn(string line)
    {
        if (Answer().Match(line) is not { Success: true } answer)
            return;
        var channel = Octal.ParseDecimal(answer.Groups["channel"].Value);
        foreach (var chore in chores.All.Where(chore => chore.Asker.Length > 0 && ChannelOf(chore.Asker) == channel))
            chore.Asker = "";
    }

    /// <summary>Readies the device if that is the chore, and types GO if anyone is waiting for it.</summary>
    public void Do(Chore chore)
    {
        var device = new DeviceId(chore.Device);
        var hasMovedOn = chore.Count != machine.TallyOf(device).Count;
        if (LooksFirst && hasMovedOn && (chore.Asker.Length > 0 || !device.IsTape))
            return;
        if (chore.Asker.Length > 0 && KeyboardIsInUse)
        {
            // The other operator may be typing that very GO.
            chore.Kind = ChoreKind.Ready;
            chores.PutOff(chore, WaitForKeyboard);
            return;
        }

        if (chore.Asker.Length > 0 && !device.IsTape && !IsWorthTrying(device))
            return;
        if (chore.Kind == ChoreKind.Ready)
            machine.Agenda.Attend(machine.Cpu.Now, device, Handling.Ready);
        if (chore.Asker.Length > 0)
            keystrokes.Type(GoTo(chore.Asker));
        else if (!LooksFirst && chore is { Kind: ChoreKind.Ready, Text.Length: > 0 })
            keystrokes.Type(chore.Text);
    }

    private static bool Starts(string line, string start) => line.StartsWith(start, StringComparison.Ordinal);

    private static int? ChannelOf(string asker) => Octal.ParseDecimal(asker.Split(' ')[0]);

    private static string GoTo(string asker) => $"S{ChannelOf(asker)} GO";

    private void PlanReady(DeviceId device, string asker)
    {
        if (LooksFirst)
            Plan(ChoreKind.Ready, device, asker);
        else if (IsWorthTrying(device))
            chores.Plan(ChoreKind.Ready, device.Number, GoTo(asker));
    }

    /// <summary>If the attendant is on its way to the device already, it does not start again.</summary>
    private void Plan(ChoreKind kind, DeviceId device, string asker)
    {
        var chore = chores.All.Find(each => each.Kind == kind && each.Device == device.Number)
            ?? chores.Plan(kind, device.Number);
        chore.Asker = asker;
        chore.Count = machine.TallyOf(device).Count;
    }

    private bool IsWorthTrying(DeviceId device)
    {
        while (state.Troubles.Count < DeviceId.StandardCount)
            state.Troubles.Add(new TroubleCount());
        var trouble = state.Troubles[device.Number];
        var count = machine.TallyOf(device).Count;
        trouble.Times = trouble.AtCount == count ? trouble.Times + 1 : 1;
        trouble.AtCount = count;
        return trouble.Times <= MostTries;
    }

    [GeneratedRegex(@"^(?<asker>\d\d \S+) (?:CHECK (?<device>READER|PUNCH|PRINTER)|END OF REEL (?<unit>\d\d))$")]
    private static partial Regex SymbiontMessage();

    [GeneratedRegex(@"^S(?<channel>\d+) (?:GO *$|GO  |SKIP)")]
    private static partial Regex Answer();
}
