namespace BossActors.Processor;

/// <summary>What a routine of the supervisor did, as far as it matters to a loop that calls it.</summary>
internal enum RoutineEffect
{
    /// <summary>The word stands for no routine, and nothing was done.</summary>
    Missing,
    Changed,

    /// <summary>
    /// Called again from the same registers and core, it would do the same, and add only to time and counts.
    /// </summary>
    Repeatable,

    /// <summary>It is repeatable, and told its caller to try again.</summary>
    NotYet,

    /// <summary>The same, and of the registers it changed only the counter.</summary>
    NotReady,
}

/// <param name="Charge">
/// What a repeatable call added to the accounts, as a number that the supervisor gives meaning to.
/// </param>
internal readonly record struct RoutineCall(RoutineEffect Effect, int Charge = 0);

/// <summary>All that the processor knows of the supervisor.</summary>
internal interface ISupervisor
{
    /// <summary>Runs the routine that the word at the counter stands for.</summary>
    RoutineCall Run(Instruction entry);

    /// <summary>Adds to the accounts what so many more of a repeatable call would.</summary>
    void Repeat(int charge, long times);
}

/// <summary>Whoever stands at the console, acting in simulated time.</summary>
internal interface IOperator
{
    /// <summary>When the operator next has something to do, if nothing happens before.</summary>
    Micros NextTime { get; }

    void Act();

    void Read(TypedLine line);

    void Receive(Attended attended);

    /// <summary>The machine has stopped with nothing under way, and stays so unless the operator acts.</summary>
    void NoticeRest();
}

/// <summary>Watches a run. Nothing that it does can change one.</summary>
internal interface IMachineObserver
{
    /// <summary>A function is about to go to a channel's standby location.</summary>
    void Dispatched(int channel, Word specification);

    void Finished(Interrupt interrupt, Word specification);

    /// <summary>The operator has finished with a device.</summary>
    void Attended(Attended attended);

    /// <summary>The supervisor takes a channel's interrupt.</summary>
    void Acknowledged(int channel, Completion completion);

    void Typed(TypedLine line);

    /// <summary>A function would end or a type-in come now, but for the schedule.</summary>
    void Due(Landing landing);
}

/// <summary>
/// Watches what programs do to core. While there is one, instructions are carried out from their definitions, but the
/// turns of a loop that only waits are still skipped.
/// </summary>
internal interface ITracer
{
    /// <summary>The instruction at the counter is about to be carried out.</summary>
    void Stepping();

    /// <summary>A program, the supervisor, a channel or the operator is about to store a word.</summary>
    void Storing(Address address, Word word);

    /// <summary>The routine of the supervisor that the counter is at is about to run.</summary>
    void Calling();

    void Returned();

    /// <summary>A channel has taken words from core for a function.</summary>
    void Sending(DeviceId device, Word specification, ImmutableArray<Word> words);

    /// <summary>The processor is about to take an interrupt, and to store its counter.</summary>
    void Interrupting();

    /// <summary>The operator is about to act, at the keys or through the routine that is running.</summary>
    void Operating();

    /// <summary>A channel is about to move words for a device. With null, it has done so.</summary>
    void Transferring(DeviceId? device);

    /// <summary>Someone looks at one of the words that <see cref="Core.WatchReads"/> has named.</summary>
    void Reading(Address address);

    /// <summary>The supervisor or a channel has just copied a row of words.</summary>
    void Copied(Spot from, Spot to, int count);

    /// <summary>The supervisor has just given back registers that it had kept outside core.</summary>
    void RegistersRestored();
}

/// <summary>Looks at the machine at times of its own choosing, just where a pause at that time would find it.</summary>
internal interface ISampler
{
    Micros NextSample { get; }

    void Sample();
}

/// <summary>
/// Watches every instruction. While there is one, they are carried out one at a time on the plain path.
/// </summary>
internal interface IInspector
{
    /// <summary>The instruction at the counter is about to be carried out.</summary>
    void Executing();

    /// <summary>
    /// Whether it has just paused the machine before that instruction, which is then left for the next advance.
    /// </summary>
    bool HoldsBack => false;

    /// <summary>
    /// An instruction with any routine that it called, an interrupt, or an event is over. A pause comes just here.
    /// </summary>
    void Advanced() { }
}
