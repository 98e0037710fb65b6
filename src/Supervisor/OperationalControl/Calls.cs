namespace BossActors.Supervisor;

/// <summary>
/// <c>KILL … CALL</c> and <c>RX</c> (manual III.H.1.c and III.D.1). The program is found and judged first, so that a
/// message which is refused has killed nothing.
/// </summary>
internal readonly struct Calls(Boss boss)
{
    private const int Principal = 1 << User.Principal;

    public static Step[] ByName(string name) =>
        [new Step.Find(name), new Step.CheckCall(Principal, User.Principal, AssignTapes: false)];

    /// <param name="loadSuco">The steps that bring SUCO in, if it is not in already.</param>
    public Step[] Begin(SucoMessage.Call call, Step[] loadSuco)
    {
        var suco = new Suco(boss);

        // A workload needs no dump tape while there is no program to put on it [X].
        var needsNone = boss.Tasks is not null && boss.State.Principal is null;
        if (call.Channel > User.Principal && boss.State.Suco.DumpFile == 0 && !needsNone)
            return [.. loadSuco, .. suco.Reject(RefusalKind.NoDumpTape.Of())];

        // A new principal program takes the place of the old, whether or not that is named.
        var kills = call.Channel == User.Principal ? [.. call.Kills.Union([User.Principal])] : call.Kills;
        if (boss.Has(Quirks.SucoActsBeforeChecking))
            return KillFirst(call, kills, loadSuco);
        var check = new Step.CheckCall(kills.Sum(channel => 1 << channel), call.Channel, AssignTapes: true);
        return call.Channel == 0 ? [.. loadSuco, check] : [.. loadSuco, new Step.Find(call.Name), check];
    }

    /// <param name="kills">A bit for each channel.</param>
    /// <param name="channel">That of the program which has been searched for, or 0 if none is called.</param>
    public Step[] Check(int kills, int channel, bool assignTapes)
    {
        var suco = new Suco(boss);
        if (channel != 0 && suco.Refusal(channel, leaving: kills) is { } refusal)
            return suco.Refuse(refusal);

        var endsPrincipal = (kills & Principal) != 0;
        if (endsPrincipal)
            boss.State.Suco.Spinning = false;
        var channels = Enumerable.Range(0, ChannelNumber.Last + 1).Where(each => InterRunAssignment.Has(kills, each));
        Step[] start = channel == 0 ? [new Step.Pack(), new Step.Leave()] : [new Step.Admit(channel, assignTapes)];
        return
        [
            .. new Suspension(boss).Drop(),
            .. endsPrincipal || (kills == 0 && channel == 0) ? [] : new PrincipalDump(boss).Write(),
            .. channels.Select(killed => new Step.Kill(killed)),
            .. start,
        ];
    }

    /// <summary>What model 1 did.</summary>
    private Step[] KillFirst(SucoMessage.Call call, ImmutableArray<int> kills, Step[] loadSuco)
    {
        foreach (var channel in kills)
            new Residency(boss).AbandonTapeWork(channel);
        if (kills.Contains(User.Principal))
            boss.State.Suco.Spinning = false;
        return
        [
            .. kills.Contains(User.Principal) || (kills.IsEmpty && call.Channel == 0)
                ? []
                : new PrincipalDump(boss).Write(),
            .. loadSuco,
            .. kills.Select(killed => new Step.Kill(killed)),
            .. call.Channel == 0 ? [new Step.Pack(), new Step.Leave()] : Suco.Call(call.Name, call.Channel),
        ];
    }
}
