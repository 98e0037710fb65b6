namespace BossActors.Processor;

/// <summary>
/// Injects processor errors and clock power failures. An operation is an instruction or, for the access error of a
/// channel, a function on that channel.
/// </summary>
internal sealed class ProcessorFaults
{
    private readonly List<(Fault Fault, ProcessorFaultState State)> armed = [];
    private readonly Machine machine;
    private readonly long seed;

    public ProcessorFaults(Machine machine, IList<ProcessorFaultState> saved, IEnumerable<Fault> faults, long seed)
    {
        this.machine = machine;
        this.seed = seed;
        foreach (var fault in faults.Where(fault => fault.Kind is FaultKind.ProcessorError or FaultKind.ClockFailure))
        {
            var state = saved.FirstOrDefault(known => known.Key == fault.Key);
            if (state is null)
            {
                saved.Add(state = new() { Key = fault.Key });
                state.Next = fault.At ?? fault.Nth ?? Draw(fault, state, armed.Count);
            }

            armed.Add((fault, state));
        }
    }

    /// <summary>Whether a fault is still to come at a set time, so that a machine at rest will not stay so.</summary>
    public bool AnyTimed => armed.Exists(entry => entry.Fault.At is not null && entry.State.Next != Duration.Never);

    public static void Raise(Fault fault, Cpu cpu)
    {
        if (fault.Kind == FaultKind.ClockFailure)
            cpu.Raise(Contingency.ClockFailure);
        else
            cpu.RaiseProcessorError(fault.Code);
    }

    /// <summary>Raises the faults that are due, and returns a time before which no other can be.</summary>
    public Micros Strike()
    {
        var safeUntil = Duration.Never;
        for (var i = 0; i < armed.Count; i++)
        {
            var (fault, state) = armed[i];
            if (Progress(fault) >= state.Next)
            {
                machine.Loops.Forget();
                Raise(fault, machine.Cpu);
                state.Next = fault.Rate is null ? Duration.Never : Draw(fault, state, i);
            }

            if (state.Next == Duration.Never)
                continue;
            if (fault.At is not null)
                safeUntil = Math.Min(safeUntil, state.Next);
            else if (!OnChannel(fault) && machine.Cpu is { Halted: false, Waiting: false })
                safeUntil = Math.Min(
                    safeUntil,
                    machine.Cpu.Now + ((state.Next - Progress(fault)) * InstructionSet.Cycle)
                );
        }

        return safeUntil;
    }

    private static bool OnChannel(Fault fault) => fault.Code is >= ChannelNumber.First and <= ChannelNumber.Last;

    private long Progress(Fault fault) =>
        fault.At is not null ? machine.Cpu.Now
        : OnChannel(fault) ? machine.Channels.FunctionsFinished(fault.Code)
        : machine.Cpu.Instructions;

    // The wait for the next of a series of equal chances is geometric, so one draw stands for them all.
    private long Draw(Fault fault, ProcessorFaultState state, int number)
    {
        var chance = RandomStream.At(seed, DeviceId.StandardCount + number, state.Draws++);
        var operations = Math.Ceiling(Math.Log(1 - chance) / Math.Log(1 - fault.Rate.GetValueOrDefault()));
        return fault.Rate > 0 && operations < 1e15 ? Progress(fault) + Math.Max(1, (long)operations) : Duration.Never;
    }
}
