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
        Span<char> room = stackalloc char[Card.Columns];
        var card = function.Translates ? Card.FromText(CharacterSet.Decode(words, room)) : Card.FromWords(words);
        return new(start.Ticket, function, card, function.Address % FunctionSpecification.CardAlignment == 0);
    }
}
