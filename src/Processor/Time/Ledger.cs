namespace BossActors.Processor;

/// <summary>Sees every change of hands of the processor.</summary>
internal interface ILedgerObserver
{
    void Switched(int account);

    /// <summary>The next stretch of time is about to go to an account other than the running program's.</summary>
    /// <param name="work">What for, as a number that the account's owner gives meaning to, or -1.</param>
    void Charging(int account, Micros time, int work);
}

/// <summary>Keeps account of who has had the processor. Every microsecond is in exactly one account.</summary>
internal sealed class Ledger
{
    private readonly LedgerState state;
    private readonly Cpu cpu;
    private readonly int halted;
    private readonly int channels;

    public Ledger(LedgerState state, Cpu cpu)
    {
        this.state = state;
        this.cpu = cpu;
        halted = Open("halted", AccountKind.Idle);
        channels = Open("channel transfers", AccountKind.Hardware);
    }

    /// <summary>The name of whoever has the processor.</summary>
    public string Owner => state.Accounts[state.Current].Name;

    public int Current => state.Current;

    public int Count => state.Accounts.Count;

    public ILedgerObserver? Observer { get; set; }

    /// <summary>Every account, brought up to the present.</summary>
    public IEnumerable<Account> Accounts =>
        state.Accounts.Select((account, number) => new Account(account) { Time = TimeOf(number) });

    public Micros TimeOf(int account) =>
        state.Accounts[account].Time + (account == state.Current ? cpu.Now - state.Since : 0);

    /// <summary>The number of an account, which is opened if it is new.</summary>
    public int Open(string name, AccountKind kind)
    {
        for (var i = 0; i < state.Accounts.Count; i++)
        {
            if (state.Accounts[i].Name == name && state.Accounts[i].Kind == kind)
                return i;
        }

        state.Accounts.Add(new Account { Name = name, Kind = kind });
        return state.Accounts.Count - 1;
    }

    public void SwitchTo(int account)
    {
        if (account == state.Current)
            return;
        state.Accounts[state.Current].Time += cpu.Now - state.Since;
        state.Current = account;
        state.Since = cpu.Now;
        Observer?.Switched(account);
    }

    /// <summary>Lets time pass at the expense of an account other than the running program's.</summary>
    public void Charge(int account, Micros time, int work = -1)
    {
        Observer?.Charging(account, time, work);
        ChargeUnobserved(account, time);
    }

    /// <summary>The same for the turns of a loop that is skipped, which observers see only as a sum.</summary>
    public void ChargeUnobserved(int account, Micros time)
    {
        state.Accounts[account].Time += time;
        state.Since += time;
        cpu.Now += time;
    }

    /// <summary>Each word that a channel moves takes one cycle from the processor [R].</summary>
    public void StealCycles(int words)
    {
        if (!cpu.Halted && words > 0)
            Charge(channels, words * InstructionSet.Cycle);
    }

    /// <summary>
    /// Whether time is charged to the halt. So it is, too, if RUN is pressed before anything has been loaded.
    /// </summary>
    public bool IsHalted => state.Current == halted;

    public void Halt()
    {
        if (state.Current != halted)
            state.BeforeHalt = state.Current;
        SwitchTo(halted);
    }

    public void Resume() => SwitchTo(state.BeforeHalt);
}
