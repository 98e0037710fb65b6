using System.Text.RegularExpressions;

namespace BossActors.Host.Engine;

/// <summary>The attendant's answers to BOSS's messages about tape units.</summary>
internal sealed partial class ReelChores(Machine machine, Chores chores, TapeLibrary library)
{
    private bool LooksFirst => !machine.Has(Quirks.AttendantRepeatsErrands);

    /// <summary>Returns whether the line is such a message.</summary>
    public bool Read(string line)
    {
        var message = TapeMessage().Match(line);
        if (
            !message.Success
            || Octal.ParseDecimal(message.Groups["unit"].Value) is not ({ } unit and < DeviceId.TapeUnits)
        )
            return false;
        var sticker = message.Groups["sticker"].Value;
        var change = chores.All.Find(chore => chore.Device == unit && chore.Kind != ChoreKind.Ready);
        switch (message.Groups["what"].Value)
        {
            case "MOUNT":
                Change(ChoreKind.Mount, unit, sticker);
                break;
            case "MOUNT BLANK" or "MOUNT SCRATCH":
                Change(ChoreKind.MountBlank, unit);
                break;
            case "DISMOUNT":
                Change(ChoreKind.Dismount, unit);
                break;
            case "POST" when change is { Kind: ChoreKind.MountBlank }:
                change.Text = sticker;
                break;

            // An input reel that the last job left up keeps its sticker, and is not to be written on.
            case "POST" when change is null && library.On(unit).NoRing:
                Change(ChoreKind.MountBlank, unit, sticker);
                break;
            case "POST":
                library.On(unit).Text = sticker;
                break;
            case "NO RING" when change is null && library.On(unit).NoRing:
                Change(ChoreKind.MountBlank, unit);
                break;
            default:
                chores.Plan(ChoreKind.Ready, unit);
                break;
        }

        return true;
    }

    /// <summary>
    /// Someone else has put up the reel that a chore was for. A sticker that was waiting goes on now.
    /// </summary>
    public void LabelFor(Chore chore)
    {
        if (chore.Kind is not (ChoreKind.Mount or ChoreKind.MountBlank))
            return;
        var reel = library.On(chore.Device);
        if (chore is { Kind: ChoreKind.MountBlank, Text.Length: > 0 })
            reel.Text = chore.Text;
        if (!LooksFirst || reel.Empty)
            return;
        if (reel.Text.Length == 0 && !library.Has(chore.Text))
            reel.Text = chore.Text;

        // It answers this message, and must not be taken for the answer to another.
        reel.Given = false;
    }

    public void FetchNow(int unit, string sticker)
    {
        foreach (var chore in chores.All.Where(chore => chore.Device == unit))
        {
            chores.Drop(chore);
            if (!LooksFirst)
                LabelFor(chore);
        }

        chores.PutFirst(
            new()
            {
                Kind = ChoreKind.Mount,
                Device = unit,
                Text = sticker,
            },
            delay: 0
        );
    }

    public void Do(Chore chore)
    {
        if (chore.Kind == ChoreKind.MountBlank)
            library.Mount(chore.Device, Reel.Blank, new() { Text = chore.Text });
        else if (chore.Kind == ChoreKind.Dismount)
            library.Mount(chore.Device, null);
        else
            Fetch(chore);
    }

    private void Fetch(Chore chore)
    {
        var mounted = library.Fetch(chore.Device, chore.Text);

        // With no reel of that name, one that the scenario put on this very drive is taken to be the first of the file.
        var there = library.On(chore.Device);
        var mayHoldData =
            there is { Text: "", Empty: false } && (there.Given || machine.TallyOf(new(chore.Device)).Count > 0);
        if (mounted == false && mayHoldData && chore.Text.EndsWith("-01", StringComparison.Ordinal))
        {
            there.Text = chore.Text;
            mounted = library.Fetch(chore.Device, chore.Text);
        }

        // The reel has first to come off another drive.
        if (mounted is null)
            chores.PutFirst(chore, 2 * Agenda.HandlingLatency);
    }

    /// <summary>A new message about a unit overrides any reel that was still to go on it.</summary>
    private void Change(ChoreKind kind, int unit, string text = "")
    {
        foreach (var older in chores.All.Where(chore => chore.Device == unit && chore.Kind != ChoreKind.Ready))
            chores.Drop(older);

        // BOSS interlocks a unit before it asks, so a drive that is ready has been seen to since.
        var reel = library.On(unit);
        var isSeenTo = LooksFirst && machine.Agenda.Lamps.IsReady(unit);
        if (isSeenTo && Suits(reel, kind, text))
        {
            LabelFor(
                new()
                {
                    Kind = kind,
                    Device = unit,
                    Text = text,
                }
            );
            return;
        }

        // A reel that was put up for an older message comes off at once.
        if (reel.Fetched || isSeenTo)
            library.Mount(unit, null);
        chores.Plan(kind, unit, text);
    }

    private static bool Suits(Sticker reel, ChoreKind kind, string text) =>
        kind switch
        {
            ChoreKind.Mount => reel.Text == text || (reel.Text.Length == 0 && reel.Given),
            ChoreKind.MountBlank => reel is { Text: "", NoRing: false },
            _ => reel.Given,
        };

    [GeneratedRegex(
        @"^(?:(?<what>MOUNT|POST) (?<sticker>\S*-\d\d) ON (?<unit>\d\d)"
            + @"|(?<what>MOUNT BLANK|MOUNT SCRATCH|DISMOUNT) (?<unit>\d\d)"
            + @"|\S*-\d\d (?<unit>\d\d) NOT CLOSED (?<what>DISMOUNT)"
            + @"|(?<unit>\d\d) (?<what>FAULT|NO RING|NOT READY))$"
    )]
    private static partial Regex TapeMessage();
}
