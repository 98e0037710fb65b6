namespace BossActors.Host.Engine;

/// <summary>Presses keys and strikes characters, one after another, as fast as the typewriter takes them.</summary>
internal sealed class KeystrokeQueue(Machine machine, OperatorState state)
{
    private const Micros KeyTime = 100 * Duration.Millisecond;

    public bool IsBusy => state.Strokes.Count > 0;

    public Micros NextTime =>
        !IsBusy || (state.Strokes[0].NeedsKeyboard && !machine.Console.KeyboardActive)
            ? Duration.Never
            : state.HandsFree;

    public void Press(PanelKey key) => state.Strokes.Add(new Stroke { Key = (int)key });

    /// <param name="whole">Whether to press REQUEST before the text and RELEASE after it.</param>
    public void Type(string text, bool whole = true)
    {
        if (whole)
            Press(PanelKey.Request);
        state.Strokes.Add(text.Select(character => new Stroke { Character = character, NeedsKeyboard = true }));
        if (whole)
            state.Strokes.Add(new Stroke { Key = (int)PanelKey.Release, NeedsKeyboard = true });
    }

    /// <summary>Drops what is waiting for a keyboard that will not open.</summary>
    public void GiveUpTyping()
    {
        foreach (var stroke in state.Strokes.Where(stroke => stroke.NeedsKeyboard).ToList())
            state.Strokes.Remove(stroke);
    }

    public void Act()
    {
        var stroke = state.Strokes[0];
        var now = machine.Cpu.Now;
        if (stroke is { HasKey: true, Key: (int)PanelKey.Request })
            state.WaitBeforeTypeIn = now - state.LastRelease;
        if (stroke is { HasKey: true, Key: (int)PanelKey.Release } && PutsOff(stroke))
            return;

        state.Strokes.RemoveAt(0);
        if (stroke.HasKey)
            machine.Console.Press((PanelKey)stroke.Key);
        else
            machine.Console.Strike((char)stroke.Character);
        state.HandsFree = now + (stroke.HasKey ? KeyTime : Duration.Millisecond);
    }

    /// <summary>Asks the schedule about the RELEASE that ends a type-in.</summary>
    private bool PutsOff(Stroke release)
    {
        var now = machine.Cpu.Now;
        state.LastRelease = now;
        if (release.Postponed || !machine.Console.KeyboardActive)
            return false;
        state.HandsFree = now + machine.Schedule.DelayOf(device: null, now, state.WaitBeforeTypeIn);
        return release.Postponed = state.HandsFree > now;
    }
}
