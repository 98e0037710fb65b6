using System.Runtime.InteropServices;

namespace BossActors.Processor;

/// <summary>Moves the words of one function between core and a channel.</summary>
/// <param name="spare">An array that nobody needs any more, to be used for the words if it has their length.</param>
internal ref struct Transfer(Core core, ChannelState channel, Word[]? spare = null)
{
    /// <summary>Whether the function reached outside the installed core.</summary>
    public bool OutsideCore { get; private set; }

    public ImmutableArray<Word> Out(ChannelWiring wire, FunctionSpecification function) =>
        ImmutableCollectionsMarshal.AsImmutableArray(
            wire.Kind switch
            {
                ChannelKind.TapeWrite when function.Tape == TapeFunction.BlockWrite => Take(
                    ControlWordAt(function.Address)
                ),
                ChannelKind.TapeWrite when function.Tape == TapeFunction.GatherWrite => Gather(function.Address),
                ChannelKind.Punch when function.Acts => Take(new(function.CardWords, function.Address)),
                ChannelKind.Printer when function.Acts => Take(new(FunctionSpecification.PrintLine, function.Address)),
                ChannelKind.Added when wire.WordsOut > 0 => Take(new(wire.WordsOut, function.Address)),
                _ => [],
            }
        );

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

    // One word too many is enough for the synchronizer to refuse the block.
    private Word[] Gather(Address list)
    {
        List<Word> words = [];
        for (
            var at = list;
            words.Count <= FunctionSpecification.LongestBlock
                && ControlWordAt(at) is { Word.IsMinus: false } scat
                && !OutsideCore;
            at++
        )
            words.AddRange(Take(scat, wordsBefore: words.Count));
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

    private Word[] Take(ScatWord area, int wordsBefore = 0)
    {
        core.Tracer?.Copied(Spot.InCore(area.Address), Spot.InBlock(wordsBefore), area.Count);
        OutsideCore |= !core.Holds(area.Address, area.Count);
        channel.MemoryCounter = (area.Address + area.Count) & Word.AddressMask;
        var words = spare?.Length == area.Count ? spare : new Word[area.Count];
        core.Read(area.Address, words);
        return words;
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
