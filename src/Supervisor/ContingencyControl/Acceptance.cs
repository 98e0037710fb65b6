namespace BossActors.Supervisor;

/// <summary>
/// Hands a type-in to a program: through TAB2 (manual V.B.2), or at a symbiont's release entry (V.D.5.g).
/// </summary>
internal readonly struct Acceptance(Boss boss)
{
    /// <summary>The exit line of the subroutine that TAB2 gives for an identification.</summary>
    public Address? ExitLineOf(char identification) =>
        boss
            .Core.Read(ExecutiveMap.TypeInTable, ExecutiveMap.TableWords)
            .Where(entry => identification != ' ' && CharacterSet.At(entry, 0) == identification)
            .Select(entry => (Address?)entry.Address)
            .FirstOrDefault();

    /// <summary>
    /// Does an SLJ to the subroutine, with interrupts prevented and the line buffer's address in index register 2.
    /// </summary>
    public void Enter(Address exitLine, string message)
    {
        var cpu = boss.Cpu;
        var account = boss.Residents.FirstOrDefault(program => program.Holds(exitLine))?.Account
            ?? boss.Machine.Ledger.Current;
        boss.State.Frames.Add(
            new Frame
            {
                Kind = FrameKind.Acceptance,
                Environment = { cpu.Environment() },
                Account = account,
            }
        );
        boss.Typing.FillLineBuffer(message);
        boss.Core[exitLine] = new(ExecutiveMap.Accepted);
        cpu.Counter = (exitLine + 1) & Word.AddressMask;
        cpu.Index[2] = ExecutiveMap.LineBuffer;
        cpu.InterruptsPrevented = true;
        cpu.Waiting = false;
    }

    public void Return()
    {
        // A sense indicator is one of the switches that the subroutine may have set for its program.
        var sense = boss.Cpu.Sense;
        boss.Cpu.RestoreEnvironment([.. boss.State.Frames[^1].Environment]);
        boss.Core.Tracer?.RegistersRestored();
        boss.Cpu.Sense = sense;
        boss.State.Frames.RemoveAt(boss.State.Frames.Count - 1);
        boss.Accounts.ChargeContingency();
    }

    /// <summary>
    /// Enters a symbiont with the release indicator still on, by which it knows that it has a message (V.E.6).
    /// </summary>
    public void Enter(Resident symbiont, string text)
    {
        // Channels 10 to 12 take the three characters after the digits, so that the text always starts in the second
        // word.
        boss.Typing.FillLineBuffer($"S{CharacterSet.InCodeOrder[symbiont.Channel + ExcessThree.ZeroDigit]} {text}");
        boss.Releases.EnterAtStart(symbiont);
        boss.Cpu.Index[2] = ExecutiveMap.LineBuffer;
        boss.Cpu.Contingencies |= Contingency.KeyboardRelease;
        boss.State.MessageIndicator = true;
    }
}
