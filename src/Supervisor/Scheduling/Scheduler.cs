using Google.Protobuf;

namespace BossActors.Supervisor;

/// <summary>
/// Gives the processor to the task or symbiont that a policy picks [X]. It takes the place of the manual's rule
/// (IV.D.4), and exists only in a run that asks for it. At most one of them is on top of the principal program; the
/// others are put aside with their registers.
/// </summary>
internal sealed class Scheduler
{
    /// <summary>As for the printer's interrupt in manual IV.F.</summary>
    public const Micros InterruptTime = 488;

    /// <summary>As for a release.</summary>
    public const Micros SwitchTime = 216;

    /// <summary>As for a deferred request.</summary>
    public const Micros CallTime = 188;

    private const int Nobody = 0;

    private readonly Boss boss;
    private readonly SchedulerState state;
    private readonly SchedulingSettings settings;
    private readonly IProcessorPolicy policy;
    private readonly SymbiontQueue symbionts;
    private readonly List<Contender> ready = [];
    private readonly int account;

    public Scheduler(Boss boss, SchedulingSettings settings)
    {
        this.boss = boss;
        this.settings = settings;
        state = boss.State.Scheduler ??= new();
        account = boss.Machine.Ledger.Open("BOSS scheduler", AccountKind.Supervisor);
        symbionts = new(boss, this, settings);
        policy = settings.Policy();
        if (state.PolicyName == settings.PolicyName)
            policy.Restore(state.Policy.Span);
        else
            state.Changed = true;
        Tasks = settings.Workload is { } workload ? new(boss, this, workload, settings.Locks) : null;
    }

    /// <summary>Null if the scenario has no tasks.</summary>
    public TaskControl? Tasks { get; }

    /// <summary>
    /// Whether a symbiont has been put aside in the middle of its work, so that SUCO must not move it.
    /// </summary>
    public bool HasPreemptedSymbiont => symbionts.AnyPreempted;

    /// <summary>Whether a task has the processor.</summary>
    public bool TaskIsOnTop => Tasks?.OnTop is not null;

    /// <summary>A task's number, minus a symbiont's channel, or nobody.</summary>
    private int Current => Tasks?.OnTop?.Number ?? -boss.Releases.Running?.Channel ?? Nobody;

    public void SavePolicy()
    {
        state.Policy = ByteString.CopyFrom(policy.Save());
        state.PolicyName = settings.PolicyName;
    }

    /// <summary>Gives someone a place at the back of the queue.</summary>
    public long Join()
    {
        state.Changed = true;
        return ++state.Turns;
    }

    /// <summary>The machine is booting.</summary>
    public void Reset()
    {
        Tasks?.Forget();
        SetAlarm(0);
    }

    public void NoteChange() => state.Changed = true;

    public void Charge(Micros time)
    {
        if (!boss.Machine.IsFreeOfOverheads)
            boss.Machine.Ledger.Charge(account, time);
    }

    /// <summary>The arrival clock or the quantum's alarm has interrupted.</summary>
    public void Interrupt()
    {
        LookAtClock();
        Charge(InterruptTime);
    }

    /// <summary>
    /// Takes in what is due by now. An arrival at the very end of a quantum joins the queue first. Only the scheduler's
    /// own routines look, so that a loop through a verifier can still be skipped.
    /// </summary>
    public void LookAtClock()
    {
        Tasks?.TakeArrivals();
        if (state.QuantumEnds == 0 || state.QuantumEnds > boss.Cpu.Now)
            return;
        SetAlarm(0);
        if (Tasks?.OnTop is { } task)
            task.Turn = Join();
        else
            boss.Releases.Running?.Turn = Join();
    }

    /// <summary>
    /// After any routine at which the processor may change hands: asks the policy, if anything has changed.
    /// </summary>
    public void Schedule()
    {
        Tasks?.Attend();
        symbionts.NoteNewcomers();
        if (!state.Changed && state.Depth == boss.State.Frames.Count)
            return;
        var current = Current;
        if (current != Nobody && !MayBePreempted(current))
            return;

        boss.Accounts.Call = new(RoutineEffect.Changed);
        var chosen = Choose(current);
        if (chosen != current)
            Switch(current, chosen);
        if (chosen == Nobody || !policy.UsesQuantum || !settings.Preempts)
            SetAlarm(0);
        else if (chosen != current || state.QuantumEnds == 0)
            SetAlarm(boss.Cpu.Now + settings.Quantum);
        state.Changed = false;
        state.Depth = boss.State.Frames.Count;
    }

    private bool MayBePreempted(int current)
    {
        // The return address of a call is in a word that others share.
        var cpu = boss.Cpu;
        if (!settings.Preempts || (Interpreter.IsRoutine(cpu.Counter, boss.Core[cpu.Counter]) && !cpu.Waiting))
            return false;
        return current > 0 ? !TaskCalls.IsLettingGo(boss.Core[cpu.Counter]) : symbionts.MayPutAside();
    }

    private int Choose(int current)
    {
        ready.Clear();
        Tasks?.AddReady(ready);
        symbionts.AddReady(ready, running: -current);
        if (ready.Count == 0)
            return Nobody;
        var span = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(ready);
        return policy is LeastFirst ? policy.Choose(span).Party : AskUsersPolicy(span);
    }

    private int AskUsersPolicy(ReadOnlySpan<Contender> contenders)
    {
        Contender chosen;
        try
        {
            chosen = policy.Choose(contenders);
        }
        catch (Exception error)
        {
            throw new InputException(
                $"the policy {settings.PolicyName} failed: {error.GetType().Name}: {error.Message}"
            );
        }

        return contenders.Contains(chosen)
            ? chosen.Party
            : throw new InputException($"the policy {settings.PolicyName} chose a contender that was not ready");
    }

    private void Switch(int current, int chosen)
    {
        if (current > 0)
            Tasks?.Preempt();
        else if (current < 0)
            symbionts.PutAside();

        // Entering a symbiont is part of its dispatcher's time.
        if (chosen > 0 || current != Nobody)
            Charge(SwitchTime);
        if (chosen > 0)
            Tasks?.Run(chosen);
        else
            symbionts.Run(-chosen);
    }

    private void SetAlarm(Micros time) => boss.Cpu.Alarm = state.QuantumEnds = time;
}
