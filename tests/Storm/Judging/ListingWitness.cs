namespace BossActors.Tests.Storm;

/// <summary>Each DONE of TAPEPRNT or TAPEPNCH stands for one whole copy of a reel, which somebody asked for.</summary>
internal sealed class ListingWitness(
    Night night,
    Evidence evidence,
    Symbiont symbiont,
    Func<Output, ImmutableArray<string>> paper
) : IWitness
{
    private readonly List<DataReel> reels = [.. night.GivenReels];

    /// <summary>The attendant's GO only answers a CHECK, so each copy needs one of the script's.</summary>
    private int copiesAllowed = evidence.Script.Count(line => line.EndsWith(symbiont.Go, StringComparison.Ordinal));

    /// <summary>How many lines earlier copies account for.</summary>
    private int counted;

    /// <summary>Whether the typewriter has said that the lines after those are part of a copy only.</summary>
    private bool warned;

    public Verdict Read(LogLine line)
    {
        if (line.ByOperator)
            return null;
        reels.AddRange(line.Output?.Reels ?? []);
        if (symbiont.IsKilledIn(line.Text))
            warned = true;
        if (symbiont.Says(line.Text) is null)
            return null;
        if (line.Has("INCOMPLETE|NOT A DATA TAPE"))
            warned = true;
        if (line.Number(@"DONE +(\d+)") is not { } count)
            return null;
        if (--copiesAllowed < 0)
            return new(Wrong.StrayListing, "nobody asked for this copy");

        var lines = paper(line.Output)[counted..];
        var wholeReels = reels.Where(reel => reel.End != ReelEnd.Broken && reel.Items.Length == count).ToList();
        var lastStart = warned ? lines.Length - count : 0;
        for (var start = lastStart; start >= 0; start--)
        {
            if (!wholeReels.Exists(reel => reel.Items.SequenceEqual(lines.Skip(start).Take(count))))
                continue;
            counted += start + count;
            warned = false;
            return null;
        }

        var meant = symbiont == Symbiont.Printer ? night.PrintReel : night.PunchReel;
        var difference = Verdict.Difference(meant.Items, lines) ?? "the count or the reel is wrong";
        return new(Wrong.Listing, meant.End == ReelEnd.Broken ? $"a block is short, and {difference}" : difference);
    }

    public Verdict AtEnd(Output output) =>
        warned || paper(output).Length == counted
            ? null
            : new(
                Wrong.StrayListing,
                $"{symbiont.Name} put out {paper(output).Length - counted} items with no message"
            );
}
