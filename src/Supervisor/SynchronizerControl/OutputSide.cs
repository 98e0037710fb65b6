namespace BossActors.Supervisor;

/// <summary>How the punch's dispatcher differs from the printer's.</summary>
/// <param name="Interrupt">
/// The first of its times. The others follow in the order of <see cref="DispatcherWork"/>.
/// </param>
internal sealed record OutputSide(ChannelKind Kind, Address Reservation, DispatcherWork Interrupt)
{
    public static readonly OutputSide Punch = new(
        ChannelKind.Punch,
        ExecutiveMap.PunchReservation,
        DispatcherWork.PunchInterrupt
    );
    public static readonly OutputSide Printer = new(
        ChannelKind.Printer,
        ExecutiveMap.PrinterReservation,
        DispatcherWork.PrinterInterrupt
    );

    public DispatcherWork Deferred => Like(DispatcherWork.PunchDeferred);

    public DispatcherWork Accepted => Like(DispatcherWork.PunchAccepted);

    public DispatcherWork Ready => Like(DispatcherWork.PunchReady);

    public DispatcherWork Error => Like(DispatcherWork.PunchError);

    /// <summary>
    /// The verifier looks at the active function, the standby and the reservation in turn, and takes longer the later
    /// it finds its own.
    /// </summary>
    public DispatcherWork NotReady(int place) => Like(DispatcherWork.PunchNotReadyActive + place);

    /// <summary>This side's counterpart of a piece of the punch's work.</summary>
    private DispatcherWork Like(DispatcherWork punchWork) => Interrupt + (punchWork - DispatcherWork.PunchInterrupt);
}
