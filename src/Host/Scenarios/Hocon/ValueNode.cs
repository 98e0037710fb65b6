namespace BossActors.Host.Scenarios;

/// <summary>
/// A value as it was written, before merges and substitutions have made a <see cref="Setting"/> of it.
/// </summary>
internal abstract record ValueNode(Origin Origin)
{
    /// <summary>The values from the command line that have gone into it.</summary>
    public ImmutableHashSet<GivenValue> Given { get; init; } = [];
}

/// <param name="Lenient">See <see cref="TextSetting.Lenient"/>.</param>
internal sealed record TextNode(Origin Origin, string Value, string Lenient) : ValueNode(Origin)
{
    public TextNode(Origin origin, string value)
        : this(origin, value, value) { }

    /// <summary>
    /// Whether it stood outside quotes, where blanks may be no more than a gap and <c>null</c> is not a word.
    /// </summary>
    public bool IsBare { get; init; }

    public bool IsGap => IsBare && string.IsNullOrWhiteSpace(Value);

    public bool IsNull => IsBare && Value == "null";
}

internal sealed record ListNode(Origin Origin, ImmutableArray<ValueNode> Items) : ValueNode(Origin);

internal sealed record Field(string Name, ValueNode Value);

/// <param name="Fields">In the order of writing. A name may come more than once.</param>
internal sealed record ObjectNode(Origin Origin, ImmutableArray<Field> Fields) : ValueNode(Origin);

/// <summary><c>${path}</c> or <c>${?path}</c>.</summary>
/// <param name="IncludedAt">The key under which its file was included, where the path is looked for first.</param>
internal sealed record SubstitutionNode(
    Origin Origin,
    ImmutableArray<string> Path,
    bool IsOptional,
    ImmutableArray<string> IncludedAt
) : ValueNode(Origin)
{
    public string Written => $"${{{(IsOptional ? "?" : "")}{string.Join('.', Path)}}}";
}

/// <summary>Values side by side on a line, which are to be joined.</summary>
internal sealed record JoinNode(Origin Origin, ImmutableArray<ValueNode> Parts) : ValueNode(Origin);

/// <summary>What follows <c>+=</c>.</summary>
internal sealed record AppendNode(Origin Origin, ValueNode Item) : ValueNode(Origin);
