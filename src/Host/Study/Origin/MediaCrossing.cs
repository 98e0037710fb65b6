namespace BossActors.Host.Study;

/// <summary>Takes strands out of core and onto cards and reels, and from a reel back to the write that made the block.</summary>
internal sealed class MediaCrossing(Survey survey, Origins origins)
{
    /// <summary>A total can come from every card of a deck. Beyond so many, their paths are not kept.</summary>
    private const int MostPaths = 2000;

    private readonly Dictionary<long, Waiting> waiting = [];

    /// <summary>When the functions were sent that strands are waiting for.</summary>
    public IEnumerable<Micros> Awaited => waiting.Values.Select(function => function.Time);

    /// <summary>Keeps a strand in a function's block until the walk comes to where that was sent.</summary>
    public void Await(SentFunction function, Spot word, Strand strand, int? block = null)
    {
        if (!waiting.TryGetValue(function.Sequence, out var those))
            waiting[function.Sequence] = those = new(function.Time, block, []);
        those.Strands.Add((word, strand));
    }

    public Waiting? Sent(Ticket ticket) => waiting.Remove(ticket.Sequence, out var those) ? those : null;

    public IEnumerable<Strand> TakeAll()
    {
        var left = waiting.Values.SelectMany(function => function.Strands).Select(one => one.Strand).ToList();
        waiting.Clear();
        return left;
    }

    /// <param name="word">In the block that the function read.</param>
    public void Received(Ticket ticket, FunctionSpecification function, Spot word, Strand strand)
    {
        if (waiting.Count + origins.Count > MostPaths)
            strand = strand with { IsSilent = true, Path = null };
        if (ticket.Device == DeviceId.Reader && survey.Cards.NumberOf(ticket.Sequence) is { } card)
        {
            var columns = CardColumns.Of(word.Number, strand.Mask, function.Translates);
            origins.Add(OriginKind.Card, "", strand.InBlock(card), card, columns);
        }
        else if (ticket.Device.IsTape && survey.Reels.OriginOf(ticket.Sequence) is { } block)
        {
            strand = strand.InBlock(block.Number);
            if (block.Written is { } write)
                Await(write, word, strand, block.Number);
            else
                origins.Add(OriginKind.Block, block.Reel, strand, block.Number, word.Number + 1);
        }
        else
        {
            origins.Add(OriginKind.Other, $"what {ticket.Device.Name} read at {Duration.Clock(ticket.Time)}", strand);
        }
    }

    internal sealed record Waiting(Micros Time, int? Block, List<(Spot Word, Strand Strand)> Strands);
}

/// <summary>Where the columns of a card or a line are in its words.</summary>
internal static class CardColumns
{
    private const int WordBits = 24;

    /// <param name="column">From 1.</param>
    public static Bits BitsOf(int column, bool isTranslated)
    {
        var perWord = PerWord(isTranslated);
        var width = WordBits / perWord;
        var left = WordBits - ((column - 1) % perWord * width);
        return new(Spot.InBlock((column - 1) / perWord), Word.Mask(left, left - width + 1));
    }

    public static IEnumerable<int> Of(int word, int mask, bool isTranslated) =>
        Enumerable
            .Range((word * PerWord(isTranslated)) + 1, PerWord(isTranslated))
            .Where(column => (BitsOf(column, isTranslated).Mask & mask) != 0);

    private static int PerWord(bool isTranslated) => isTranslated ? CharacterSet.PerWord : 2;
}
