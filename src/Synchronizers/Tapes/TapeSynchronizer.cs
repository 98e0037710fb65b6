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
        var fits = start.Words.Length <= FunctionSpecification.LongestBlock;
        return new(start.Ticket, function, Valid: valid && fits) { Block = start.Words };
    }

    public override Interrupt Report(Operated done) =>
        new(done.Ticket, done.Time, done.Indicators, [], done.Moved) { TapeBlock = done.Data };
}
