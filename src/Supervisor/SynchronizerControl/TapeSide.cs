namespace BossActors.Supervisor;

/// <summary>How the tape read dispatcher differs from the tape write dispatcher.</summary>
/// <param name="Interrupt">
/// The first of its times. The others follow in the order of <see cref="DispatcherWork"/>.
/// </param>
internal sealed record TapeSide(
    int Channel,
    Address Reservations,
    ImmutableArray<int> Classes,
    DispatcherWork Interrupt
)
{
    /// <summary>The reservation words, in the order of the manual's priorities (IV.C.3).</summary>
    public const int Slots = 4,
        PrincipalReadSlot = 2,
        PrincipalWriteSlot = 1;

    public bool Writes => Channel == ChannelNumber.TapeWrite;

    public DispatcherWork Deferred => Interrupt + Slots + 1;

    public DispatcherWork Accepted => Deferred + 1;

    public DispatcherWork Ready => Deferred + 2;

    public DispatcherWork NotReady => Deferred + 3;

    public static TapeSide Read(BossSettings settings) =>
        new(
            ChannelNumber.TapeRead,
            ExecutiveMap.ReadReservations,
            settings.ReadClasses,
            DispatcherWork.ReadInterruptClass1
        );

    public static TapeSide Write(BossSettings settings) =>
        new(
            ChannelNumber.TapeWrite,
            ExecutiveMap.WriteReservations,
            settings.WriteClasses,
            DispatcherWork.WriteInterruptClass1
        );

    /// <summary>
    /// A symbiont's word goes by the device on its channel. Those that the manual does not place share its unassigned
    /// words [R].
    /// </summary>
    public static int ReadSlot(ChannelKind? device) =>
        device switch
        {
            ChannelKind.Punch => 0,
            ChannelKind.Printer => 1,
            _ => 3,
        };

    public static int WriteSlot(ChannelKind? device) =>
        device switch
        {
            ChannelKind.Reader => 0,
            ChannelKind.Punch => 2,
            _ => 3,
        };

    public int SlotOf(int user, ChannelBank channels) =>
        user is User.Principal or User.Supervisor ? (Writes ? PrincipalWriteSlot : PrincipalReadSlot)
        : Writes ? WriteSlot(channels.WiringOf(user)?.Kind)
        : ReadSlot(channels.WiringOf(user)?.Kind);
}
