namespace BossActors.Supervisor;

/// <summary>Reduces a copy of the supervisor's state to what its future depends on, so that two can be compared.</summary>
internal readonly struct ComparableState(BossState state)
{
    /// <summary>The numbers of the requests to devices that it remembers.</summary>
    public IEnumerable<long> SequenceNumbers => state.Units.Select(unit => unit.ReelSince);

    public void Renumber(Func<long, long> rank)
    {
        foreach (var unit in state.Units)
            unit.ReelSince = rank(unit.ReelSince);
    }

    /// <summary>These go only into reports.</summary>
    public void DropTallies()
    {
        state.Calls.Clear();
        state.TypewriterPolls = 0;
    }

    /// <summary>Counts the times that still matter from the present, and clears the others.</summary>
    /// <param name="countsWaits">Whether the tape dispatchers' policy may ask how long a request has waited.</param>
    public void Shift(Micros now, bool countsWaits)
    {
        foreach (var side in new[] { state.TapeRead, state.TapeWrite })
        {
            side.FailingSince = side.Failures > 0 ? side.FailingSince - now : 0;
            side.ReportedAt = side is { Failures: > 0, Reported: true } ? side.ReportedAt - now : 0;
            foreach (var request in side.Issued.Concat(side.Reserved).Concat(side.Parked))
            {
                request.Since = countsWaits ? request.Since - now : 0;
                request.Issued = request.Started = 0;
            }
        }
    }
}
