namespace BossActors.Supervisor;

/// <summary>Lays out core for the printer (manual V.D.5.h).</summary>
/// <param name="Format">I, A, D, O, or B for both octal and instruction.</param>
internal readonly record struct MemoryPrint(char Format, Address First, Address Last)
{
    public const string Formats = "IADOB";

    private static readonly string Periods = new('.', 64);

    public int WordsPerLine => Format == 'B' ? 4 : 8;

    /// <summary>
    /// Whether a print has the processor. Type-ins wait for it, so that they find the program as it was.
    /// </summary>
    public static bool IsUnderWay(Boss boss) =>
        boss.Cpu.Counter == ExecutiveMap.Work
        && boss.State.Steps.Any(step => step.ToStep() is Step.Resume { EndsPrint: true });

    public void Begin(Boss boss)
    {
        var resume = boss.Runner.ResumeHere() with { EndsPrint = true };
        boss.Runner.Push(new Step.Hold(PrinterOnly: true), new Step.PrintCore(this, First), resume);
    }

    /// <summary>
    /// The line that starts at an address, and where the next starts. Lines that only repeat the word before them
    /// become one of periods.
    /// </summary>
    public (string Line, Address Next) LineAt(Core core, Address at)
    {
        var next = at;
        while (next > First && next <= Last && Array.TrueForAll(Words(core, next), word => word == core[at - 1]))
            next += WordsPerLine;
        if (next > at)
            return (Periods, next);

        var format = Format;
        var shown = Words(core, at)
            .Select(word =>
                format == 'B'
                    ? $"{WordFormats.Show('O', word)} {WordFormats.Show('I', word)}"
                    : WordFormats.Show(format, word)
            );
        return ($"{Octal.Address(at)} {string.Join(' ', shown)}", at + WordsPerLine);
    }

    /// <summary>Prints one line, and leaves the step that prints the next.</summary>
    public Step[] PrintLine(Boss boss, Address at)
    {
        if (at > First && boss.Printer.SupervisorFailed)
            return [new Step.TypeOut("PRINT ABANDONED")];
        if (at > Last)
            return [];

        var (line, next) = LineAt(boss.Core, at);
        boss.Core.Write(ExecutiveMap.PrintBuffer, CharacterSet.Encode(line, FunctionSpecification.PrintLine));
        boss.Printer.IssueForSupervisor(FunctionSpecification.ForPrinter(1, ExecutiveMap.PrintBuffer));
        return [new Step.AwaitPrinter(), new Step.PrintCore(this, next)];
    }

    private Word[] Words(Core core, Address at) => core.Read(at, Math.Min(WordsPerLine, Last - at + 1));
}
