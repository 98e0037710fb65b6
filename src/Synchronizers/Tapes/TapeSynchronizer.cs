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
        var order = Operate.For(start, valid: valid && fits);
        order.Block = start.Words;
        return order;
    }

    public override Interrupt Report(Operated done)
    {
        var interrupt = done.ToInterrupt([]);
        interrupt.TapeBlock = done.Data;
        return interrupt;
    }
}
