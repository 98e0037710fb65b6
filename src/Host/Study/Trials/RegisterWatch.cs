namespace BossActors.Host.Study;

/// <summary>
/// What a symbiont has left changed, the instruction that changed it, and where the interrupted program goes on.
/// </summary>
internal sealed record RegisterChange(string Text, Address ChangedAt, Address Interrupted);

/// <summary>
/// Checks that a symbiont gives back the registers which the supervisor does not save for it, and its save area (manual
/// IV.D.4).
/// </summary>
internal sealed class RegisterWatch(Boss boss)
{
    private const int FirstUnsaved = SaveArea.IndexRegisters + 1,
        Indexes = 16 - FirstUnsaved,
        Watched = Indexes + 1 + SaveArea.Words;
    private readonly List<Turn> turns = [];

    /// <summary>Notes what the last instruction changed, and whether a symbiont has been entered since.</summary>
    public void Follow(Address last)
    {
        if (boss.TopFrame is not { Kind: FrameKind.Symbiont } frame)
            return;
        var depth = boss.View.Frames.Count;
        while (
            turns is [.., var inner]
            && (inner.Depth > depth || (inner.Depth == depth && !ReferenceEquals(inner.Frame, frame)))
        )
            turns.RemoveAt(turns.Count - 1);
        if (turns is not [.., var turn] || turn.Depth != depth)
        {
            int[] before = [.. Enumerable.Range(0, Watched).Select(i => Value(frame, i))];
            turns.Add(new(frame, depth, before, new Address[Watched]));
            return;
        }

        for (var i = 0; i < Watched; i++)
            turn.ChangedAt[i] =
                Value(frame, i) == turn.Before[i] ? 0
                : turn.ChangedAt[i] > 0 ? turn.ChangedAt[i]
                : last;
    }

    /// <summary>The first thing that the symbiont which is releasing has left changed, if any.</summary>
    public RegisterChange? Release(Address last)
    {
        Follow(last);
        if (turns is not [.., var turn] || Array.FindIndex(turn.ChangedAt, at => at > 0) is not (>= 0 and var i))
            return null;
        var what =
            i < Indexes ? $"index register {i + FirstUnsaved}"
            : i == Indexes ? "the word of sense indicators"
            : $"word {i - Indexes - 1} of its save area";
        var text =
            $"{boss.Releases.Running?.Name} changes {what} from {Show(turn.Before[i])} to {Show(Value(turn.Frame, i))}, "
            + "and releases without changing it back (manual IV.D.4)";
        return new(text, turn.ChangedAt[i], Interrupted: turn.Before[Indexes + 1]);

        static string Show(int value) => value == 0 ? "0" : $"0{Convert.ToString(value, 8)}";
    }

    private int Value(Frame frame, int i) =>
        i < Indexes ? boss.Cpu.Index[i + FirstUnsaved]
        : i == Indexes ? boss.Cpu.Sense
        : boss.Core[frame.Address + i - Indexes - 1].Bits;

    private sealed record Turn(Frame Frame, int Depth, int[] Before, Address[] ChangedAt);
}
