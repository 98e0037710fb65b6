namespace BossActors.Tests;

public sealed class SparesTests
{
    private static readonly Word Print = FunctionSpecification.ForPrinter(advance: 1, address: 64);

    [Fact]
    public void A_channels_next_function_has_the_same_messages_with_nothing_left_of_the_last()
    {
        var spares = new Spares();
        var synchronizer = new PrinterSynchronizer();
        var first = synchronizer.Order(Start(spares, turn: 0, "A LONG LINE"));
        var output = new Output(Paper.Printer, new byte[1]);
        var failed = synchronizer.Report(first.Done(5, Indicators.Fault, moved: true, output: output));

        var second = synchronizer.Order(Start(spares, turn: 1, "NEXT"));
        var done = synchronizer.Report(second.Done(9));

        Assert.Same(first, second);
        Assert.Same(failed, done);
        Assert.Equal("NEXT"u8, second.Data.Span);
        Assert.Equal(new Interrupt(TicketOf(turn: 1), 9, Indicators.None, []), done);
    }

    /// <summary>A node compares what it offered with what its device answered, and both come from one order.</summary>
    [Fact]
    public void Without_spares_a_second_answer_leaves_the_first_as_it_was()
    {
        var synchronizer = new PrinterSynchronizer();
        var order = synchronizer.Order(Start(Spares.None, turn: 0, "FIRST"));
        var real = order.Done(5);

        order.Done(9);
        synchronizer.Order(Start(Spares.None, turn: 1, "OTHER"));

        Assert.Equal(5, real.Time);
        Assert.Equal("FIRST"u8, order.Data.Span);
    }

    private static Ticket TicketOf(long turn) => new(Channel: 7, turn, Time: 0, DeviceId.Printer, turn);

    private static StartFunction Start(Spares spares, long turn, string line) =>
        StartFunction.From(spares, TicketOf(turn), Print, [.. CharacterSet.Encode(line)]);
}
