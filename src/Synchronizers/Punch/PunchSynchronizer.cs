namespace BossActors.Synchronizers;

/// <summary>
/// The card punch's synchronizer. It cannot take a card from an address that is not a multiple of 64 (manual IV.A.2.a).
/// </summary>
internal sealed class PunchSynchronizer : Synchronizer
{
    public override Operate Order(StartFunction start)
    {
        var function = new FunctionSpecification(start.Function);
        var words = start.Words.AsSpan();
        var card = start.Spares.ForDevice(Card.Bytes);
        card.Span.Clear();
        if (function.Translates)
            Card.Punch(card.Span, CharacterSet.Decode(words, stackalloc char[Card.Columns]));
        else
            Card.Punch(card.Span, words);
        return Operate.For(start, card, function.Address % FunctionSpecification.CardAlignment == 0);
    }
}
