namespace BossActors.Host.Scenarios;

/// <summary>
/// Merges the values that each key is given, and fills in the substitutions. A substitution means its key's last
/// value, unless that depends on the substitution itself: then it means the value before.
/// </summary>
/// <param name="spell">
/// Gives the one spelling of a name within an object, so that all its spellings are one key.
/// </param>
internal sealed class Resolver(Func<ImmutableArray<string>, string, string> spell, Action<string> warn)
{
    public const string Circle = "its substitutions go round in a circle";
    private const int LongestChain = 500;
    private readonly ValueConcatenator concatenator = new();
    private readonly Stack<Slot> chain = [];
    private readonly Slot root = new([]);

    /// <param name="documents">Each is laid over those before it.</param>
    public ObjectSetting Resolve(IEnumerable<ObjectNode> documents)
    {
        root.Layers.AddRange(documents);
        return new SettingBuilder(ValueOf).Make(root);
    }

    /// <returns>
    /// A <see cref="TextNode"/>, a <see cref="MergedList"/>, a <see cref="MergedObject"/>, or null if not set.
    /// </returns>
    private ValueNode? ValueOf(Slot slot) =>
        Merge(slot, slot.InHand.TryPeek(out var layer) ? layer : slot.Layers.Count);

    private ValueNode? Merge(Slot slot, int layers)
    {
        if (slot.Merged.TryGetValue(layers, out var known))
            return known;

        // Objects merge. Any other value hides what is below it, which is then never worked out.
        Stack<ValueNode> objects = [];
        for (var layer = layers - 1; layer >= 0; layer--)
        {
            if (slot.Layers[layer] is AppendNode or ListNode && objects.Count > 0)
                break;
            var value = Evaluate(slot, layer);
            if (value is ObjectNode or MergedObject)
                objects.Push(value);
            else if (value is not null && objects.Count == 0)
                return slot.Merged[layers] = value;
            else if (value is not null)
                break;
        }

        return slot.Merged[layers] = objects.Count == 0 ? null : MergeObjects(slot, objects);
    }

    private MergedObject MergeObjects(Slot slot, Stack<ValueNode> objects)
    {
        OrderedDictionary<string, Slot> slots = [];
        foreach (var field in objects.SelectMany(map => concatenator.FieldsOf(slot, map)))
        {
            var name = spell(slot.Path, field.Name);
            if (!slots.TryGetValue(name, out var inner))
                slots[name] = inner = new(slot.Path.Add(name));
            inner.Layers.Add(field.Value);
        }

        return new(objects.Peek().Origin, slots) { Given = [.. objects.SelectMany(map => map.Given)] };
    }

    private ValueNode? Evaluate(Slot slot, int layer)
    {
        var written = slot.Layers[layer];
        if (written is TextNode or ObjectNode)
            return written;
        if (slot.Evaluated.TryGetValue(layer, out var known))
            return known;
        if (chain.Count == LongestChain)
            throw slot.Error(written, $"substitutions may lead from one to another at most {LongestChain} times");

        chain.Push(slot);
        slot.InHand.Push(layer);
        var value = written is AppendNode ? Append(slot, layer) : Evaluate(slot, written);
        slot.InHand.Pop();
        chain.Pop();

        // If a circle was broken by working it out a second time, that result stands.
        return slot.Evaluated.TryAdd(layer, value) ? value : slot.Evaluated[layer];
    }

    private ValueNode? Evaluate(Slot slot, ValueNode written) =>
        written switch
        {
            ListNode list => new MergedList(list.Origin, Items(slot, list.Items)) { Given = list.Given },
            JoinNode join => concatenator.Join(
                slot,
                join,
                [.. join.Parts.Select(part => Evaluate(slot, part)).OfType<ValueNode>()]
            ),
            SubstitutionNode substitution => Substitute(slot, substitution),
            CopyNode copy => Follow(copy.Original),
            _ => written,
        };

    private ImmutableArray<Slot> Items(Slot list, IEnumerable<ValueNode> items)
    {
        var slots = items.Select(item => new Slot(list.Path.Add(Slot.Item)) { Layers = { item } });
        return [.. slots.Where(item => ValueOf(item) is not null)];
    }

    /// <summary>Takes a whole run of <c>+=</c> at once, so that a long one is not copied at each step.</summary>
    private MergedList Append(Slot slot, int last)
    {
        var first = last;
        while (first > 0 && slot.Layers[first - 1] is AppendNode && !slot.Evaluated.ContainsKey(first - 1))
            first--;
        var run = slot.Layers[first..(last + 1)].ConvertAll(layer => (AppendNode)layer);

        // As everywhere in a scenario, a single value counts as a list of one.
        var before = Merge(slot, first);
        var items = before switch
        {
            null or TextNode { Value: "" } or TextNode { IsNull: true } => [],
            MergedList list => list.Items,
            _ => Items(slot, [before]),
        };
        List<Slot> added = [];
        foreach (var (i, append) in run.Index())
        {
            // An item that names its own list sees the list as it was before that line.
            slot.InHand.Push(first + i);
            added.AddRange(Items(slot, [append.Item]));
            slot.InHand.Pop();
        }

        var joined = concatenator.List(slot, run[^1], [new(run[0].Origin, items), new(run[0].Origin, [.. added])]);
        return joined with { Given = [.. run.SelectMany(append => append.Given), .. before?.Given ?? []] };
    }

    private ValueNode? Substitute(Slot slot, SubstitutionNode substitution)
    {
        var found = LookUp(slot, substitution.IncludedAt.AddRange(substitution.Path));
        if (found.Value is null && !substitution.IncludedAt.IsEmpty)
            found = found with { Value = LookUp(slot, substitution.Path).Value };
        if (found.Value is { } value)
            return value with { Given = value.Given.Union(substitution.Given) };

        var isForEnvironment = substitution.Path is [var name] && name.Any(char.IsUpper) && !name.Any(char.IsLower);
        var unset =
            $"{substitution.Written} is not set{(isForEnvironment ? "; nothing comes from the environment" : "")}";
        if (!substitution.IsOptional)
            throw slot.Error(substitution, found.IsCircle ? $"{unset}: {Circle}" : unset + found.Hint());
        if (isForEnvironment)
            warn($"{substitution.Origin.Place}: {unset}");
        return null;
    }

    private Found LookUp(Slot asker, ImmutableArray<string> written)
    {
        ImmutableArray<string> path = [];
        foreach (var name in written)
            path = path.Add(spell(path, name));

        // A key's own earlier value is in its own slot, even where a later layer has copied the object around it.
        var slot = path.AsSpan().StartsWith(asker.Path.AsSpan()) ? asker : root;
        foreach (var name in path.Skip(slot.Path.Length))
        {
            var map = Follow(slot) as MergedObject;
            if (map is null)
                return new(null, IsCircle: slot.InHand.Count > 0);
            if (!map.Slots.TryGetValue(name, out var inner))
                return new(null, IsCircle: false) { Near = new(name, map) };
            slot = inner;
        }

        // A list or an object cannot hold itself.
        var isInHand = slot.InHand.TryPeek(out var layer);
        var holdsAsker = slot != asker && asker.Path.AsSpan().StartsWith(path.AsSpan());
        if (holdsAsker && (!isInHand || slot.Layers[layer] is ListNode))
            return new(null, IsCircle: true);
        return new(Follow(slot), IsCircle: isInHand);
    }

    /// <summary>
    /// The value of a slot that another one needs. If that closes a circle at a key with no earlier value, the
    /// circle is followed once more, since another of its keys may have one.
    /// </summary>
    private ValueNode? Follow(Slot slot)
    {
        var goesRound =
            slot.InHand.Count == 1
            && slot.InHand.Peek() == 0
            && chain.TakeWhile(link => link != slot).Any(link => link.InHand.Peek() > 0);
        return goesRound ? Evaluate(slot, 0) : ValueOf(slot);
    }

    private sealed record Missing(string Name, MergedObject From);

    private sealed record Found(ValueNode? Value, bool IsCircle)
    {
        public Missing? Near { get; init; }

        public string Hint() => Near is null ? "" : Suggestion.For(Near.Name, Near.From.Slots.Keys);
    }
}
