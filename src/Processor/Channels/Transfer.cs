using System.Buffers;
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
            return Gather(function.Address, spares);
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
    public int In(ChannelKind kind, FunctionSpecification function, in WordsRead read)
    {
        var backward = kind == ChannelKind.TapeRead && function.Backward;
        var total = read.Count;
        if (total == 0)
            return 0;
        if (kind != ChannelKind.TapeRead || function.Tape is TapeFunction.BlockRead or TapeFunction.BlockReadBackward)
        {
            Put(function.Address, read, wordsBefore: 0, total, backward);
            return total;
        }

        var left = total;
        for (
            var at = function.Address;
            left > 0 && ControlWordAt(at) is { Word.IsMinus: false } scat && !OutsideCore;
            at++
        )
        {
            var count = Math.Min(scat.Count, left);
            Put(scat.Address, read, wordsBefore: backward ? left - count : total - left, count, backward);
            left -= count;
        }

        return total - left;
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
    private ImmutableArray<Word> Gather(Address list, Spares spares)
    {
        var words = spares.EmptyList();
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

        var block = spares.Words(words.Count);
        words.CopyTo(block);
        return ImmutableCollectionsMarshal.AsImmutableArray(block);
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

    private void Put(Address address, in WordsRead read, int wordsBefore, int count, bool backward)
    {
        var first = backward ? address - count + 1 : address;
        OutsideCore |= !core.Holds(first, count);
        if (core.MayWriteUnseen(first, count))
        {
            read.Copy(wordsBefore, core.Words.AsSpan(first, count));
        }
        else
        {
            var words = ArrayPool<Word>.Shared.Rent(count);
            read.Copy(wordsBefore, words.AsSpan(0, count));
            core.Write(first, words.AsSpan(0, count));
            ArrayPool<Word>.Shared.Return(words);
        }

        core.Tracer?.Copied(Spot.InBlock(wordsBefore), Spot.InCore(first), count);
        channel.MemoryCounter = (backward ? first - 1 : first + count) & Word.AddressMask;
    }
}
