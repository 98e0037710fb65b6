namespace BossActors.Host.Study;

/// <summary>In the order in which they are shown.</summary>
internal enum OriginKind
{
    Card,
    Block,
    Operator,
    Other,
    Constant,
}

/// <summary>Somewhere that a value came from.</summary>
/// <param name="What">Says where. For a block, this is its reel.</param>
/// <param name="Numbers">Which cards or blocks, from 1.</param>
/// <param name="Parts">Which of their columns or words, from 1.</param>
/// <param name="Asked">A bit for each column or word that it went into.</param>
/// <param name="Path">One of the ways by which it came.</param>
internal sealed record Origin(
    OriginKind Kind,
    string What,
    ImmutableSortedSet<int> Numbers,
    ImmutableSortedSet<int> Parts,
    UInt128 Asked,
    Hop? Path
);

/// <summary>Collects the ends of strands, and joins those that say the same.</summary>
internal sealed class Origins
{
    private readonly OrderedDictionary<(OriginKind, string, int?), Origin> found = [];

    public int Count => found.Count;

    public void Add(OriginKind kind, string what, Strand strand, int? number = null, params IEnumerable<int> parts)
    {
        var path = strand.IsSilent ? null : strand.Path;
        if (!found.TryGetValue((kind, what, number), out var known))
        {
            ImmutableSortedSet<int> numbers = number is { } one ? [one] : [];
            found[(kind, what, number)] = new(kind, what, numbers, [.. parts], strand.Asked, path);
            return;
        }

        // The path that is shown is that of the leftmost column.
        var isFirst = UInt128.TrailingZeroCount(strand.Asked) < UInt128.TrailingZeroCount(known.Asked);
        found[(kind, what, number)] = known with
        {
            Parts = known.Parts.Union(parts),
            Asked = known.Asked | strand.Asked,
            Path = isFirst ? path ?? known.Path : known.Path ?? path,
        };
    }

    /// <summary>Cards or blocks whose same parts went into the same place are one origin.</summary>
    public List<Origin> Joined() =>
        [
            .. found
                .Values.GroupBy(origin => (origin.Kind, origin.What, origin.Asked, string.Join(',', origin.Parts)))
                .Select(Join)
                .OrderBy(origin => origin.Kind)
                .ThenBy(origin => UInt128.TrailingZeroCount(origin.Asked)),
        ];

    private static Origin Join(IEnumerable<Origin> alike) =>
        alike.OrderBy(origin => origin.Path is null).First() with
        {
            Numbers = [.. alike.SelectMany(origin => origin.Numbers)],
        };
}
