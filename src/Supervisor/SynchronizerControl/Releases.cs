using Google.Protobuf.Collections;

namespace BossActors.Supervisor;

/// <summary>
/// Takes the processor from a symbiont that releases, and gives it back at the interrupt that it waits for (manual
/// IV.D.4).
/// </summary>
internal sealed class Releases(Boss boss)
{
    /// <summary>The index register through which a symbiont addresses itself.</summary>
    private const int CoverRegister = 3;

    /// <summary>The time of IOLX, which the manual does not give [R].</summary>
    private const Micros LoadCoverTime = 5 * InstructionSet.Cycle;

    /// <summary>
    /// A program has at most three functions out, so no older completion can be the one that it waits for.
    /// </summary>
    private const int CompletionsKept = 4;

    private readonly BossState state = boss.State;
    private readonly Recycler<CompletedFunction> completions = new();
    private readonly Recycler<Frame> frames = new();

    /// <summary>The symbiont that has the processor, if one has.</summary>
    public Resident? Running => boss.TopFrame is { Kind: FrameKind.Symbiont } frame ? On(frame.Channel) : null;

    private bool AnyReleasedOnTape =>
        !ReleaseEntry(ChannelNumber.TapeRead).IsMinus || !ReleaseEntry(ChannelNumber.TapeWrite).IsMinus;

    public Resident? On(int channel)
    {
        for (var i = 0; i < state.Symbionts.Count; i++)
        {
            if (state.Symbionts[i].Channel == channel)
                return state.Symbionts[i];
        }

        return null;
    }

    /// <summary>
    /// CDRL, PCRL, PRRL, RTRL and WTRL. A principal program never releases, and is sent straight to its return line.
    /// </summary>
    public void Release(int channel, Address returnLine)
    {
        boss.Cpu.Counter = returnLine;
        if (boss.TopFrame is { Kind: FrameKind.Symbiont })
        {
            boss.Core[ExecutiveMap.ReleaseEntries + channel] = new(returnLine & Word.AddressMask);
            boss.Observer?.Releasing(channel);
            Leave();
        }

        boss.Accounts.Charge(DispatcherWork.Release);
    }

    /// <summary>IOLX: loads index register 3 from the word after the call.</summary>
    public void LoadCover(Address back)
    {
        boss.Cpu.Index[CoverRegister] = boss.Core[back].Address;
        boss.Cpu.Counter = back + 1;
        boss.Cpu.Now += LoadCoverTime;
        boss.Accounts.NoteUncharged();
    }

    /// <summary>Returns to whatever the running symbiont interrupted.</summary>
    public void Leave()
    {
        var cpu = boss.Cpu;
        var frame = state.Frames[^1];
        state.Frames.RemoveAt(state.Frames.Count - 1);
        if (On(frame.Channel) is { } symbiont)
        {
            symbiont.Running = false;
            symbiont.Turn = 0;
        }

        boss.Scheduler?.NoteChange();
        new SaveArea(boss.Core, frame.Address).RestoreTo(cpu);
        cpu.InterruptsPrevented = false;
        if (state.MessageIndicator)
            cpu.Contingencies &= ~Contingency.KeyboardRelease;
        state.MessageIndicator = false;

        // Whoever traces the run tells one entry from the next by its frame.
        if (boss.Core.Tracer is null)
            frames.Return(frame);
    }

    /// <summary>
    /// Enters a symbiont at the return line of its dominant release, as at its start or with a type-in (manual
    /// III.H.1.c).
    /// </summary>
    public void EnterAtStart(Resident symbiont)
    {
        var routine = boss.Core[symbiont.Entry - PaperReleaseLine.Return + PaperReleaseLine.Routine];
        Enter(symbiont, symbiont.Entry, onTape: !SupervisorNames.IsPaperRelease(routine));
    }

    /// <summary>
    /// Notes an interrupt from the reader, the punch or the printer. A symbiont that is running may be just about to
    /// release on it.
    /// </summary>
    public void Interrupted(int channel)
    {
        for (var i = 0; i < state.Symbionts.Count; i++)
        {
            var symbiont = state.Symbionts[i];
            if (symbiont.Running || HasReleased(symbiont, channel))
                symbiont.Due |= 1 << channel;
        }
    }

    public void TapeInterrupted(int channel, TapeRequest request)
    {
        boss.Tasks?.Devices.TapeDone(channel, request);
        for (var i = 0; i < state.Symbionts.Count; i++)
        {
            var symbiont = state.Symbionts[i];
            if (request.User != symbiont.Channel && !HasReleased(symbiont, channel))
                continue;
            if (symbiont.Completed.Count == CompletionsKept)
                Drop(symbiont.Completed, LeastWanted(symbiont.Completed));
            var done = completions.Take();
            done.Channel = channel;
            done.Function = request.Function;
            done.Own = request.User == symbiont.Channel;
            symbiont.Completed.Add(done);
        }
    }

    /// <summary>
    /// The running program has had a dispatcher's latest word, so earlier interrupts need not bring it back from a
    /// release.
    /// </summary>
    public void Asked(int channel, bool moreToSee)
    {
        if (Running is { } symbiont)
            symbiont.Due = moreToSee ? symbiont.Due | (1 << channel) : symbiont.Due & ~(1 << channel);
    }

    /// <summary>The same for tape, where the program may still be waiting to hear of its other functions.</summary>
    public void AskedAboutTape(int channel, Word settled)
    {
        if (Running?.Completed is not { } completed)
            return;
        for (var i = completed.Count - 1; i >= 0; i--)
        {
            if (completed[i].Channel == channel && (!completed[i].Own || completed[i].Function == settled.Magnitude))
                Drop(completed, i);
        }
    }

    /// <summary>Gives the processor to the first symbiont that is due, if one may have it now.</summary>
    public void Reenter()
    {
        var top = boss.TopFrame?.Kind;
        if (state.Holding || top == FrameKind.Acceptance)
            return;
        if (boss.Cpu.InterruptsPrevented || boss.Cpu.ContingencyPending)
            return;
        if (top == FrameKind.Symbiont && !boss.Settings.SymbiontsNest && boss.Scheduler is null)
            return;

        // Another symbiont would take the indicator for a message of its own.
        if (state.MessageIndicator && boss.Cpu.Contingencies.HasFlag(Contingency.KeyboardRelease))
            return;
        state.MessageIndicator = false;
        if (boss.Scheduler is { } scheduler)
        {
            scheduler.Schedule();
            return;
        }

        // This runs after every routine, and seldom has anyone released on tape.
        var awaitsTape = AnyReleasedOnTape;
        var symbionts = state.Symbionts;
        for (var i = 0; i < symbionts.Count; i++)
        {
            var symbiont = symbionts[i];
            var mayBeDue = symbiont.Starting || symbiont.Due != 0 || awaitsTape;
            if (mayBeDue && !symbiont.Running && TryEnter(symbiont))
                return;
        }
    }

    /// <summary>Whether <see cref="TryEnter"/> would give a symbiont the processor.</summary>
    public bool IsDue(Resident symbiont)
    {
        for (var due = symbiont.Due; due != 0; due &= due - 1)
        {
            if (HasReleased(symbiont, int.TrailingZeroCount(due)))
                return true;
        }

        for (var i = 0; i < symbiont.Completed.Count; i++)
        {
            if (HasReleased(symbiont, symbiont.Completed[i].Channel))
                return true;
        }

        return symbiont.Starting;
    }

    /// <summary>Gives the processor to the symbiont that holds the tasks, on behalf of one of them [X].</summary>
    public void EnterFor(Resident program, int account)
    {
        var save = boss.Core[program.Entry - 1].Address;
        Displace(program.Channel, save, account);
        program.Running = true;
        boss.Cpu.Waiting = false;
    }

    public bool TryEnter(Resident symbiont)
    {
        if (symbiont.Starting)
        {
            symbiont.Starting = false;
            EnterAtStart(symbiont);
            return true;
        }

        while (symbiont.Due != 0)
        {
            var channel = int.TrailingZeroCount(symbiont.Due);
            symbiont.Due &= ~(1 << channel);
            if (!HasReleased(symbiont, channel))
                continue;
            Enter(symbiont, ReleaseEntry(channel).Address, onTape: false);
            boss.Observer?.Reentered(symbiont, channel);
            return true;
        }

        if (!AnyReleasedOnTape)
            return false;
        for (var i = 0; i < symbiont.Completed.Count; i++)
        {
            var done = symbiont.Completed[i];
            if (!HasReleased(symbiont, done.Channel))
                continue;
            Drop(symbiont.Completed, i);
            Enter(symbiont, ReleaseEntry(done.Channel).Address, onTape: true);
            boss.Cpu.Ar[Cpu.Ar4] = new(done.Function);
            boss.Observer?.Reentered(symbiont, done.Channel);

            // A tape release is good for one interrupt; the program releases again if it was not the one it wanted.
            boss.Core[ExecutiveMap.ReleaseEntries + done.Channel] = Word.MinusZero;
            return true;
        }

        return false;
    }

    /// <summary>The oldest that was another program's, or else the oldest.</summary>
    private static int LeastWanted(RepeatedField<CompletedFunction> completed)
    {
        for (var i = 0; i < completed.Count; i++)
        {
            if (!completed[i].Own)
                return i;
        }

        return 0;
    }

    private void Drop(RepeatedField<CompletedFunction> completed, int index)
    {
        completions.Return(completed[index]);
        completed.RemoveAt(index);
    }

    /// <summary>Puts the running program's registers in a symbiont's save area, and notes who has its place.</summary>
    private void Displace(int channel, Address save, int account)
    {
        new SaveArea(boss.Core, save).SaveFrom(boss.Cpu);
        var frame = frames.Take();
        frame.Kind = FrameKind.Symbiont;
        frame.Channel = channel;
        frame.Address = save;
        frame.Account = account;
        frame.Environment.Clear();
        frame.InterruptsPrevented = false;
        frame.Reason = "";
        state.Frames.Add(frame);
    }

    private Word ReleaseEntry(int channel) => boss.Core[ExecutiveMap.ReleaseEntries + channel];

    private bool HasReleased(Resident symbiont, int channel) =>
        ReleaseEntry(channel) is { IsMinus: false } entry && symbiont.Holds(entry.Address);

    // The save area's address and the value for index register 3 are in the calling sequence, just before the return
    // line.
    private void Enter(Resident symbiont, Address returnLine, bool onTape)
    {
        var cpu = boss.Cpu;
        var back = returnLine - (onTape ? TapeReleaseLine.Return : PaperReleaseLine.Return);
        var save = boss.Core[back + (onTape ? TapeReleaseLine.SaveArea : PaperReleaseLine.SaveArea)].Address;
        Displace(symbiont.Channel, save, symbiont.Account);
        if (boss.Scheduler is not null)
            state.Frames[^1].Environment.Add(cpu.Environment());
        if (!onTape)
            cpu.Index[CoverRegister] = boss.Core[back + PaperReleaseLine.Cover].Address;
        symbiont.Running = true;
        cpu.Counter = returnLine;
        cpu.Waiting = false;
        boss.Observer?.Entering(symbiont);
    }
}
