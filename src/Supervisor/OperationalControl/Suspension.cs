namespace BossActors.Supervisor;

/// <summary>
/// Keeps the wait that SUCO was in, such as a DEFINE, while it finds out whether it can obey a message that would end
/// that wait. If it cannot, it asks again.
/// </summary>
internal readonly struct Suspension(Boss boss)
{
    public bool IsInForce => State.Suspended is not null;

    private SucoState State => boss.State.Suco;

    public void Begin() => State.Suspended = new() { Steps = { boss.State.Steps }, Load = boss.State.Load.Clone() };

    /// <summary>The message will be obeyed, so the program that was being loaded is given up.</summary>
    public Step[] Drop()
    {
        var program = State.Suspended?.Load.Program;
        State.Suspended = null;
        return program is null ? [] : [new Step.Kill(program.Channel)];
    }

    /// <summary>The message has been refused. The system tape has moved, so the program must be found again.</summary>
    public Step[] Undo()
    {
        var resume = new Step.ResumeDialogue();
        return IsLoading ? [new Step.Find(State.Suspended.Load.Name), resume] : [resume];
    }

    public Step[] Resume()
    {
        boss.State.Steps.Clear();
        var suspended = State.Suspended;
        if (IsLoading && !(boss.State.Load.Found && boss.State.Load.Preamble.Equals(suspended.Load.Preamble)))
            return
            [
                .. Drop(),
                .. new Suco(boss).Refuse(RefusalKind.TapeFailed.Of($"{suspended.Load.Name} NOT LOADED")),
            ];

        State.Suspended = null;
        boss.State.Load = suspended.Load;
        Step[] steps = [.. suspended.Steps.Select(step => step.ToStep())];
        var (prompt, subject, _) = (Step.AwaitOperator)steps[0];
        return [new Step.TypeOut(prompt == Prompt.Definition ? $"DEFINE {subject}" : subject), .. steps];
    }

    private bool IsLoading => State.Suspended?.Load is { Found: true, Program: not null };
}
