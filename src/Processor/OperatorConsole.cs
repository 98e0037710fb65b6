namespace BossActors.Processor;

internal enum PanelKey
{
    Clear,
    Rewind,
    Load,
    Run,
    Stop,
    Request,
    Release,
}

/// <summary>A whole line on the typewriter's paper.</summary>
/// <param name="ByOperator">Whether it is the echo of a type-in.</param>
internal sealed record TypedLine(Micros Time, string Text, bool ByOperator);

/// <summary>The console: its keys, and the processor's end of the typewriter.</summary>
internal sealed class OperatorConsole(Machine machine, ConsoleState state)
{
    private static readonly DeviceId SystemTape = new(0);

    public bool IsTyping => state.Typing;

    public bool KeyboardActive => state.KeyboardActive;

    /// <summary>What has been typed since the last carriage return.</summary>
    public string Line => state.Line;

    /// <summary>Whether that is the echo of a type-in.</summary>
    public bool LineIsEcho => state.LineIsEcho;

    /// <summary>Whether the LOAD key is still waiting for its block.</summary>
    public bool IsLoading => state.Loading;

    /// <summary>The character last struck, in bits 24-19.</summary>
    public Word LastKey => new(state.LastKey);

    /// <summary>Starts to type a character. While one is being typed, another is lost [R].</summary>
    public void Type(char character, bool echo = false)
    {
        if (state.Typing || machine.Channels.WiringOf(ChannelNumber.Typewriter) is not { } wire)
            return;
        state.Typing = true;
        state.KeyboardActive = false;
        state.LineIsEcho |= echo;
        machine.Agenda.Start(wire, machine.Cpu.Now, CharacterSet.Encode([character])[0], [], Spares.None);
    }

    /// <summary>
    /// Whether a tape drive was ready just as the last line ended, before anyone could act on that line.
    /// </summary>
    public bool WasReadyAtLineEnd(int unit) => (state.ReadyAtLineEnd & (1 << unit)) != 0;

    public void ActivateKeyboard() => state.KeyboardActive = true;

    /// <summary>
    /// The character that caused a typewriter interrupt, or null if it came from one being typed out.
    /// </summary>
    public char? TakeKey()
    {
        if (!state.KeyUnread)
            return null;
        state.KeyUnread = false;
        return CharacterSet.At(LastKey, 0);
    }

    /// <summary>
    /// Whether RELEASE has been pressed since this was last asked, and if so whether its indicator was on already.
    /// </summary>
    public (bool Pressed, bool WasOn) TakeRelease()
    {
        var release = (state.HasReleaseWasOn, state.ReleaseWasOn);
        state.ClearReleaseWasOn();
        return release;
    }

    /// <summary>The operator strikes a character. The keyboard is locked until it is activated again.</summary>
    public void Strike(char character)
    {
        if (!state.KeyboardActive)
            return;
        machine.NoteEvent(1, character);
        state.LastKey = CharacterSet.Encode([character])[0].Bits;
        state.KeyUnread = true;
        state.KeyboardActive = false;
        machine.Cpu.Raise(Contingency.Typewriter);
    }

    public void Press(PanelKey key)
    {
        machine.NoteEvent(2, (int)key);
        var cpu = machine.Cpu;
        switch (key)
        {
            case PanelKey.Clear:
                cpu.Clear();
                machine.Channels.Clear();
                machine.Ledger.Halt();
                state.KeyboardActive = false;
                state.KeyUnread = false;
                state.Loading = false;
                state.RunPressed = false;
                break;
            case PanelKey.Rewind:
                machine.Agenda.Attend(cpu.Now, SystemTape, Handling.Rewind);
                break;
            case PanelKey.Load when cpu.Halted && !state.Loading:
                state.Loading = true;
                ReadFirstBlock();
                break;
            case PanelKey.Run when state.Loading:
                state.RunPressed = true;
                break;
            case PanelKey.Run when cpu.Halted:
                Run();
                break;
            case PanelKey.Stop:
                cpu.Raise(Contingency.Stop);
                break;
            case PanelKey.Request or PanelKey.Release:
                state.KeyboardActive = false;
                if (key == PanelKey.Release)
                    state.ReleaseWasOn = cpu.Contingencies.HasFlag(Contingency.KeyboardRelease);
                cpu.Raise(key == PanelKey.Request ? Contingency.KeyboardRequest : Contingency.KeyboardRelease);
                break;
        }
    }

    /// <summary>A character has been typed. Returns the line if that ended one.</summary>
    public TypedLine? Finish(Interrupt interrupt, Word function)
    {
        state.Typing = false;
        machine.Cpu.Raise(Contingency.Typewriter);
        var character = CharacterSet.At(function, 0);
        if (character != CharacterSet.CarriageReturn)
        {
            state.Line += character;
            return null;
        }

        var line = new TypedLine(interrupt.Time, state.Line, state.LineIsEcho);
        state.Line = "";
        state.LineIsEcho = false;
        state.ReadyAtLineEnd = machine.Agenda.Lamps.ReadyUnits;
        return line;
    }

    /// <summary>Sees the LOAD key's read through. It keeps trying while the tape is rewinding [R].</summary>
    public void ContinueLoad()
    {
        if (!state.Loading || !machine.Channels.IndicatorsOf(ChannelNumber.TapeRead).Has(Indicators.Finished))
            return;
        var errors = (Indicators)machine.Channels.Acknowledge(ChannelNumber.TapeRead).Indicators & Indicators.Errors;
        if (errors != Indicators.None)
        {
            // A block that reads badly has gone by.
            if (errors == Indicators.DataError && !machine.Has(Quirks.LoadKeySkipsBadBlock))
                machine.Agenda.Attend(machine.Cpu.Now, SystemTape, Handling.Rewind);
            ReadFirstBlock();
            return;
        }

        state.Loading = false;
        if (state.RunPressed)
            Run();
    }

    private void ReadFirstBlock() =>
        machine.Channels.LoadStandby(
            ChannelNumber.TapeRead,
            FunctionSpecification.ForTape(SystemTape.Number, TapeFunction.BlockRead)
        );

    private void Run()
    {
        state.RunPressed = false;
        machine.Cpu.Halted = false;
        machine.Ledger.Resume();
    }
}
