namespace BossActors.Host.Study;

/// <summary>One move of a value: an instruction, a copy by BOSS, or a transfer.</summary>
/// <param name="From">Null if the act made the value.</param>
/// <param name="Value">What it left at <paramref name="To"/>.</param>
/// <param name="Later">The hop that took it on from there, towards the place that was asked about.</param>
internal sealed record Hop(Act By, Naming Naming, Spot? From, Spot To, Word Value, Hop? Later)
{
    /// <summary>How far back a loop is recognised, in hops.</summary>
    private const int LongestLoop = 12;

    /// <summary>More hops than this are counted, and not kept.</summary>
    private const int MostKept = 400;

    /// <summary>How often the value went through this instruction, in a loop.</summary>
    public long Times { get; private init; } = 1;

    /// <summary>How many hops between this and <see cref="Later"/> are left out.</summary>
    public long Omitted { get; private init; }

    /// <summary>The number of the tape block or the card, for a transfer of one.</summary>
    public int? Block { get; init; }

    /// <summary>Whether just one character of the word is being followed, so that the word is most likely text.</summary>
    public bool IsText { get; init; }

    private int Depth { get; init; }

    /// <summary>The hops from the place that was asked about, back to this one.</summary>
    public List<Hop> FromTheEnd()
    {
        List<Hop> hops = [];
        for (var hop = this; hop is not null; hop = hop.Later)
            hops.Add(hop);
        hops.Reverse();
        return hops;
    }

    /// <summary>This hop as the new start of its path, which it keeps short.</summary>
    public Hop Joined()
    {
        if (Later is not { } later)
            return this;
        if (By.Agent == Agent.Program && later.Repeated(By.At) is { } again)
            return again with { Times = again.Times + 1 };
        return later.Depth < MostKept
            ? this with
            {
                Depth = later.Depth + 1,
            }
            : this with
            {
                Later = later.Later,
                Depth = later.Depth,
                Omitted = later.Omitted + later.Times,
            };
    }

    private Hop? Repeated(Address instruction)
    {
        var hop = this;
        for (var i = 0; i < LongestLoop && hop is { By.Agent: not Agent.Channel }; i++, hop = hop.Later)
        {
            if (hop.By.Agent == Agent.Program && hop.By.At == instruction)
                return hop;
        }

        return null;
    }
}
