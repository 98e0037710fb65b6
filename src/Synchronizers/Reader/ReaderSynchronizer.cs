using System.Runtime.InteropServices;

namespace BossActors.Synchronizers;

/// <summary>
/// The card reader's synchronizer, which translates punches into characters if the function asks it to.
/// </summary>
internal sealed class ReaderSynchronizer : Synchronizer
{
    public override Operate Order(StartFunction start) => new(start.Ticket, new(start.Function));

    public override Interrupt Report(Operated done)
    {
        if (done.Data.IsEmpty)
            return done.ToInterrupt([]);
        var card = done.Data.Span;
        Span<char> room = stackalloc char[Card.Columns];
        var words = done.Function.Translates ? CharacterSet.Encode(Card.ToText(card, room)) : Card.ToWords(card);
        return done.ToInterrupt(ImmutableCollectionsMarshal.AsImmutableArray(words));
    }
}
