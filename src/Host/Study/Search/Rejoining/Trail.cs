namespace BossActors.Host.Study;

/// <summary>
/// The way that the scenario as it is went. A try that comes to one of its states, even at another time, need go no
/// further.
/// </summary>
/// <param name="clockMatters">The last time that the scenario names, or at which a program reads the clock.</param>
internal sealed class Trail(Attempt baseline, Micros clockMatters)
{
    private readonly Dictionary<LandingId, Footprint> footprints = [];

    public Attempt Baseline => baseline;

    public Footprint? After(LandingId landing) => footprints.GetValueOrDefault(landing);

    public async Task Add(LandingId landing, TracedRun run) => footprints[landing] = await Mark(run);

    public Task<Footprint> Mark(TracedRun run) => Footprint.Of(run, clockMatters);

    /// <summary>Gives a try the rest of the baseline's conflicts, as if it had gone on.</summary>
    /// <param name="here">The try.</param>
    /// <param name="there">The baseline, in the same state.</param>
    public void Finish(TracedRun run, Footprint here, Footprint there)
    {
        var whole = baseline.Conflicts;

        // Two stores of one value may have changed places, which only a later read would have shown.
        var unread = here.LastStores - there.LastStores;
        run.Conflicts.Append(whole, whole.Order - there.Order + unread, there.Time);
        foreach (var time in whole.Times.Skip(there.Times))
            run.Conflicts.NoteTime(time + here.Time - there.Time);

        // To move a later landing is to move it in the baseline. But the next type-in may have had a longer wait.
        var next = baseline.Landings.FindIndex(there.Landings, landing => landing.Id.Device is null);
        if (next >= 0 && LongerWait(baseline.Landings[next], here, there) is > 0 and var longer)
        {
            var typeIn = baseline.Landings[next];
            run.Landings.Add(
                typeIn with
                {
                    Time = typeIn.Time + here.Time - there.Time,
                    Length = typeIn.Length + longer,
                }
            );
        }
    }

    private static Micros LongerWait(Landing typeIn, Footprint here, Footprint there)
    {
        var isRequested = there.Operator.LastRelease + typeIn.Length <= there.Time;
        return isRequested
            ? here.Operator.WaitBeforeTypeIn - there.Operator.WaitBeforeTypeIn
            : here.Time - here.Operator.LastRelease - (there.Time - there.Operator.LastRelease);
    }
}
