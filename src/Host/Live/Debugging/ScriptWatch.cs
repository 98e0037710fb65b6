namespace BossActors.Host.Live;

/// <summary>
/// Says where a run would have ended if nobody were at the console, so that the debugger can stop there.
/// </summary>
internal sealed class ScriptWatch(LiveSession session)
{
    private readonly string failureBefore = session.Travel.Simulation.Operator.ScriptFailure;
    private readonly Micros before = session.Travel.Now;

    /// <summary>The stop that the run has come to since this watch was made, if any.</summary>
    public Hit? Stop()
    {
        var travel = session.Travel;
        var script = travel.Simulation.Operator;
        if (script.ScriptFailure != failureBefore)
            return Fault("The run has failed");
        if (travel.IsInThePast)
            return null;
        if (script.ScriptIsOver)
            return new(travel.Now, StopKind.EndOfScript, "The script has ended");
        if (script.Current is not { } order)
            return null;
        if (session.IsResting)
            return Fault($"The machine has come to rest during '{order.Line.Text}'");
        var limit = travel.Scenario.Limit;
        return before < limit && travel.Now >= limit ? Fault($"The limit is reached during '{order.Line.Text}'") : null;
    }

    private Hit Fault(string reason) => new(session.Travel.Now, StopKind.Fault, reason);
}
