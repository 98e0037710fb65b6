namespace BossActors.Synchronizers;

/// <summary>
/// The printer. It advances the paper, then prints. A line that fails is not printed, and the paper stays put [R].
/// </summary>
internal sealed class LinePrinter(DeviceSettings settings, DeviceState saved)
    : Device(DeviceId.Printer, settings, saved)
{
    private readonly PrinterSettings printer = settings.Printer;

    public override Outlook? OutlookAt(Micros now) => SteadyFrom(now);

    protected override Operated Operate(Operate order)
    {
        var time = order.Ticket.Time;
        var function = order.Function;
        var trouble = StoppedBy(FaultKind.PrinterFault, Indicators.Fault, time);
        if (trouble == Indicators.None && Strikes(FaultKind.PrinterError, time) is not null)
            trouble = Indicators.DataError;
        if (trouble != Indicators.None)
            return order.Done(time + printer.Cycle, trouble);

        // A text file cannot show one line printed over another, so a line without an advance gets its own.
        var page = State.Printer ??= new();
        var newPage = function.Advance == FunctionSpecification.NewPage;
        var printed = function.Acts ? 1 : 0;
        var skipped = newPage
            ? (printer.PageLines - page.LineOnPage) % printer.PageLines
            : Math.Max(0, function.Advance - printed);
        page.LineOnPage = (page.LineOnPage + skipped + printed) % printer.PageLines;

        var feed = newPage ? 1 : skipped;
        var text = order.Spares.ForPaper(feed + (function.Acts ? order.Data.Length + 1 : 0));
        text.Span.Fill((byte)'\n');
        if (newPage)
            text.Span[0] = (byte)'\f';
        if (function.Acts)
            order.Data.CopyTo(text[feed..]);
        return order.Done(
            time + Jittered(printer.Cycle + (skipped * printer.SkipTime)),
            moved: function.Acts,
            output: new(Paper.Printer, text)
        );
    }
}
