namespace BossActors.Host.Scenarios;

/// <summary>
/// Gives one spelling to the keys that have several, so that a later value replaces an earlier one however each is
/// written: <c>tapes.03</c> is <c>tapes.3</c>, and <c>reels.master</c> is <c>reels.MASTER</c>.
/// </summary>
internal static class KeySpelling
{
    public static string Of(ImmutableArray<string> parent, string name) =>
        parent switch
        {
            ["tapes"] when Octal.ParseDecimal(name) is { } unit => $"{unit}",
            ["reels" or ScenarioSymbols.Key] or ["dispatch", "priorities"] => name.Trim().ToUpperInvariant(),
            _ => name,
        };

    public static ImmutableArray<string> Of(ImmutableArray<string> path) =>
        path.Aggregate(ImmutableArray<string>.Empty, (parent, name) => parent.Add(Of(parent, name)));
}
