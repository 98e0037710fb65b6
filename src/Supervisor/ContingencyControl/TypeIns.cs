namespace BossActors.Supervisor;

/// <summary>
/// Interprets the operator's messages by their first characters (manual V.D.5 and V.F), as soon as it is safe to.
/// </summary>
internal readonly struct TypeIns(Boss boss)
{
    /// <summary>The stop key acts as this message (V.E.4).</summary>
    public const string StopKey = "*";

    private enum Outcome
    {
        Done,

        /// <summary>Whoever it is for cannot have it yet.</summary>
        Later,
        Invalid,
        NotAccepted,
    }

    private StopLoop Stop => new(boss);

    /// <summary>The program that SUCO has admitted, and has not yet started.</summary>
    private Resident? Loading =>
        boss.Runner.IsBusy && (boss.State.Holding || boss.State.Load.Found) ? boss.State.Load.Program : null;

    public void InterpretNext()
    {
        var waiting = boss.State.TypeIns;
        var cpu = boss.Cpu;

        new GivingUp(boss).Obey(waiting);

        for (var i = 0; i < waiting.Count; i++)
        {
            cpu.RecallSupervisor = cpu.InterruptsPrevented;
            if (
                cpu.InterruptsPrevented
                || boss.TopFrame is { Kind: not FrameKind.StopLoop }
                || (boss.State.Mode == Mode.Booting && boss.Runner.IsBusy)
            )
                return;
            if (
                cpu.ContingencyPending
                || MemoryPrint.IsUnderWay(boss)
                || boss.Scheduler is { HasPreemptedSymbiont: true }
            )
                return;

            var message = waiting[i];
            new SavedRegisters(boss).Save();
            var outcome = Interpret(message);
            if (outcome == Outcome.Later)
                continue;
            waiting.RemoveAt(i--);
            if (outcome != Outcome.Done)
                boss.Typing.TypeOut($"{message} {(outcome == Outcome.Invalid ? "XX" : "YY")}");
            boss.Accounts.ChargeContingency();
        }
    }

    private static Address? AddressIn(string text) =>
        Octal.Parse(text.Trim()) is { } address and < Core.Largest ? address : null;

    /// <summary>A blank if the first character stands for no operation.</summary>
    private char OperationOf(string message)
    {
        var hasTable = boss.State.Mode != Mode.Booting && !boss.Has(Quirks.ExecutiveLacksTables);
        return hasTable && message != StopKey ? OperationTable.Find(boss.Core, message[0]) ?? ' ' : message[0];
    }

    /// <summary>
    /// What becomes of a type-in about core that a program is away from: one that is on the dump tape, or still to be
    /// loaded. Null if the words are there.
    /// </summary>
    private Outcome? Absence(Address first, Address last)
    {
        if (boss.Has(Quirks.TypeInsReachAbsentPrograms))
            return null;
        var state = boss.State;
        Resident?[] absent =
        [
            state.Suco.PrincipalDumped ? state.Principal : null,
            Loading,
            state.Suco.Suspended?.Load.Program,
        ];
        if (!absent.Any(program => program is not null && first < program.End && last >= program.First))
            return null;
        return boss.Runner is { IsBusy: true, Prompt: null } ? Outcome.Later : Outcome.NotAccepted;
    }

    private Outcome Interpret(string message)
    {
        var operation = OperationOf(message);
        var modifier = message.ElementAtOrDefault(1);
        var rest = message.Length > 2 ? message[2..] : "";
        switch (operation)
        {
            case '*':
                Stop.Enter(boss.Cpu.Counter, $"* {Octal.Address(Stop.Counter)}");
                return Outcome.Done;
            case 'C' when message.Length == 1:
                boss.Typing.TypeOut(Octal.Address(Stop.Counter));
                return Outcome.Done;
            case var _ when WordFormats.Exists(operation) && modifier == ' ' && AddressIn(rest) is { } shown:
                if (Absence(shown, shown) is { } unseen)
                    return unseen;
                boss.Typing.TypeOut($"{Octal.Address(shown)} {WordFormats.Show(operation, boss.Core[shown])}");
                return Outcome.Done;
            case 'E' when modifier == 'I' && WordFormats.Parse('I', rest) is { } instruction:
                return Absence(0, boss.Core.Size) ?? Execute(instruction);
            case 'G':
                return GoOn();
            case 'J' when AddressIn(message[1..]) is { } target:
                return Jump(target);
            case 'T' when modifier is ' ' or '\0':
                var start = boss.Core[ExecutiveMap.Transfer].Address;
                if (boss.State.Symbionts.Any(symbiont => symbiont.Holds(start)))
                    return Outcome.NotAccepted;
                boss.Typing.FillLineBuffer(message);
                return Jump(start);
            case 'L':
                return Load(modifier, rest.TrimStart());
            case 'M':
                return Print(modifier, rest);
            case 'S':
                return ToSymbiont(message[1..]);
            case 'R':
                return Request(modifier, rest.Trim(), message);
            default:
                return Outcome.Invalid;
        }
    }

    private Outcome Execute(Word instruction)
    {
        var top = boss.TopFrame;
        var wasStopped = Stop.Leave() ? top : null;
        var counter = boss.Cpu.Counter;
        boss.Machine.Interpreter.Execute(new(instruction));
        boss.Cpu.Waiting = false;

        // A stopped program stays stopped, unless the instruction sent it somewhere. One that failed stops it anew.
        if (
            wasStopped is not null
            && boss.Cpu.Counter == counter
            && boss.Cpu is { ContingencyPending: false, ProcessorErrorPending: false }
        )
        {
            wasStopped.InterruptsPrevented = boss.Cpu.InterruptsPrevented;
            boss.State.Frames.Add(wasStopped);
            boss.Cpu.Counter = ExecutiveMap.StopLoop;
            boss.Cpu.InterruptsPrevented = false;
        }

        return Outcome.Done;
    }

    private Outcome GoOn()
    {
        if (Stop.Leave())
            return Outcome.Done;
        if (boss.Runner.Prompt is not null)
            new SucoDialogue(boss).Go();
        else if (boss.Machine.Interpreter.InStopLoop)
            boss.Cpu.Counter++;
        return Outcome.Done;
    }

    private Outcome Jump(Address target)
    {
        if (boss.Runner.IsBusy && boss.Runner.Prompt is null)
            return Outcome.Later;
        if (boss.State.Suco.PrincipalDumped || Absence(0, boss.Core.Size) is not null)
            return Outcome.NotAccepted;
        boss.Runner.Abandon();
        Stop.LeaveFor(target);
        return Outcome.Done;
    }

    private Outcome Load(char format, string rest)
    {
        if (format == 'I' && rest == "TPSWICH")
        {
            Patch(ExecutiveMap.TapeSwitch, new(1));
            return Outcome.Done;
        }

        if (!WordFormats.Exists(format) || rest.Split(' ', 2) is not [var place, var value])
            return Outcome.Invalid;
        if (
            AddressIn(place) is not { } address
            || address >= boss.Core.Size
            || WordFormats.Parse(format, value) is not { } word
        )
            return Outcome.Invalid;
        if (Absence(address, address) is { } outcome)
            return outcome;
        Patch(address, word);
        new SavedRegisters(boss).TakeChange(address);
        return Outcome.Done;
    }

    private void Patch(Address address, Word word)
    {
        boss.Core.Tracer?.Operating();
        boss.Core[address] = word;
    }

    private Outcome Print(char format, string limits)
    {
        if (
            !MemoryPrint.Formats.Contains(format)
            || limits.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [var from, var to]
        )
            return Outcome.Invalid;
        if (AddressIn(from) is not { } first || AddressIn(to) is not { } last || first > last || last >= boss.Core.Size)
            return Outcome.Invalid;
        if (boss.Runner.IsBusy && boss.Runner.Prompt is null)
            return Outcome.Later;
        if (Absence(first, last) is { } outcome)
            return outcome;
        new MemoryPrint(format, first, last).Begin(boss);
        return Outcome.Done;
    }

    private Outcome ToSymbiont(string message)
    {
        var parts = message.Split(' ', 2);
        if (Octal.ParseDecimal(parts[0]) is not { } channel)
            return Outcome.Invalid;
        var symbiont = boss.Releases.On(channel);
        if (boss.State.Holding && (symbiont is not null || boss.Runner.Prompt != Prompt.WhatsNext))
            return Outcome.Later;
        if (symbiont is null || symbiont.Running)
            return Outcome.NotAccepted;
        if (symbiont.Starting)
            return Outcome.Later;
        new Acceptance(boss).Enter(symbiont, parts.ElementAtOrDefault(1) ?? "");
        return Outcome.Done;
    }

    /// <summary>A message that waits for the supervisor also ends a stop, or it would wait for ever.</summary>
    private Outcome LetSupervisorFinish()
    {
        if (!boss.Has(Quirks.StopBlocksSuco) && !Stop.Unwind())
            Stop.Leave();
        return Outcome.Later;
    }

    private Outcome Request(char identification, string text, string message)
    {
        if (identification is 'S' or 'X')
        {
            if (boss.State.Mode == Mode.Booting || (identification == 'S' && boss.State.Mode != Mode.Suco))
                return Outcome.NotAccepted;
            if (boss.Runner.IsBusy && boss.Runner.Prompt is null)
                return LetSupervisorFinish();
            if (Stop.Unwind())
                return Outcome.Later;
            if (identification == 'X' && !SystemTape.IsProgramName(text.Split(' ')[0]))
                return Outcome.NotAccepted;
            boss.Typing.FillLineBuffer(message);
            if (identification == 'S')
                new SucoDialogue(boss).Answer(text);
            else
                new SucoDialogue(boss).LoadByName(text.Split(' ')[0]);
            return Outcome.Done;
        }

        if (boss.State.Holding && (boss.Runner.Prompt != Prompt.WhatsNext || boss.State.Suco.PrincipalDumped))
            return Outcome.Later;
        if (new Acceptance(boss).ExitLineOf(identification) is not { } exitLine || boss.Core[exitLine].Magnitude != 0)
            return Outcome.NotAccepted;
        new Acceptance(boss).Enter(exitLine, message);
        return Outcome.Done;
    }
}
