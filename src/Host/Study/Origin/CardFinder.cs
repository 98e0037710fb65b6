using BossActors.Host.Engine;
using Google.Protobuf;

namespace BossActors.Host.Study;

/// <summary>
/// Knows which card of the deck each read was. Cards come in order, but a fault can send some to a stacker unread, from
/// where they may be put back later. So it goes by their content too.
/// </summary>
internal sealed class CardFinder
{
    private readonly Medium deck;
    private readonly List<int> firstCardOfChunk = [0];
    private readonly List<int> passedOver = [];
    private readonly Dictionary<long, int> reads = [];
    private int next;

    /// <param name="end">The deck only grows, so this has all of it.</param>
    public CardFinder(Snapshot start, Snapshot end)
    {
        deck = end.Chunks.Get(end.Device(DeviceId.Reader).Reader?.Deck ?? ByteString.Empty);
        foreach (var chunk in deck.Chunks)
            firstCardOfChunk.Add(firstCardOfChunk[^1] + (chunk.Length / Card.Bytes));
        if (start.Device(DeviceId.Reader).Reader is not { } reader)
            return;

        // The last cards that were fed have not been read, and one may be being read.
        ByteString[] inside = [reader.WaitStation, reader.ReadStation, .. reader.PutBack, .. reader.Rejected];
        var beingRead = start.Machine.Agenda?.Entries.Select(entry => Wire.ToAnswer(entry.Answer, start.Chunks)) ?? [];
        var unread = inside.Count(card => !card.IsEmpty) + beingRead.Count(IsCard);
        next = Math.Max(0, firstCardOfChunk[reader.Piece] + (reader.Offset / Card.Bytes) - unread);
    }

    public void Follow(Motion motion)
    {
        if (motion.Kind == MotionKind.Read && Take(motion.Content) is { } index)
            reads[motion.Sequence] = index + 1;
    }

    /// <summary>Its place among all the cards that were put in the hopper, from 1.</summary>
    public int? NumberOf(long sequence) => reads.TryGetValue(sequence, out var number) ? number : null;

    public string TextOf(int number) => Card.ToText(CardAt(number - 1)).TrimEnd();

    private static bool IsCard(Answer answer) =>
        answer is Interrupt { Moved: true } && answer.Ticket.Device == DeviceId.Reader;

    private int? Take(ulong content)
    {
        var count = firstCardOfChunk[^1];
        if (next < count && Matches(next, content))
            return next++;
        if (passedOver.FindIndex(index => Matches(index, content)) is >= 0 and var putBack)
        {
            var index = passedOver[putBack];
            passedOver.RemoveAt(putBack);
            return index;
        }

        for (var index = next + 1; index < count; index++)
        {
            if (!Matches(index, content))
                continue;
            passedOver.AddRange(Enumerable.Range(next, index - next));
            next = index + 1;
            return index;
        }

        return null;
    }

    private bool Matches(int index, ulong content)
    {
        var card = CardAt(index);
        return (Card.IsText(card) && Digest.Add(0, CharacterSet.Encode(Card.ToText(card))) == content)
            || Digest.Add(0, Card.ToWords(card)) == content;
    }

    private ReadOnlySpan<byte> CardAt(int index)
    {
        var found = firstCardOfChunk.BinarySearch(index);
        var chunk = found >= 0 ? found : ~found - 1;
        return deck.Chunks[chunk].Bytes.Span.Slice((index - firstCardOfChunk[chunk]) * Card.Bytes, Card.Bytes);
    }
}
