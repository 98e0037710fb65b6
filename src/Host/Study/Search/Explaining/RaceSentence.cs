namespace BossActors.Host.Study;

/// <summary>Says how one party came between the accesses of another, its victim.</summary>
/// <param name="culprit">The access that does the harm.</param>
/// <param name="interruption">All that its party did at that time.</param>
/// <param name="before">The victim's last accesses before that.</param>
/// <param name="after">The victim's next ones.</param>
internal sealed class RaceSentence(
    SharedAccess culprit,
    List<SharedAccess> interruption,
    List<SharedAccess> before,
    List<SharedAccess> after
)
{
    private string Deed => $"{culprit.Who} {(culprit.Stores ? "stored" : "loaded")} {culprit.Word}{culprit.Where}";

    /// <summary>Null unless an interrupt has come before a handler had read where the last one came.</summary>
    /// <param name="earlier">Everyone's accesses before the interruption.</param>
    public string? OfLostWayBack(List<SharedAccess> earlier)
    {
        var load = after.Find(IsOfCell);
        var last = earlier.FindLast(IsOfCell);
        if (!IsOfCell(culprit) || !culprit.Stores || load is null || last is null)
            return null;
        return $"another interrupt stored {culprit.Word} before {load.Who}'s load{load.Where}, "
            + $"over the way back ({last.Value})";

        static bool IsOfCell(SharedAccess access) => access.Address == Core.InputOutputCell;
    }

    /// <param name="turn">What all others did between the victim's accesses.</param>
    /// <param name="isOvertaken">Whether the victim has got further than in the run that passes.</param>
    public string OfOrder(List<SharedAccess> turn, bool isOvertaken)
    {
        var last = before.FindLast(access => turn.Exists(access.ConflictsWith));
        if (last is null)
            return after is [var next, ..]
                ? $"{Deed} before {next.Who}'s {Noun(next)}, and not after it"
                : $"{Deed} too soon";

        var harmed = after.Find(access => interruption.Exists(access.ConflictsWith) && !IsDeceived(access));

        // A load before a channel's store has simply come too soon, whatever follows it.
        if (harmed is not null && (last.Stores || !culprit.IsOfSystem))
            return Between(last, harmed);
        if (isOvertaken || after.Count == 0)
            return $"{Deed} only after {last.Who}'s {Noun(last)}, and not before it";
        return culprit.IsOfSystem
            ? $"{Deed} before {last.Who}'s {Noun(after[0])}, and not after it"
            : Between(last, after[0]);
    }

    private string Between(SharedAccess last, SharedAccess next)
    {
        var sentence = $"{Deed} between {last.Who}'s {Noun(last)} and its {Noun(next)}";
        if (after.Find(IsDeceived) is not { } check || ChangeTo(check) is not { } change)
            return sentence;
        return $"{sentence}. It changed {change.Word} to {change.Value}{change.Where} and back, "
            + $"so {check.Who}'s check{check.Where} saw no change: the ABA problem";
    }

    /// <summary>Whether the victim loads a word again and finds it the same, though it has been changed meanwhile.</summary>
    private bool IsDeceived(SharedAccess load) =>
        !load.Stores
        && before.FindLast(earlier => earlier.Address == load.Address) is { Stores: false } first
        && first.Value == load.Value
        && after.Find(later => later.Address == load.Address)?.Value == load.Value
        && ChangeTo(load) is not null;

    private SharedAccess? ChangeTo(SharedAccess load) =>
        interruption.Find(access => access.Stores && access.Address == load.Address && access.Value != load.Value);

    private string Noun(SharedAccess access)
    {
        var word = access.Address == culprit.Address ? "" : $" of {access.Word}";
        return $"{(access.Stores ? "store" : "load")}{word}{access.Where}";
    }
}
