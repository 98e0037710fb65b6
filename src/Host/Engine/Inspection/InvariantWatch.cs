using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

/// <summary>
/// Fails a run when one of its scenario's invariants does not hold. One over a single word is checked before every
/// instruction. One over several cannot hold in the middle of an update, so it is checked when the processor changes
/// hands.
/// </summary>
/// <param name="stopsAtOnce">Otherwise the run stops a little later, and waiting loops can still be skipped.</param>
internal sealed class InvariantWatch(Simulation simulation, bool stopsAtOnce) : IRunObserver
{
    public const string FailureOpening = "the invariant ";

    private readonly ImmutableArray<Invariant> invariants = simulation.Scenario.Claims.Invariants;

    public void Attach(Simulation watched)
    {
        if (invariants.IsEmpty)
            return;
        if (stopsAtOnce)
            watched.Events.Executing += BeforeInstruction;
        else
            watched.Events.Stepping += BeforeInstruction;
        watched.Events.Switched += _ => Check(ofSeveral: true);
    }

    private void BeforeInstruction()
    {
        if (Check(ofSeveral: false) && stopsAtOnce)
            simulation.Events.PauseBeforeInstruction();
    }

    /// <returns>Whether one was broken.</returns>
    private bool Check(bool ofSeveral)
    {
        if (simulation.IsOver || simulation.Boss.View.IsHolding || simulation.Operator.ScriptFailure.Length > 0)
            return false;
        foreach (var invariant in invariants)
        {
            if (invariant.Terms.Length > 1 != ofSeveral || SumOf(invariant) is not { } sum || invariant.HoldsFor(sum))
                continue;
            var values = invariant.Terms.Select(term => $"{term.Word.Name} is {ValueOf(term, invariant)}");
            simulation.Operator.NoticeFault(
                $"{FailureOpening}{invariant.Text} is broken at {Duration.Instant(simulation.Now)}: {string.Join(", ", values)}"
            );
            return true;
        }

        return false;
    }

    /// <summary>Null if one of its programs is not in core.</summary>
    private long? SumOf(Invariant invariant)
    {
        long? sum = 0;
        foreach (var term in invariant.Terms)
            sum += term.Sign * ValueOf(term, invariant);
        return sum;
    }

    private long? ValueOf(Invariant.Term term, Invariant invariant) =>
        term.Word.In(simulation.Boss) is { } address ? invariant.ValueOf(simulation.Machine.Core.Peek(address)) : null;
}
