using System.Runtime.InteropServices;

namespace BossActors.Synchronizers;

/// <summary>
/// The tape read or the tape write synchronizer. Either can rewind a tape, and test for the load point.
/// </summary>
internal sealed class TapeSynchronizer(bool writes) : Synchronizer
{
    public override Operate Order(StartFunction start)
    {
        var function = new FunctionSpecification(start.Function);
        var valid =
            function.Rewinds
            || function.Tape == TapeFunction.LoadPointTest
            || (writes ? function.Writes : function.Reads);
        return new(
            start.Ticket,
            function,
            WordBytes.From(start.Words.AsSpan()),
            valid && start.Words.Length <= FunctionSpecification.LongestBlock
        );
    }

    public override Interrupt Report(Operated done) =>
        done.ToInterrupt(ImmutableCollectionsMarshal.AsImmutableArray(WordBytes.ToWords(done.Data.Span)));
}
