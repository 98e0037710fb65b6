namespace BossActors.Supervisor;

/// <summary>
/// The dispatchers that an executive may be put together with or without. The two for tape are always there (manual
/// II.2).
/// </summary>
[Flags]
internal enum Dispatchers
{
    None = 0,
    Reader = 1,
    Punch = 2,
    Printer = 4,
    All = Reader | Punch | Printer,
}

/// <summary>The particular BOSS III that DECO pieces together (manual I).</summary>
internal sealed record Installation(Dispatchers Dispatchers, int ReaderChannel, int PunchChannel, int PrinterChannel);

/// <summary>The rules by which the supervisor shares the machine.</summary>
/// <param name="Policy">Makes the policy of one tape dispatcher.</param>
/// <param name="ReadClasses">
/// The priority class of each of the four reservation words, in the manual's order (IV.C.3).
/// </param>
/// <param name="SymbiontsNest">Whether one symbiont may interrupt another.</param>
/// <param name="CanonicalUnits">The unit that each file entry has when nothing else is in the way (III.I.5.d).</param>
internal sealed record BossSettings(
    string PolicyName,
    Func<IDispatchPolicy> Policy,
    ImmutableArray<int> ReadClasses,
    ImmutableArray<int> WriteClasses,
    bool Demands,
    bool SymbiontsNest,
    ImmutableArray<int> CanonicalUnits,
    SchedulingSettings Scheduling
)
{
    public int ClassOf(int tapeChannel, int slot) =>
        (tapeChannel == ChannelNumber.TapeRead ? ReadClasses : WriteClasses)[slot];
}

/// <summary>Watches the supervisor. Nothing that it does can change a run.</summary>
internal interface IBossObserver
{
    /// <summary>A job has started or ended, or a program has set a rerun point or taken a dump.</summary>
    void Milestone(string name);

    /// <summary>A dispatcher has taken a request.</summary>
    void Requested(int channel, int user, Word specification);

    /// <summary>The reader's dispatcher has answered the running program with a card or an error.</summary>
    void CardAnswered();

    /// <summary>A tape dispatcher's policy has picked a reservation.</summary>
    void Chose(int channel, ReadOnlySpan<Reservation> waiting, Reservation chosen);

    /// <summary>The interrupt analyzer has taken up a function that ended at the time given.</summary>
    void Serviced(int channel, Micros ended);

    /// <summary>A tape dispatcher is done with a request, whose function ended at the time given.</summary>
    void Served(int channel, TapeRequest request, Micros ended);

    /// <summary>A symbiont has the processor back because of an interrupt on a channel.</summary>
    void Reentered(Resident symbiont, int channel);

    /// <summary>A symbiont gets the processor, for whatever reason.</summary>
    void Entering(Resident symbiont);

    /// <summary>The running symbiont is about to give up the processor.</summary>
    void Releasing(int channel);

    /// <summary>Something has happened to a task of the workload.</summary>
    void TaskChanged(TaskEvent change);

    /// <summary>The running program has handed over a message to be typed.</summary>
    void ProgramSaid(string message);
}
