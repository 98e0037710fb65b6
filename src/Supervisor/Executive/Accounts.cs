namespace BossActors.Supervisor;

/// <summary>Charges the supervisor's routines their time, and tells the ledger which program has the processor between them.</summary>
internal sealed class Accounts
{
    public const string DispatchersName = "BOSS dispatchers";

    /// <summary>The time of a contingency interrupt and of one step of operational control. The manual gives neither, so they are [R].</summary>
    private const Micros ContingencyTime = 200, StepTime = 200;

    private readonly Boss boss;
    private readonly Ledger ledger;
    private readonly int dispatchers, contingency, operational, waiting;

    public Accounts(Boss boss)
    {
        (this.boss, ledger) = (boss, boss.Machine.Ledger);
        dispatchers = ledger.Open(DispatchersName, AccountKind.Supervisor);
        contingency = ledger.Open("BOSS contingency control", AccountKind.Supervisor);
        operational = ledger.Open("BOSS operational control", AccountKind.Supervisor);
        waiting = ledger.Open("waiting for the operator", AccountKind.Idle);
        while (boss.State.Calls.Count < DispatcherTimes.Kinds) boss.State.Calls.Add(0);
    }

    /// <summary>The accounts of the routines that a program calls, or that interrupt it.</summary>
    public (int Dispatchers, int Contingency) Routines => (dispatchers, contingency);

    public void Charge(DispatcherWork work)
    {
        boss.State.Calls[(int)work]++;
        ledger.Charge(dispatchers, DispatcherTimes.Of(work), (int)work);
    }

    public void ChargeContingency() => ledger.Charge(contingency, ContingencyTime);

    public void ChargeStep() => ledger.Charge(operational, StepTime);

    public void FollowControl()
    {
        if (boss.Cpu.Halted) return;
        ledger.SwitchTo(
            boss.Cpu.Counter == ExecutiveMap.Work ? (boss.Runner.Prompt is null ? operational : waiting)
            : boss.TopFrame is { } frame ? (frame.Kind == FrameKind.StopLoop ? waiting : frame.Account)
            : boss.State.Principal?.Account ?? waiting);
    }
}
