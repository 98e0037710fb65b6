using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

/// <summary>
/// Keeps track of the reels: which is on each drive, which are on the shelf, and what their stickers say.
/// </summary>
internal sealed class TapeLibrary
{
    private readonly Machine machine;
    private readonly OperatorState state;
    private readonly ImmutableDictionary<string, Reel> given;
    private readonly List<(Sticker Sticker, Reel Reel)> shelf;

    public TapeLibrary(Machine machine, Scenario scenario, OperatorState state, ChunkSet chunks)
    {
        this.machine = machine;
        this.state = state;
        given = scenario.Reels;
        shelf =
        [
            .. state.Shelf.Select(saved =>
                (saved.Sticker, new Reel(chunks.Get(saved.Content), saved.HasRing, saved.Written))
            ),
        ];
        for (var unit = state.Drives.Count; unit < DeviceId.TapeUnits; unit++)
            state.Drives.Add(new Sticker { Unit = unit, Given = scenario.Tapes[unit].Content.Length > 0 });
    }

    public Sticker On(int unit) => state.Drives[unit];

    /// <summary>Whether a reel with a sticker is anywhere to be had.</summary>
    public bool Has(string text) =>
        given.ContainsKey(text)
        || state
            .Drives.Concat(state.ComingOff)
            .Concat(shelf.Select(kept => kept.Sticker))
            .Any(sticker => sticker.Text == text);

    public void Save(ChunkSet chunks)
    {
        state.Shelf.Clear();
        state.Shelf.Add(
            shelf.Select(kept => new ShelvedReel
            {
                Sticker = kept.Sticker,
                Content = chunks.Put(kept.Reel.Content),
                HasRing = kept.Reel.HasRing,
                Written = kept.Reel.Written,
            })
        );
    }

    /// <summary>
    /// Changes the reel on a drive, or with null leaves it empty. The old one reaches the shelf when the drive has
    /// answered.
    /// </summary>
    public void Mount(int unit, Reel? reel, Sticker? sticker = null)
    {
        state.ComingOff.Add(On(unit));
        state.Drives[unit] = new(sticker ?? new())
        {
            Unit = unit,
            Empty = reel is null,
            WrittenBefore = reel?.Written ?? false,
        };
        machine.Agenda.Attend(
            machine.Cpu.Now,
            new(unit),
            reel is null ? Handling.Dismount : Handling.Mount,
            reel?.Content,
            reel?.HasRing ?? false
        );
    }

    /// <summary>
    /// Mounts the reel with a sticker. Returns null if it has first to come off a drive, and false if there is no such
    /// reel.
    /// </summary>
    public bool? Fetch(int unit, string text)
    {
        if (state.Drives.FirstOrDefault(drive => drive.Text == text) is { } drive)
            Mount(drive.Unit, null);
        if (state.ComingOff.Any(sticker => sticker.Text == text))
            return null;

        var index = shelf.FindLastIndex(kept => kept.Sticker.Text == text);
        var reel = index >= 0 ? shelf[index].Reel : given.GetValueOrDefault(text);
        if (reel is null)
            return false;
        if (index >= 0)
            shelf.RemoveAt(index);
        Mount(
            unit,
            reel,
            new()
            {
                Text = text,
                Fetched = true,
                NoRing = !reel.HasRing,
            }
        );
        return true;
    }

    public void Receive(Attended attended)
    {
        if (!IsReelChange(attended))
            return;
        var sticker = state.ComingOff[0];
        state.ComingOff.RemoveAt(0);
        if (attended.Removed is { } reel && (reel.Written || sticker.WrittenBefore || sticker.Text.Length > 0))
            shelf.Add((sticker, reel with { Written = reel.Written || sticker.WrittenBefore }));
    }

    /// <summary>
    /// Every reel that has been written on, with its sticker: those on the shelf, then those on the drives.
    /// </summary>
    public IEnumerable<(Sticker Sticker, Reel Reel)> Written(Func<int, Reel?> onDrive)
    {
        var comingOff = machine
            .Agenda.Answers.OfType<Attended>()
            .Where(IsReelChange)
            .Select(attended => attended.Removed);
        foreach (var kept in shelf.Where(kept => kept.Reel.Written))
            yield return kept;
        var mounted = state.Drives.Select(drive => (drive, onDrive(drive.Unit)));
        foreach (var (sticker, reel) in state.ComingOff.Zip(comingOff).Concat(mounted))
        {
            if (reel is not null && (reel.Written || sticker.WrittenBefore))
                yield return (sticker, reel);
        }
    }

    private static bool IsReelChange(Attended attended) => attended.Handling is Handling.Mount or Handling.Dismount;
}
