using BossActors.Host.Engine;
using BossActors.Host.Live;
using BossActors.Host.Study;

namespace BossActors.Host.Web;

/// <summary>What the page shows of a word's past, in the shapes that Pages/room-types.d.ts describes.</summary>
internal static class HistoryPanel
{
    private const int EntriesEachSide = 50;

    public static async Task<object> History(LiveSession session, string address, bool withReads)
    {
        var inquiry = session.Inquiry;
        var (before, after) = await inquiry.History(inquiry.WordAt(address), withReads, EntriesEachSide);
        return new
        {
            Label = new Naming(session.Travel.Simulation).LabelOf(inquiry.Row(address).First.Address),
            Entries = before.Concat(after).Select(Entry).ToList(),
            Earlier = before.Count,
            MayHaveMore = before.Count == EntriesEachSide || after.Count == EntriesEachSide,
        };
    }

    public static async Task<object> Origin(LiveSession session, string place) => await session.Inquiry.Origin(place);

    private static object Entry(WordAccess access) =>
        new
        {
            access.Time,
            access.Writes,
            Old = WordText.Likely(new(access.Old)),
            New = WordText.Likely(new(access.New)),
            access.By,
            access.Source,
            access.Instruction,
        };
}
