using System.Runtime.InteropServices;

namespace BossActors.Processor;

/// <summary>The causes of a contingency interrupt, as TC and RC see them. The bits are [R].</summary>
[Flags]
internal enum Contingency
{
    None = 0,
    Overflow = 1,
    IllegalOperation = 2,
    ClockFailure = 4,
    Typewriter = 8,
    KeyboardRequest = 16,
    KeyboardRelease = 32,
    Stop = 64,
}

/// <summary>The low, equal and greater indicators, as they are kept in a save area [R].</summary>
[Flags]
internal enum Comparison
{
    None = 0,
    Greater = 1,
    Equal = 2,
    Low = 4,
}

/// <summary>The processor's registers, indicators and clock.</summary>
internal sealed class Cpu
{
    /// <summary>Positions in <see cref="Ar"/>.</summary>
    public const int Ar8 = 0,
        Ar4 = 1,
        Ar2 = 2,
        Ar1 = 3;

    /// <summary>Processor error indicators (manual VI.B). A channel's access error has the channel's number.</summary>
    public const int InstructionAccess = 1,
        OperandAccess = 2;

    /// <summary>The arithmetic registers, most significant first.</summary>
    public Word[] Ar { get; } = new Word[4];

    /// <summary>The index registers, by number. Number 0 stays zero.</summary>
    public Address[] Index { get; } = new Address[16];

    public Address Counter { get; set; }

    public Comparison Comparison { get; set; }

    /// <summary>The sense indicators, the first in the lowest bit.</summary>
    public int Sense { get; set; }

    public bool InterruptsPrevented { get; set; }

    public bool Halted { get; set; } = true;

    /// <summary>Whether a routine of the supervisor is looping until something happens.</summary>
    public bool Waiting { get; set; }

    public Contingency Contingencies { get; set; }

    public bool ContingencyPending { get; set; }

    /// <summary>Whether allowing interrupts will cause the dummy contingency interrupt of manual V.E.2.</summary>
    public bool RecallSupervisor { get; set; }

    public int ProcessorErrors { get; set; }

    public bool ProcessorErrorPending { get; set; }

    /// <summary>Set by an input-output interrupt, and holds off the next until indicators are reset.</summary>
    public bool InInputOutputInterrupt { get; set; }

    public Word Display { get; set; }

    public Micros Now { get; set; }

    /// <summary>When an interval timer causes an input-output interrupt, or 0 if it is not set [X].</summary>
    public Micros Alarm { get; set; }

    public bool AlarmIsDue => Alarm != 0 && Alarm <= Now;

    /// <summary>
    /// Whether the first cycle of the instruction at the counter has passed: see <see cref="TaskPath"/>.
    /// </summary>
    public bool IsHalfway { get; set; }

    /// <summary>The number of instructions done, whether interpreted or skipped.</summary>
    public long Instructions { get; set; }

    private Flags AllFlags
    {
        get =>
            new(
                Counter,
                Comparison,
                Sense,
                Contingencies,
                ProcessorErrors,
                Display.Bits,
                InterruptsPrevented,
                Halted,
                Waiting,
                ContingencyPending,
                RecallSupervisor,
                ProcessorErrorPending,
                InInputOutputInterrupt
            );
        set
        {
            (
                Counter,
                Comparison,
                Sense,
                Contingencies,
                ProcessorErrors,
                var display,
                InterruptsPrevented,
                Halted,
                Waiting,
                ContingencyPending,
                RecallSupervisor,
                ProcessorErrorPending,
                InInputOutputInterrupt
            ) = value;
            Display = new(display);
        }
    }

    public static Cpu Restore(CpuState state)
    {
        var cpu = new Cpu
        {
            Halted = !state.Running,
            Waiting = state.Waiting,
            Contingencies = (Contingency)state.Contingencies,
            ContingencyPending = state.ContingencyPending,
            RecallSupervisor = state.RecallSupervisor,
            ProcessorErrors = state.ProcessorErrors,
            ProcessorErrorPending = state.ProcessorErrorPending,
            InInputOutputInterrupt = state.InInputOutputInterrupt,
            Display = new(state.Display),
            Now = state.Now,
            Alarm = state.Alarm,
            IsHalfway = state.Halfway,
            Instructions = state.Instructions,
        };
        if (state.Environment.Count > 0)
            cpu.RestoreEnvironment([.. state.Environment]);
        return cpu;
    }

    public CpuState Save() =>
        new()
        {
            Environment = { Environment() },
            Running = !Halted,
            Waiting = Waiting,
            Contingencies = (int)Contingencies,
            ContingencyPending = ContingencyPending,
            RecallSupervisor = RecallSupervisor,
            ProcessorErrors = ProcessorErrors,
            ProcessorErrorPending = ProcessorErrorPending,
            InInputOutputInterrupt = InInputOutputInterrupt,
            Display = Display.Bits,
            Now = Now,
            Alarm = Alarm,
            Halfway = IsHalfway,
            Instructions = Instructions,
        };

    /// <summary>Everything that a program can see of the processor, as the bits of words.</summary>
    public int[] Environment() =>
        [
            Counter,
            (int)Comparison,
            Sense,
            InterruptsPrevented ? 1 : 0,
            .. Ar.Select(word => word.Bits),
            .. Index.AsSpan(1),
        ];

    public void RestoreEnvironment(ReadOnlySpan<int> environment)
    {
        Counter = environment[0] & Word.AddressMask;
        Comparison = (Comparison)environment[1];
        Sense = environment[2];
        InterruptsPrevented = environment[3] != 0;
        for (var i = 0; i < Ar.Length; i++)
            Ar[i] = new(environment[4 + i]);
        for (var i = 1; i < Index.Length; i++)
            Index[i] = environment[7 + i] & Word.AddressMask;
    }

    /// <summary>Takes on another's registers and indicators, but not its clock or its count of instructions.</summary>
    public void CopyFrom(Cpu other)
    {
        other.Ar.AsSpan().CopyTo(Ar);
        other.Index.AsSpan().CopyTo(Index);
        AllFlags = other.AllFlags;
    }

    /// <summary>Whether everything that <see cref="CopyFrom"/> copies is the same.</summary>
    public bool Matches(Cpu other) =>
        MemoryMarshal.Cast<Word, int>(Ar.AsSpan()).SequenceEqual(MemoryMarshal.Cast<Word, int>(other.Ar.AsSpan()))
        && Index.AsSpan().SequenceEqual(other.Index)
        && AllFlags == other.AllFlags;

    public void Raise(Contingency cause)
    {
        Contingencies |= cause;
        ContingencyPending = true;
    }

    public void RaiseProcessorError(int indicators)
    {
        ProcessorErrors |= indicators;
        ProcessorErrorPending = true;
    }

    /// <summary>What the CLEAR key does: halts, and resets everything but the clock.</summary>
    public void Clear()
    {
        RestoreEnvironment(new int[Environment().Length]);
        Alarm = 0;
        IsHalfway = false;
        Halted = true;
        Waiting = false;
        RecallSupervisor = false;
        InInputOutputInterrupt = false;
        Contingencies = Contingency.None;
        ContingencyPending = false;
        ProcessorErrors = 0;
        ProcessorErrorPending = false;
    }

    private readonly record struct Flags(
        Address Counter,
        Comparison Comparison,
        int Sense,
        Contingency Contingencies,
        int ProcessorErrors,
        int Display,
        bool Prevented,
        bool Halted,
        bool Waiting,
        bool ContingencyPending,
        bool Recall,
        bool ErrorPending,
        bool InInterrupt
    );
}
