namespace BossActors.Synchronizers;

/// <summary>
/// The card reader's synchronizer, which translates punches into characters if the function asks it to.
/// </summary>
internal sealed class ReaderSynchronizer : Synchronizer
{
    public override Operate Order(StartFunction start) => new(start.Ticket, new(start.Function));

    public override Interrupt Report(Operated done) =>
        done.ToInterrupt(
            done.Data.IsEmpty
                ? []
                :
                [
                    .. done.Function.Translates
                        ? CharacterSet.Encode(Card.ToText(done.Data.Span))
                        : Card.ToWords(done.Data.Span),
                ]
        );
}
