namespace BossActors.Supervisor;

/// <summary>
/// Charges the supervisor's routines their time, and tells the ledger which program has the processor between them.
/// </summary>
internal sealed class Accounts
{
    public const string DispatchersName = "BOSS dispatchers";

    /// <summary>
    /// The time of a contingency interrupt and of one step of operational control. The manual gives neither, so they
    /// are [R].
    /// </summary>
    private const Micros ContingencyTime = 200,
        StepTime = 200;

    /// <summary>
    /// What stands for a contingency's charge, and for none, beside the numbers of <see cref="DispatcherWork"/>.
    /// </summary>
    private const int ContingencyCharge = -1,
        NoCharge = -2;

    private readonly Boss boss;
    private readonly Ledger ledger;
    private readonly int dispatchers,
        contingency,
        operational,
        waiting;

    public Accounts(Boss boss)
    {
        (this.boss, ledger) = (boss, boss.Machine.Ledger);
        dispatchers = ledger.Open(DispatchersName, AccountKind.Supervisor);
        contingency = ledger.Open("BOSS contingency control", AccountKind.Supervisor);
        operational = ledger.Open("BOSS operational control", AccountKind.Supervisor);
        waiting = ledger.Open("waiting for the operator", AccountKind.Idle);
        while (boss.State.Calls.Count < DispatcherTimes.Kinds)
            boss.State.Calls.Add(0);
    }

    /// <summary>The accounts of the routines that a program calls, or that interrupt it.</summary>
    public (int Dispatchers, int Contingency) Routines => (dispatchers, contingency);

    /// <summary>
    /// What the routine in hand has said of itself. One that says nothing is taken to have changed something.
    /// </summary>
    public RoutineCall Call { get; set; }

    private bool HasOverheads => !boss.Machine.IsFreeOfOverheads;

    /// <summary>Charges a routine that only found that its caller must wait, and left the registers alone.</summary>
    public void ChargeNotReady(DispatcherWork work)
    {
        Charge(work);
        Call = new(RoutineEffect.NotReady, (int)work);
    }

    /// <summary>
    /// Charges a verifier that found its function done. The ledger's observers list each such call, so it is repeatable
    /// only without them.
    /// </summary>
    public void ChargeReady(DispatcherWork work)
    {
        Charge(work);
        if (ledger.Observer is null)
            Call = new(RoutineEffect.Repeatable, (int)work);
    }

    /// <summary>The contingency that was just charged only found the typewriter busy.</summary>
    public void NoteBusyTypewriter()
    {
        boss.State.TypewriterPolls++;
        Call = new(RoutineEffect.NotYet, ContingencyCharge);
    }

    /// <summary>How much of an account's time went on telling programs that they must wait.</summary>
    public Micros PolledIn(int account)
    {
        var polled =
            account == contingency ? boss.State.TypewriterPolls * ContingencyTime
            : account == dispatchers
                ? DispatcherTimes.Polls.Sum(work => boss.State.Calls[(int)work] * DispatcherTimes.Of(work))
            : 0;

        // With overheads off, calls are counted and take no time.
        return Math.Min(polled, ledger.TimeOf(account));
    }

    /// <summary>The routine in hand touched nothing but registers and the clock.</summary>
    public void NoteUncharged() => Call = new(RoutineEffect.Repeatable, NoCharge);

    public void Repeat(int charge, long times)
    {
        if (charge == ContingencyCharge && HasOverheads)
        {
            boss.State.TypewriterPolls += times;
            ledger.ChargeUnobserved(contingency, times * ContingencyTime);
        }

        if (charge < 0)
            return;
        boss.State.Calls[charge] += times;
        if (HasOverheads)
            ledger.ChargeUnobserved(dispatchers, times * DispatcherTimes.Of((DispatcherWork)charge));
    }

    public void Charge(DispatcherWork work)
    {
        boss.State.Calls[(int)work]++;
        if (HasOverheads)
            ledger.Charge(dispatchers, DispatcherTimes.Of(work), (int)work);
    }

    public void ChargeContingency()
    {
        if (HasOverheads)
            ledger.Charge(contingency, ContingencyTime);
    }

    public void ChargeStep() => ledger.Charge(operational, StepTime);

    public void FollowControl()
    {
        if (boss.Cpu.Halted)
            return;
        ledger.SwitchTo(
            boss.Cpu.Counter == ExecutiveMap.Work ? (boss.Runner.Prompt is null ? operational : waiting)
            : boss.TopFrame is { } frame ? (frame.Kind == FrameKind.StopLoop ? waiting : frame.Account)
            : boss.State.Principal?.Account ?? (boss.Tasks is { IsUnderWay: true } tasks ? tasks.IdleAccount : waiting)
        );
    }
}
