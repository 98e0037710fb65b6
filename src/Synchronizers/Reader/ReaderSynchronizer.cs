using System.Runtime.InteropServices;

namespace BossActors.Synchronizers;

/// <summary>
/// The card reader's synchronizer, which translates punches into characters if the function asks it to.
/// </summary>
internal sealed class ReaderSynchronizer : Synchronizer
{
    public override Operate Order(StartFunction start) => Operate.For(start);

    public override Interrupt Report(Operated done)
    {
        if (done.Data.IsEmpty)
            return done.ToInterrupt([]);
        var card = done.Data.Span;
        var words = done.Spares.Words(done.Function.CardWords);
        if (done.Function.Translates)
            CharacterSet.Encode(Card.ToText(card, stackalloc char[Card.Columns]), words);
        else
            Card.ToWords(card, words);
        return done.ToInterrupt(ImmutableCollectionsMarshal.AsImmutableArray(words));
    }
}
