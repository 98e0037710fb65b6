namespace BossActors.Tests.Storm;

/// <summary>Chooses what a fault or a whim strikes. It is mostly something that the night uses.</summary>
/// <param name="symbionts">Those that the operator means to call.</param>
internal sealed class Targets(Dice dice, ImmutableArray<CopyJob> jobs, List<Symbiont> symbionts, bool usesLoader)
{
    public const int DumpEntry = 1;

    public CopyJob Job() => dice.OneOf(jobs);

    public int BusyUnit() => dice.OneOf(DumpEntry, JobEntry(), JobEntry(), JobEntry(), Symbiont().Entry);

    public int JobEntry()
    {
        var entries = Job().Entries;
        return dice.OneOf(entries.Input, entries.Output, entries.Work ?? entries.OutputAlternate ?? entries.Output);
    }

    public Symbiont Symbiont()
    {
        if (symbionts.Count > 0 && dice.Percent(85))
            return dice.OneOf(symbionts);
        return usesLoader ? Storm.Symbiont.Printer : dice.OneOf(Storm.Symbiont.All);
    }

    /// <summary>The symbiont whose device is to fail. The card loader uses the reader too.</summary>
    public Symbiont PaperSymbiont() => usesLoader ? Storm.Symbiont.Reader : Symbiont();
}
