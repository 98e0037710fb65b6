namespace BossActors.Supervisor;

/// <summary>
/// The type-ins that end the reissuing of a tape function (manual IV.A.4.c). They cannot wait their turn, since whoever
/// has the processor may be stuck on that very function.
/// </summary>
internal readonly struct GivingUp(Boss boss)
{
    private const string Command = "RT";

    /// <summary>
    /// The dispatchers whose trouble the operator has been told of: errors before waits, the latest first.
    /// </summary>
    private IEnumerable<TapeDispatcher> InTrouble =>
        new[] { boss.TapeRead, boss.TapeWrite }
            .Where(dispatcher => dispatcher.Recovery.Reported is not null)
            .OrderBy(dispatcher => dispatcher.Recovery.IsOnlyWaiting)
            .ThenByDescending(dispatcher => dispatcher.Recovery.ReportedAt);

    public void Obey(IList<string> waiting)
    {
        if (boss.Has(Quirks.GiveUpEndsBothSides))
        {
            if (waiting.Remove(Command) && !(boss.TapeRead.Recovery.GiveUp() | boss.TapeWrite.Recovery.GiveUp()))
                boss.Typing.TypeOut($"{Command} YY");
            return;
        }

        for (var i = 0; i < waiting.Count; i++)
        {
            var message = waiting[i];
            var unit = UnitIn(message);
            if (message != Command && unit is null)
                continue;
            waiting.RemoveAt(i--);
            if (!GiveUp(unit))
                boss.Typing.TypeOut($"{message} YY");
        }

        if (!boss.Has(Quirks.TroubleBlocksSuco))
            ClearTheWay(waiting);
    }

    private static int UnitOf(TapeRequest request) => new FunctionSpecification(new(request.Function)).Unit;

    /// <summary>Whether a message to SUCO would end the program on a channel.</summary>
    private static bool Ends(string message, int channel)
    {
        if (message.StartsWith("RX ", StringComparison.Ordinal))
            return channel == User.Principal;
        if (!message.StartsWith("RS", StringComparison.Ordinal))
            return false;
        return SucoMessage.Parse(message[2..]) switch
        {
            SucoMessage.Call call => call.Kills.Contains(channel)
                || (channel == User.Principal && call.Channel == channel),
            SucoMessage.Rerun => channel == User.Principal,
            _ => false,
        };
    }

    /// <summary>The unit in <c>RT 03</c>. If a program takes type-ins as T, such a message is the program's.</summary>
    private int? UnitIn(string message) =>
        message.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [Command, var unit]
        && new Acceptance(boss).ExitLineOf(Command[1]) is null
            ? Octal.ParseDecimal(unit)
            : null;

    private bool GiveUp(int? unit) =>
        InTrouble
            .FirstOrDefault(each => unit is null || (each.Recovery.Reported is { } request && UnitOf(request) == unit))
            ?.Recovery.GiveUp()
        ?? false;

    /// <summary>
    /// Gives up a function that keeps SUCO from a message which would end the function's own program.
    /// </summary>
    private void ClearTheWay(IList<string> waiting)
    {
        if (waiting.Count == 0 || (boss.TapeRead.Recovery.Reported ?? boss.TapeWrite.Recovery.Reported) is null)
            return;
        foreach (var dispatcher in InTrouble.ToList())
        {
            if (dispatcher.Recovery.Reported is not { } request || !HoldsUpConsole(dispatcher))
                continue;

            // Apart from the system tape, the supervisor moves tape only for the principal program.
            if (request.User == User.Supervisor && UnitOf(request) == new SystemSearch(boss).Unit)
                continue;
            var owner = request.User == User.Supervisor ? User.Principal : request.User;
            if (waiting.Any(message => Ends(message, owner)))
                dispatcher.Recovery.GiveUp();
        }
    }

    private bool HoldsUpConsole(TapeDispatcher dispatcher) =>
        boss.Releases.Running is { } symbiont
            ? dispatcher.HasWorkFor(symbiont.Channel)
            : dispatcher.HasWorkFor(User.Supervisor) || boss.Runner.Current is Step.AwaitTapes;
}
