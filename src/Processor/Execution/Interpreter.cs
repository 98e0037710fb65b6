using System.Runtime.CompilerServices;

namespace BossActors.Processor;

/// <summary>Why the interpreter handed control back.</summary>
internal enum Exit
{
    /// <summary>Nothing happened but the instructions.</summary>
    None,

    /// <summary>An instruction did something that may cause an interrupt or an event.</summary>
    Attention,

    /// <summary>The counter is at a word that stands for a routine of the supervisor.</summary>
    Routine,

    /// <summary>The counter is at a stop loop, <c>J $</c>, which has not been carried out.</summary>
    StopLoop,
}

/// <summary>
/// Carries out instructions one at a time, straight from the table. This is the definition of what each one does.
/// </summary>
internal sealed class Interpreter(Machine machine)
{
    private static readonly int JumpCode = InstructionSet.Of(Mnemonic.J).Code;

    private readonly Cpu cpu = machine.Cpu;
    private readonly Core core = machine.Core;

    /// <summary>Whether the instruction at the counter is <c>J $</c>.</summary>
    public bool InStopLoop =>
        new Instruction(core[cpu.Counter]) is { Indirect: false } jump
        && jump.Code == JumpCode
        && ((jump.M + cpu.Index[jump.Index]) & Word.AddressMask) == cpu.Counter;

    /// <summary>Whether a word at an address stands for a routine of the supervisor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsRoutine(Address at, Word word) =>
        at < Instruction.Reach && new Instruction(word).Code == InstructionSet.SupervisorCode;

    public Exit Step()
    {
        var at = cpu.Counter;
        if (at >= core.Size)
        {
            cpu.Now += InstructionSet.Cycle;
            cpu.RaiseProcessorError(Cpu.InstructionAccess);
            return Exit.Attention;
        }

        if (IsRoutine(at, core[at]))
            return Exit.Routine;
        if (InStopLoop)
            return Exit.StopLoop;
        core.Tracer?.Stepping();
        cpu.Counter = (at + 1) & Word.AddressMask;
        return Execute(new(core[at]));
    }

    /// <summary>Carries out an instruction as if it had been fetched from the word before the counter.</summary>
    public Exit Execute(Instruction instruction)
    {
        cpu.Instructions++;
        if (InstructionSet.Decode(instruction) is not { } operation)
        {
            cpu.Now += 2 * InstructionSet.Cycle;
            return Raise(Contingency.IllegalOperation);
        }

        var operand = operation.Address == AddressUse.None ? default : Operand.Of(instruction, cpu, core);
        var count = operation.OperandWords(instruction.Register);
        cpu.Now += (operation.Cycles + Math.Max(0, count - 1) + operand.ControlWords) * InstructionSet.Cycle;
        if (operand.Trouble == OperandTrouble.EndlessChain)
            return Raise(Contingency.IllegalOperation);
        if (
            operand.Trouble == OperandTrouble.OutsideCore
            || (count > 0 && !core.Holds(operand.Last - count + 1, count))
        )
        {
            cpu.RaiseProcessorError(Cpu.OperandAccess);
            return Exit.Attention;
        }

        // Buffers of a fixed size cost nothing to set up. The longest operand is the six words of characters of four
        // registers.
        Span<Word> m = [default, default, default, default, default, default],
            a = [default, default, default, default];
        m = m[..count];
        operand.Read(core, m);
        if (operation.Register is not (RegisterUse.Set or RegisterUse.Pair))
            return Control(
                operation.Mnemonic,
                operation.OperandFor(instruction.Register),
                operand,
                count > 0 ? m[0] : default
            );

        a = a[..int.PopCount(instruction.Register)];
        for (int i = 0, next = 0; i < 4; i++)
        {
            if ((instruction.Register & (8 >> i)) != 0)
                a[next++] = cpu.Ar[i];
        }

        var overflow = Compute(operation.Mnemonic, a, m, operand);
        for (int i = 0, next = 0; i < 4; i++)
        {
            if ((instruction.Register & (8 >> i)) != 0)
                cpu.Ar[i] = a[next++];
        }

        return overflow ? Raise(Contingency.Overflow) : Exit.None;
    }

    /// <summary>
    /// The instructions that name a set of arithmetic registers. Returns whether there was an overflow.
    /// </summary>
    private bool Compute(Mnemonic mnemonic, Span<Word> a, Span<Word> m, Operand operand)
    {
        switch (mnemonic)
        {
            case Mnemonic.BA or Mnemonic.BS or Mnemonic.DA or Mnemonic.DS:
                return Arithmetic.Add(
                    a,
                    m,
                    mnemonic is Mnemonic.BS or Mnemonic.DS,
                    mnemonic is Mnemonic.DA or Mnemonic.DS
                );
            case Mnemonic.BAH or Mnemonic.BSH or Mnemonic.DAH or Mnemonic.DSH:
                a[1] = a[0];
                return Arithmetic.Add(
                    a[1..],
                    m,
                    mnemonic is Mnemonic.BSH or Mnemonic.DSH,
                    mnemonic is Mnemonic.DAH or Mnemonic.DSH
                );
            case Mnemonic.LA:
                m.CopyTo(a);
                break;
            case Mnemonic.SA:
                operand.Write(core, a);
                break;
            case Mnemonic.SAN:
                for (var i = 0; i < a.Length; i++)
                    m[i] = a[i].Negated;
                operand.Write(core, m);
                break;
            case Mnemonic.DSR:
                Editing.ShiftDigits(a, operand.Last);
                break;
            case Mnemonic.DSL:
                Editing.ShiftDigits(a, -operand.Last);
                break;
            case Mnemonic.ASR:
                Editing.ShiftCharacters(a, operand.Last);
                break;
            case Mnemonic.ASL:
                Editing.ShiftCharacters(a, -operand.Last);
                break;
            case Mnemonic.C or Mnemonic.CM:
                cpu.Comparison = Arithmetic.Compare(a, m, mnemonic == Mnemonic.C);
                break;
            case Mnemonic.CPA or Mnemonic.CPZ:
                var differing = 0;
                for (var i = 0; i < a.Length; i++)
                    differing |= a[i].Bits & (mnemonic == Mnemonic.CPA ? ~m[i].Bits : m[i].Bits);
                cpu.Comparison = differing == 0 ? Comparison.Equal : Comparison.Greater;
                break;
            case Mnemonic.LAD:
                Editing.ToDigits(m, a);
                break;
            case Mnemonic.SAA:
                Editing.ToCharacters(a, m);
                operand.Write(core, m);
                break;
            case Mnemonic.LAE:
                m.CopyTo(a);
                Editing.BlankLeadingZeros(a);
                break;
            default:
                for (var i = 0; i < a.Length; i++)
                    a[i] = EachRegister(mnemonic, a[i], m.IsEmpty ? default : m[i], operand, operand.Mask(i, a.Length));
                break;
        }

        return false;
    }

    private Word EachRegister(Mnemonic mnemonic, Word a, Word m, Operand operand, int field) =>
        mnemonic switch
        {
            Mnemonic.LAN => m.Negated,
            Mnemonic.LF => new((a.Bits & ~field) | m.Bits),
            Mnemonic.OR => new(a.Bits | m.Bits),
            Mnemonic.AND => new(a.Bits & m.Bits),
            Mnemonic.BRR => Editing.Rotate(a, operand.Last),
            Mnemonic.RT => machine.Console.LastKey,
            Mnemonic.RCK => ReadClock(),
            _ => throw new ArgumentOutOfRangeException(nameof(mnemonic), mnemonic, null),
        };

    private Word ReadClock()
    {
        machine.Loops.Forget();
        return Word.Of(false, (int)(cpu.Now / Duration.Millisecond));
    }

    /// <summary>The rest, where <paramref name="n"/> is the register, indicator or channel named.</summary>
    private Exit Control(Mnemonic mnemonic, int n, Operand operand, Word m)
    {
        switch (mnemonic)
        {
            case Mnemonic.NOP:
                break;
            case Mnemonic.SZ:
                operand.Write(core, Word.Zero);
                break;
            case Mnemonic.DM:
                (cpu.Ar[Cpu.Ar4], cpu.Ar[Cpu.Ar2]) = Arithmetic.Multiply(cpu.Ar[Cpu.Ar8], m);
                break;
            case Mnemonic.DD:
                if (Arithmetic.Divide(cpu.Ar[Cpu.Ar8], cpu.Ar[Cpu.Ar4], m) is not { } result)
                    return Raise(Contingency.Overflow);
                (cpu.Ar[Cpu.Ar4], cpu.Ar[Cpu.Ar8]) = result;
                break;
            case Mnemonic.J:
                cpu.Counter = operand.Last;
                break;
            case Mnemonic.SLJ:
                core[operand.Last] = new(cpu.Counter);
                cpu.Counter = (operand.Last + 1) & Word.AddressMask;

                // No interrupt comes between the call and the routine, or another caller could overwrite the return
                // address.
                return IsRoutine(cpu.Counter, core[cpu.Counter]) ? Exit.Routine : Exit.None;
            case Mnemonic.JE:
                JumpIf(cpu.Comparison.HasFlag(Comparison.Equal), operand);
                break;
            case Mnemonic.JG:
                JumpIf(cpu.Comparison.HasFlag(Comparison.Greater), operand);
                break;
            case Mnemonic.JL:
                JumpIf(cpu.Comparison.HasFlag(Comparison.Low), operand);
                break;
            case Mnemonic.JP:
                JumpIf(!cpu.Ar[3 - int.Log2(n)].IsMinus, operand);
                break;
            case Mnemonic.JS:
                JumpIf((cpu.Sense & (1 << (n - 1))) != 0, operand);
                break;
            case Mnemonic.JIP:
                JumpIf(cpu.InterruptsPrevented, operand);
                break;
            case Mnemonic.SS:
                cpu.Sense |= 1 << (n - 1);
                break;
            case Mnemonic.RS:
                cpu.Sense &= ~(1 << (n - 1));
                break;
            case Mnemonic.PI:
                cpu.InterruptsPrevented = true;
                break;
            case Mnemonic.LX:
                cpu.Index[n] = m.Address;
                break;
            case Mnemonic.SX:
                operand.Write(core, new Word(cpu.Index[n]));
                break;
            case Mnemonic.IX or Mnemonic.IXC:
                cpu.Index[n] = Arithmetic.Stepped(cpu.Index[n], m);
                if (mnemonic == Mnemonic.IXC)
                    cpu.Comparison = Arithmetic.Order(cpu.Index[n] - m.Field(24, 10));
                break;
            case Mnemonic.TC:
                SkipUnless((int)cpu.Contingencies & m.Bits);
                break;
            case Mnemonic.TPE:
                SkipUnless(cpu.ProcessorErrors & m.Bits);
                break;
            case Mnemonic.TIO:
                SkipUnless((int)machine.Channels.IndicatorsOf(n) & m.Bits);
                break;
            case Mnemonic.RC:
                cpu.Contingencies &= ~(Contingency)m.Bits;
                break;
            case Mnemonic.RPE:
                cpu.ProcessorErrors &= ~m.Bits;
                break;
            case Mnemonic.SC:
                operand.Write(core, new Word(machine.Channels.MemoryCounter(n)));
                break;
            case Mnemonic.ST:
                operand.Write(core, machine.Channels.TapeControlWord(n));
                break;
            case Mnemonic.WD:
                cpu.Display = m;
                break;
            default:
                Signal(mnemonic, n, operand, m);
                return Exit.Attention;
        }

        return Exit.None;
    }

    private void Signal(Mnemonic mnemonic, int channel, Operand operand, Word m)
    {
        // All but AI reach beyond the registers and core.
        if (mnemonic != Mnemonic.AI)
            machine.Loops.Forget();
        switch (mnemonic)
        {
            case Mnemonic.AI:
                cpu.ContingencyPending |= cpu.RecallSupervisor;
                cpu.InterruptsPrevented = false;
                cpu.RecallSupervisor = false;
                break;
            case Mnemonic.RIO:
                machine.Channels.Reset(channel, (Indicators)m.Bits);
                break;
            case Mnemonic.LC:
                machine.Channels.LoadStandby(channel, m);
                break;
            case Mnemonic.WT:
                machine.Console.Type(CharacterSet.At(m, 0));
                break;
            case Mnemonic.AT:
                machine.Console.ActivateKeyboard();
                break;
            case Mnemonic.HJ:
                cpu.Counter = operand.Last;
                cpu.Halted = true;
                machine.Ledger.Halt();
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(mnemonic), mnemonic, null);
        }
    }

    private void JumpIf(bool condition, Operand target)
    {
        if (condition)
            cpu.Counter = target.Last;
        else
            cpu.Now += InstructionSet.Cycle;
    }

    private void SkipUnless(int indicators)
    {
        if (indicators == 0)
            cpu.Counter = (cpu.Counter + 1) & Word.AddressMask;
    }

    private Exit Raise(Contingency cause)
    {
        cpu.Raise(cause);
        return Exit.Attention;
    }
}
