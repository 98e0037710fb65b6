namespace BossActors.Host.Scenarios;

/// <summary>Joins values that stand side by side: text to text, lists to lists, and objects to objects.</summary>
internal sealed class ValueConcatenator
{
    // Substitutions that refer to one another can multiply without end. Real scenarios come nowhere near these.
    private const int LongestText = 1 << 20,
        MostCharacters = 32 << 20,
        MostCopies = 2_000_000;
    private long characters;
    private long copies;

    /// <param name="parts">Those that are set, with their substitutions filled in.</param>
    public ValueNode? Join(Slot slot, ValueNode written, List<ValueNode> parts)
    {
        var given = parts.Aggregate(written.Given, (all, part) => all.Union(part.Given));
        var solid = parts.FindAll(part => part is not TextNode { IsGap: true } and not TextNode { Value: "" });
        ValueNode? joined = solid switch
        {
            _ when parts.Count == 0 => null,
            _ when solid.TrueForAll(part => part is TextNode) => Text(slot, written, [.. parts.Cast<TextNode>()]),
            _ when solid.TrueForAll(part => part is MergedList) => List(slot, written, [.. solid.Cast<MergedList>()]),
            _ when solid.TrueForAll(part => part is ObjectNode or MergedObject) => new ObjectNode(
                written.Origin,
                [.. solid.SelectMany(part => FieldsOf(slot, part))]
            ),
            _ => throw slot.Error(written, $"{string.Join(" and ", solid.Select(KindOf).Distinct())} cannot be joined"),
        };
        return joined is null ? null : joined with { Given = given };
    }

    public ImmutableArray<Field> FieldsOf(Slot slot, ValueNode map)
    {
        var fields = map is MergedObject merged
            ? [.. merged.Slots.Select(field => new Field(field.Key, new CopyNode(map.Origin, field.Value)))]
            : ((ObjectNode)map).Fields;
        Count(slot, map, fields.Length);
        return fields;
    }

    public MergedList List(Slot slot, ValueNode written, List<MergedList> lists)
    {
        Count(slot, written, lists.Sum(list => (long)list.Items.Length));
        return new(written.Origin, [.. lists.SelectMany(list => list.Items)]);
    }

    private static string KindOf(ValueNode part) =>
        part switch
        {
            TextNode => "text",
            MergedList => "a list",
            _ => "keys in braces",
        };

    private TextNode Text(Slot slot, ValueNode written, List<TextNode> parts)
    {
        var length = parts.Sum(part => (long)part.Lenient.Length);
        characters += length;
        if (length > LongestText || characters > MostCharacters)
            throw slot.Error(written, "its substitutions make too long a value");

        // A path is relative to the file that spells it out.
        var isLone = written is JoinNode join && join.Parts.Count(part => part is not TextNode { Value: "" }) == 1;
        var origin = isLone ? (parts.Find(part => part.Value.Length > 0) ?? written).Origin : written.Origin;
        var value = string.Concat(parts.Select(part => part.Value));
        return new(origin, value, string.Concat(parts.Select(part => part.Lenient)))
        {
            IsBare = parts.TrueForAll(part => part.IsGap) || parts is [{ IsBare: true }],
        };
    }

    private void Count(Slot slot, ValueNode at, long more)
    {
        copies += more;
        if (copies > MostCopies)
            throw slot.Error(at, $"substitutions may copy at most {MostCopies} values in all");
    }
}
