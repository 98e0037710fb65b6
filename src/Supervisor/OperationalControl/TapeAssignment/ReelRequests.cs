namespace BossActors.Supervisor;

/// <summary>
/// Asks the operator for reels, so that the next reference to a unit finds the reel last asked for (manual III.I.2.d).
/// The danger is a reel that is put up for an earlier message while a later one is still being typed.
/// </summary>
internal readonly struct ReelRequests(Boss boss)
{
    /// <param name="isDismounted">Whether the table says that the unit has no reel to interlock.</param>
    /// <param name="message">A MOUNT or DISMOUNT, or nothing if the unit is only to be interlocked.</param>
    public Step[] Unload(int unit, bool isDismounted, string message)
    {
        var state = boss.Units[unit];
        var announce = new Step.Announce(unit, message);
        var supersedes = state.Asked.Length > 0 && state.Asked != message;
        if (supersedes && (state.Announcing.Length > 0 || !boss.Units.IsReady(unit)))
            return [Steps.Interlock(unit), announce, new Step.AwaitAnnouncement(unit, message)];

        // With no new interlock to keep a program off the unit, the operator must at least have seen the message.
        if (isDismounted && !supersedes)
            return [announce, new Step.AwaitTypewriter()];
        return state.Asked.Length > 0 && !supersedes ? AskAgain(unit, message) : [Steps.Interlock(unit), announce];
    }

    public Step[] Announce(int unit, string message)
    {
        var state = boss.Units[unit];
        var words = message.Split(' ');
        boss.Units.Retire(unit);
        state.Asked = words is ["MOUNT", ..] ? message : "";
        state.Label = words is ["MOUNT", var label, "ON", _] ? label : "";
        state.Announcing = message;
        state.MountedEarly = false;
        boss.Typing.TypeOut(message);
        return [];
    }

    /// <summary>A message is on the paper.</summary>
    public void Announced(string message)
    {
        foreach (var (unit, state) in boss.State.Units.Index().Where(each => each.Item.Announcing == message))
        {
            state.Announcing = "";
            state.MountedEarly = boss.Machine.Console.WasReadyAtLineEnd(unit);
        }
    }

    /// <summary>
    /// Waits until a message is out. A reel that was put up before then is the wrong one, so it asks again.
    /// </summary>
    public Step[]? AwaitAnnouncement(int unit, string message)
    {
        var state = boss.Units[unit];
        if (state.Announcing.Length > 0 && boss.Typing.IsBusy)
            return null;
        if (!state.MountedEarly)
            return [];
        return state.Asked.Length > 0 ? AskAgain(unit, message) : [Steps.Interlock(unit)];
    }

    public Step[] Post(int unit, string label)
    {
        boss.Units.Look(unit);
        boss.Units[unit].Label = label;
        boss.Typing.TypeOut(FileTable.PostMessage(label, unit));
        return [];
    }

    /// <summary>
    /// The reel may come in answer to the first asking. If it were used and done with before the second was read, it
    /// would be put up again in place of the next.
    /// </summary>
    private static Step[] AskAgain(int unit, string message) =>
        [Steps.Interlock(unit), new Step.Announce(unit, message), new Step.AwaitTypewriter()];
}
