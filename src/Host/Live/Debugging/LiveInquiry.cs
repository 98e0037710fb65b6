using BossActors.Host.Engine;
using BossActors.Host.Study;

namespace BossActors.Host.Live;

/// <summary>The accesses to some words that are nearest to an instant.</summary>
internal sealed record NearAccesses(List<WordAccess> Before, List<WordAccess> After);

/// <summary>Asks <c>history</c> and <c>origin</c> of a session's run, from the instant on show.</summary>
internal sealed class LiveInquiry(LiveSession session) : IAsyncDisposable
{
    private LocalStretchPool? pool;
    private OwnedActors? actors;

    private TimeTravel Travel => session.Travel;

    private LocalStretchPool Pool => pool ??= new(Environment.ProcessorCount);

    public WordRow Row(string place) => WordRow.Parse(place, Travel.Simulation);

    /// <summary>The word at an address, as a word of the program that has it now.</summary>
    public WordRow WordAt(string address)
    {
        var row = Row(address);
        var at = row.First.Address;
        var owner = row.First.Program is null
            ? Travel.Simulation.Boss.View.InCore.FirstOrDefault(one => one.Holds(at))
            : null;
        return owner is null ? row : row with { First = new(owner.Name, at - owner.First + owner.AssembledAt) };
    }

    /// <param name="most">On each side of the instant.</param>
    public Task<NearAccesses> History(WordRow row, bool withReads, int most) =>
        session.Searches.Run(async stop =>
        {
            var search = new HistorySearch(Travel.Whole, Pool, row, withReads);
            var near = new NearAccesses(await search.Last(most, new(0, Travel.Now), stop), []);
            await foreach (var access in search.All(new(Travel.Now, Duration.Never), stop))
            {
                near.After.Add(access);
                if (near.After.Count == most)
                    break;
            }

            return near;
        });

    public Task<List<TimedLine>> Origin(string place) =>
        session.Searches.Run(async stop =>
        {
            var search = new OriginSearch(await Travel.SoFar(), Pool, (actors ??= new()).System, stop);
            return new OriginText(await search.Ask(place, Travel.Now, Row)).Lines(paths: 1).ToList();
        });

    public async Task<IEnumerable<string>> HistoryLines(string place, bool withReads, int most)
    {
        var (before, after) = await History(Row(place), withReads, most);
        if (before.Count + after.Count == 0)
            return [$"Nothing has {(withReads ? "read or stored" : "stored")} {place.ToUpperInvariant()} so far."];
        string[] now = after.Count == 0 ? [] : [$"{Duration.Instant(Travel.Now), 14}  <- the run stands here"];
        return [HistoryText.Heading, .. before.Select(HistoryText.Line), .. now, .. after.Select(HistoryText.Line)];
    }

    public async ValueTask DisposeAsync()
    {
        if (pool is not null)
            await pool.DisposeAsync();
        if (actors is not null)
            await actors.DisposeAsync();
    }
}
