namespace BossActors.Processor;

/// <summary>
/// Finds loops that only wait, and jumps over their turns. It marks the state, follows the program on the plain path,
/// and waits for the registers and core to come back to the mark. The machine is deterministic, so every later turn is
/// the same as that one until something comes from outside: an event, the operator, a fault or the clock. Any of those
/// calls <see cref="Forget"/>.
/// </summary>
internal sealed class WaitingLoops(Machine machine)
{
    /// <summary>
    /// How many steps most looks last. Every second failure doubles that, every fourth doubles it again, and so on, so
    /// no loop is too long.
    /// </summary>
    private const int ShortestLook = 16;

    private readonly Cpu cpu = machine.Cpu,
        marked = new();
    private readonly Core core = machine.Core;
    private readonly Interpreter plain = machine.Interpreter;
    private readonly List<int> charges = [];

    // A routine that says "not yet" is a good hint of a loop. One that polls core gives no hint, so it is looked for
    // now and then.
    private readonly Backoff afterPolls = new(),
        byTheClock = new();
    private Backoff? look;
    private PollingLoop? polling;
    private long steps,
        mostSteps,
        lastTurn;
    private Micros lastStepBegan;

    /// <summary>How many instructions it has accounted for without their being interpreted.</summary>
    public long Skipped { get; private set; }

    /// <summary>When <see cref="Follow"/> should take over from the fast interpreter.</summary>
    public Micros NextLook => look is null && polling is null ? byTheClock.Next : 0;

    public void Forget()
    {
        look = null;
        polling = null;
        core.Unmark();
    }

    /// <summary>Also forgets how its looks have gone, and so goes on as it would from a snapshot.</summary>
    public void StartAfresh()
    {
        Forget();
        afterPolls.Succeed();
        byTheClock.Succeed();
        lastTurn = 0;
    }

    /// <summary>An interrupt is being taken. It may be a step of a loop that is being looked at.</summary>
    public void NoteInterrupt()
    {
        polling = null;
        lastStepBegan = cpu.Now;
    }

    /// <summary>A routine of the supervisor has run.</summary>
    /// <param name="routine">Its address.</param>
    /// <param name="took">Its time.</param>
    public void Note(RoutineCall call, Address routine, Micros took)
    {
        // A tracer must see a turn.
        var mayPoll = call.Effect == RoutineEffect.NotReady && core.Tracer is null;
        polling = null;
        if (mayPoll && PollingLoop.At(cpu, core, routine, took, call.Charge) is { } loop)
        {
            Forget();
            polling = loop;
        }
        else if (call.Effect == RoutineEffect.Changed)
        {
            Forget();
        }
        else if (look is not null)
        {
            charges.Add(call.Charge);
        }
        else if (call.Effect != RoutineEffect.Repeatable && cpu.Now >= afterPolls.Next)
        {
            Begin(afterPolls);
        }
    }

    /// <summary>
    /// Steps until the limit, an exit or the end of the look, and skips whenever the state is back at the mark.
    /// </summary>
    public Exit Follow(Micros limit)
    {
        if (polling is { } loop)
            return Poll(loop, limit);
        if (look is null)
            Begin(byTheClock);
        while (look is not null && cpu.Now < limit)
        {
            if (cpu.Counter == marked.Counter && cpu.Now > marked.Now && cpu.Matches(marked) && core.IsAsMarked)
            {
                Skip(limit);
            }
            else if (++steps > mostSteps)
            {
                if (look == afterPolls)
                    look.Fail(cpu.Now);
                Forget();
            }
            else if (Step() is not Exit.None and var exit)
            {
                return exit;
            }
        }

        return Exit.None;
    }

    private Exit Poll(PollingLoop loop, Micros limit)
    {
        if (cpu.Counter == loop.Line)
        {
            var turns = loop.TurnsIn(limit - cpu.Now);
            var end = cpu.Now + (turns * loop.Period);
            machine.Supervisor?.Repeat(loop.Charge, turns);
            cpu.Now = end;
            cpu.Instructions += turns * PollingLoop.Instructions;
            Skipped += turns * PollingLoop.Instructions;
        }

        return cpu.Now < limit ? plain.Step() : Exit.None;
    }

    private Exit Step()
    {
        lastStepBegan = cpu.Now;
        return plain.Step();
    }

    private void Begin(Backoff cause)
    {
        look = cause;
        mostSteps = Math.Max(2 * lastTurn, ShortestLook * cause.Persistence);

        // It counts as a failure from the start, so that one which an event cuts short does not begin again at once.
        if (cause == byTheClock)
            cause.Fail(cpu.Now);
        marked.CopyFrom(cpu);
        Mark();
    }

    private void Mark()
    {
        marked.Now = cpu.Now;
        marked.Instructions = cpu.Instructions;
        steps = 0;
        charges.Clear();
        core.Mark();
    }

    /// <summary>
    /// Accounts for the turns whose last step begins before the limit. The rest is stepped, so the run stops at the same
    /// instruction as without this.
    /// </summary>
    private void Skip(Micros limit)
    {
        var period = cpu.Now - marked.Now;
        var instructions = cpu.Instructions - marked.Instructions;

        // A tracer must see the last turn before an event, to know what that event comes after.
        var overrun = core.Tracer is null ? Math.Max(0, cpu.Now - lastStepBegan - 1) : 0;
        var turns = (limit - cpu.Now + overrun) / period;
        var end = cpu.Now + (turns * period);
        foreach (var charge in charges)
            machine.Supervisor?.Repeat(charge, turns);
        cpu.Now = end;
        cpu.Instructions += turns * instructions;
        Skipped += turns * instructions;
        lastTurn = steps;
        look?.Succeed();
        if (charges.Count > 0 && look == byTheClock)
            look = afterPolls;

        // The turn that has been seen stays the one that is known, so the next limit needs no other.
        var shift = turns * period;
        marked.Now += shift;
        lastStepBegan += shift;
        marked.Instructions += turns * instructions;
        if (cpu.Now < limit || core.Tracer is not null)
            Mark();
    }

    /// <summary>Spaces out the looks that find nothing, so that they cost a program that is at work about 1%.</summary>
    private sealed class Backoff
    {
        private const Micros Shortest = 128,
            Longest = 4 * Duration.Second;
        private Micros interval = Shortest;
        private long failures;

        public Micros Next { get; private set; }

        /// <summary>1, 2, 1, 4, 1, 2, 1, 8 and so on.</summary>
        public long Persistence => (failures + 1) & -(failures + 1);

        public void Fail(Micros now)
        {
            Next = now + interval;
            interval = Math.Min(2 * interval, Longest);
            failures = failures + 1;
        }

        public void Succeed()
        {
            Next = 0;
            interval = Shortest;
            failures = 0;
        }
    }
}
