namespace BossActors.Host.Scenarios;

/// <summary>
/// What a scenario says of its programs' words: which are meant to be shared, and what must hold of them. Also whose
/// messages are meant to depend on timing.
/// </summary>
internal sealed record Claims(
    ImmutableArray<Claims.SharedWords> Shared,
    ImmutableArray<Invariant> Invariants,
    ImmutableHashSet<string> MessagesVary
)
{
    public static readonly Claims None = new([], [], []);

    public static Claims Read(Scenario scenario) =>
        new(
            [.. scenario.Settings["shared"].Items.Select(item => SharedWords.Parse(item, scenario))],
            [.. scenario.Settings["invariants"].Items.Select(item => Invariant.Parse(item, scenario))],
            [.. scenario.Settings["messages-vary"].Items.Select(item => item.Text.ToUpperInvariant())]
        );

    public bool Shares(Address address, Boss boss) =>
        Shared.Any(words => words.First.In(boss) <= address && address <= words.Last.In(boss));

    internal sealed record SharedWords(NamedWord First, NamedWord Last)
    {
        public static SharedWords Parse(Setting item, Scenario scenario)
        {
            var ends = item.Text.Split("..", 2);
            return new(NamedWord.Parse(ends[0], scenario, item), NamedWord.Parse(ends[^1], scenario, item));
        }
    }
}
