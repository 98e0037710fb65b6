namespace BossActors.Host.Scenarios;

/// <summary>
/// A key, or an item of a list, with all the values that it is given. Each is worked out once, when needed.
/// </summary>
internal sealed class Slot(ImmutableArray<string> path)
{
    /// <summary>Stands for an item of a list in a path. No substitution can name it.</summary>
    public const string Item = "\0";

    public ImmutableArray<string> Path => path;

    /// <summary>The values in the order of writing, so that each is laid over those before it.</summary>
    public List<ValueNode> Layers { get; } = [];

    /// <summary>What each layer has come to, by its number. Null means that it is not set.</summary>
    public Dictionary<int, ValueNode?> Evaluated { get; } = [];

    /// <summary>What the lowest so many layers come to together.</summary>
    public Dictionary<int, ValueNode?> Merged { get; } = [];

    /// <summary>
    /// The layers that are being worked out. A substitution that comes back here sees only those below them.
    /// </summary>
    public Stack<int> InHand { get; } = [];

    public InputException Error(ValueNode at, string cause) =>
        new TextSetting(at.Origin, "") { Key = string.Join('.', path.Where(name => name != Item)) }.Error(cause);
}

/// <summary>An object whose layers have been merged. Its values may be still to work out.</summary>
internal sealed record MergedObject(Origin Origin, OrderedDictionary<string, Slot> Slots) : ValueNode(Origin);

/// <summary>A list whose items are all set.</summary>
internal sealed record MergedList(Origin Origin, ImmutableArray<Slot> Items) : ValueNode(Origin);

/// <summary>A value of an object that a substitution has copied.</summary>
internal sealed record CopyNode(Origin Origin, Slot Original) : ValueNode(Origin);
