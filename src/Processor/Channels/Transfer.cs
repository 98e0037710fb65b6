using System.Runtime.InteropServices;

namespace BossActors.Processor;

/// <summary>Moves the words of one function between core and a channel.</summary>
internal ref struct Transfer(Core core, ChannelState channel)
{
    /// <summary>Whether the function reached outside the installed core.</summary>
    public bool OutsideCore { get; private set; }

    public ImmutableArray<Word> Out(ChannelWiring wire, FunctionSpecification function, Spares spares)
    {
        if (wire.Kind == ChannelKind.TapeWrite && function.Tape == TapeFunction.GatherWrite)
            return Gather(function.Address);
        if (AreaOf(wire, function) is not { } area)
            return [];
        var words = spares.Words(area.Count);
        Take(area, words, wordsBefore: 0);
        return ImmutableCollectionsMarshal.AsImmutableArray(words);
    }

    /// <summary>
    /// Stores what was read, and returns how many words that was. A backward read fills core downwards, last word first
    /// [R].
    /// </summary>
    public int In(ChannelKind kind, FunctionSpecification function, ReadOnlySpan<Word> words)
    {
        var backward = kind == ChannelKind.TapeRead && function.Backward;
        if (words.IsEmpty)
            return 0;
        if (kind != ChannelKind.TapeRead || function.Tape is TapeFunction.BlockRead or TapeFunction.BlockReadBackward)
        {
            Put(function.Address, words, backward, wordsBefore: 0);
            return words.Length;
        }

        var left = words;
        for (
            var at = function.Address;
            !left.IsEmpty && ControlWordAt(at) is { Word.IsMinus: false } scat && !OutsideCore;
            at++
        )
        {
            var count = Math.Min(scat.Count, left.Length);
            var wordsBefore = backward ? left.Length - count : words.Length - left.Length;
            Put(scat.Address, words.Slice(wordsBefore, count), backward, wordsBefore);
            left = backward ? left[..^count] : left[count..];
        }

        return words.Length - left.Length;
    }

    /// <summary>Null if the function writes nothing.</summary>
    private ScatWord? AreaOf(ChannelWiring wire, FunctionSpecification function) =>
        wire.Kind switch
        {
            ChannelKind.TapeWrite when function.Tape == TapeFunction.BlockWrite => ControlWordAt(function.Address),
            ChannelKind.Punch when function.Acts => new(function.CardWords, function.Address),
            ChannelKind.Printer when function.Acts => new(FunctionSpecification.PrintLine, function.Address),
            ChannelKind.Added when wire.WordsOut > 0 => new(wire.WordsOut, function.Address),
            _ => null,
        };

    // One word too many is enough for the synchronizer to refuse the block.
    private ImmutableArray<Word> Gather(Address list)
    {
        List<Word> words = [];
        for (
            var at = list;
            words.Count <= FunctionSpecification.LongestBlock
                && ControlWordAt(at) is { Word.IsMinus: false } scat
                && !OutsideCore;
            at++
        )
        {
            var before = words.Count;
            CollectionsMarshal.SetCount(words, before + scat.Count);
            Take(scat, CollectionsMarshal.AsSpan(words)[before..], before);
        }

        return [.. words];
    }

    private ScatWord ControlWordAt(Address address)
    {
        OutsideCore |= !core.Holds(address, 1);
        var word = core[address];
        if (!word.IsMinus)
            channel.TapeControlWord = word.Bits;
        return new(word);
    }

    private void Take(ScatWord area, Span<Word> words, int wordsBefore)
    {
        core.Tracer?.Copied(Spot.InCore(area.Address), Spot.InBlock(wordsBefore), area.Count);
        OutsideCore |= !core.Holds(area.Address, area.Count);
        channel.MemoryCounter = (area.Address + area.Count) & Word.AddressMask;
        core.Read(area.Address, words);
    }

    private void Put(Address address, ReadOnlySpan<Word> words, bool backward, int wordsBefore)
    {
        var first = backward ? address - words.Length + 1 : address;
        OutsideCore |= !core.Holds(first, words.Length);
        core.Write(first, words);
        core.Tracer?.Copied(Spot.InBlock(wordsBefore), Spot.InCore(first), words.Length);
        channel.MemoryCounter = (backward ? first - 1 : first + words.Length) & Word.AddressMask;
    }
}
