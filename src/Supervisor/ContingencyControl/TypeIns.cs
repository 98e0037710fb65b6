namespace BossActors.Supervisor;

/// <summary>Interprets the operator's messages by their first characters (manual V.D.5 and V.F), as soon as it is safe to.</summary>
internal readonly struct TypeIns(Boss boss)
{
    /// <summary>The stop key acts as this message (V.E.4).</summary>
    public const string StopKey = "*";

    private const string TerminateTape = "RT";

    private enum Outcome
    {
        Done,

        /// <summary>Whoever it is for cannot have it yet.</summary>
        Later,
        Invalid,
        NotAccepted,
    }

    private StopLoop Stop => new(boss);

    public void InterpretNext()
    {
        var (waiting, cpu) = (boss.State.TypeIns, boss.Cpu);

        // This one cannot wait for the symbiont to release, since it may be the symbiont that is stuck on the tape.
        if (waiting.Remove(TerminateTape) && !(boss.TapeRead.Terminate() | boss.TapeWrite.Terminate())) boss.Typing.TypeOut($"{TerminateTape} YY");

        for (var i = 0; i < waiting.Count; i++)
        {
            cpu.RecallSupervisor = cpu.InterruptsPrevented;
            if (cpu.InterruptsPrevented || boss.TopFrame is { Kind: not FrameKind.StopLoop } || (boss.State.Mode == Mode.Booting && boss.Runner.IsBusy)) return;
            if (cpu.ContingencyPending || MemoryPrint.IsUnderWay(boss)) return;

            var message = waiting[i];
            var outcome = Interpret(message);
            if (outcome == Outcome.Later) continue;
            waiting.RemoveAt(i--);
            if (outcome != Outcome.Done) boss.Typing.TypeOut($"{message} {(outcome == Outcome.Invalid ? "XX" : "YY")}");
            boss.Accounts.ChargeContingency();
        }
    }

    private static Address? AddressIn(string text) => Octal.Parse(text.Trim()) is { } address and < Core.Largest ? address : null;

    private Outcome Interpret(string message)
    {
        var (operation, modifier, rest) = (message[0], message.ElementAtOrDefault(1), message.Length > 2 ? message[2..] : "");
        switch (operation)
        {
            case '*':
                Stop.Enter(boss.Cpu.Counter, $"* {Octal.Address(Stop.Counter)}");
                return Outcome.Done;
            case 'C' when message.Length == 1:
                boss.Typing.TypeOut(Octal.Address(Stop.Counter));
                return Outcome.Done;
            case var _ when WordFormats.Exists(operation) && modifier == ' ' && AddressIn(rest) is { } shown:
                boss.Typing.TypeOut($"{Octal.Address(shown)} {WordFormats.Show(operation, boss.Core[shown])}");
                return Outcome.Done;
            case 'E' when modifier == 'I' && WordFormats.Parse('I', rest) is { } instruction: return Execute(instruction);
            case 'G': return GoOn();
            case 'J' when AddressIn(message[1..]) is { } target: return Jump(target);
            case 'T' when modifier is ' ' or '\0':
                var start = boss.Core[ExecutiveMap.Transfer].Address;
                if (boss.State.Symbionts.Any(symbiont => symbiont.Holds(start))) return Outcome.NotAccepted;
                boss.Typing.FillLineBuffer(message);
                return Jump(start);
            case 'L': return Load(modifier, rest.TrimStart());
            case 'M': return Print(modifier, rest);
            case 'S': return ToSymbiont(message[1..]);
            case 'R': return Request(modifier, rest.Trim(), message);
            default: return Outcome.Invalid;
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
        if (wasStopped is not null && boss.Cpu.Counter == counter && boss.Cpu is { ContingencyPending: false, ProcessorErrorPending: false })
        {
            wasStopped.InterruptsPrevented = boss.Cpu.InterruptsPrevented;
            boss.State.Frames.Add(wasStopped);
            (boss.Cpu.Counter, boss.Cpu.InterruptsPrevented) = (ExecutiveMap.StopLoop, false);
        }

        return Outcome.Done;
    }

    private Outcome GoOn()
    {
        if (Stop.Leave()) return Outcome.Done;
        if (boss.Runner.Prompt is not null) new SucoDialogue(boss).Go();
        else if (boss.Machine.Interpreter.InStopLoop) boss.Cpu.Counter++;
        return Outcome.Done;
    }

    private Outcome Jump(Address target)
    {
        if (boss.Runner.IsBusy && boss.Runner.Prompt is null) return Outcome.Later;
        if (boss.State.Suco.PrincipalDumped) return Outcome.NotAccepted;
        boss.Runner.Abandon();
        Stop.LeaveFor(target);
        return Outcome.Done;
    }

    private Outcome Load(char format, string rest)
    {
        if (format == 'I' && rest == "TPSWICH")
        {
            boss.Core[ExecutiveMap.TapeSwitch] = new(1);
            return Outcome.Done;
        }

        if (!WordFormats.Exists(format) || rest.Split(' ', 2) is not [var place, var value]) return Outcome.Invalid;
        if (AddressIn(place) is not { } address || address >= boss.Core.Size || WordFormats.Parse(format, value) is not { } word) return Outcome.Invalid;
        boss.Core[address] = word;
        return Outcome.Done;
    }

    private Outcome Print(char format, string limits)
    {
        if (!MemoryPrint.Formats.Contains(format) || limits.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [var from, var to]) return Outcome.Invalid;
        if (AddressIn(from) is not { } first || AddressIn(to) is not { } last || first > last || last >= boss.Core.Size) return Outcome.Invalid;
        if (boss.Runner.IsBusy && boss.Runner.Prompt is null) return Outcome.Later;
        new MemoryPrint(format, first, last).Begin(boss);
        return Outcome.Done;
    }

    private Outcome ToSymbiont(string message)
    {
        var parts = message.Split(' ', 2);
        if (Octal.ParseDecimal(parts[0]) is not { } channel) return Outcome.Invalid;
        var symbiont = boss.Releases.On(channel);
        if (boss.State.Holding && (symbiont is not null || boss.Runner.Prompt != Prompt.WhatsNext)) return Outcome.Later;
        if (symbiont is null || symbiont.Running) return Outcome.NotAccepted;
        if (symbiont.Starting) return Outcome.Later;
        new Acceptance(boss).Enter(symbiont, parts.ElementAtOrDefault(1) ?? "");
        return Outcome.Done;
    }

    private Outcome Request(char identification, string text, string message)
    {
        if (identification is 'S' or 'X')
        {
            if (boss.State.Mode == Mode.Booting || (identification == 'S' && boss.State.Mode != Mode.Suco)) return Outcome.NotAccepted;
            if ((boss.Runner.IsBusy && boss.Runner.Prompt is null) || Stop.Unwind()) return Outcome.Later;
            if (identification == 'X' && !SystemTape.IsProgramName(text.Split(' ')[0])) return Outcome.NotAccepted;
            boss.Typing.FillLineBuffer(message);
            if (identification == 'S') new SucoDialogue(boss).Answer(text);
            else new SucoDialogue(boss).LoadByName(text.Split(' ')[0]);
            return Outcome.Done;
        }

        if (boss.State.Holding && (boss.Runner.Prompt != Prompt.WhatsNext || boss.State.Suco.PrincipalDumped)) return Outcome.Later;
        if (new Acceptance(boss).ExitLineOf(identification) is not { } exitLine || boss.Core[exitLine].Magnitude != 0) return Outcome.NotAccepted;
        new Acceptance(boss).Enter(exitLine, message);
        return Outcome.Done;
    }
}
