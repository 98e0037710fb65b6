namespace BossActors.Supervisor;

/// <summary>Lays out core for the printer (manual V.D.5.h).</summary>
/// <param name="Format">I, A, D, O, or B for both octal and instruction.</param>
internal readonly record struct MemoryPrint(char Format, Address First, Address Last)
{
    public const string Formats = "IADOB";

    /// <summary>Marks the step that ends a print. Checkpoints hold it, so it never changes.</summary>
    private const string Mark = "MemoryPrint";

    private static readonly string Periods = new('.', 64);

    public int WordsPerLine => Format == 'B' ? 4 : 8;

    /// <summary>
    /// Whether a print has the processor. Type-ins wait for it, so that they find the program as it was.
    /// </summary>
    public static bool IsUnderWay(Boss boss) =>
        boss.Cpu.Counter == ExecutiveMap.Work
        && boss.State.Steps.Any(step => step is { Kind: StepKind.Resume, Text: Mark });

    public void Begin(Boss boss)
    {
        boss.Runner.Interpose(Steps.Hold(printerOnly: true), Steps.PrintCore(this, First));
        boss.State.Steps.First(step => step.Kind == StepKind.Resume).Text = Mark;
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
    public static Step[] Print(Boss boss, Step step)
    {
        var print = new MemoryPrint(step.Text[0], step.A, step.B);
        if (step.C > print.First && boss.Printer.SupervisorFailed)
            return [Steps.Type("PRINT ABANDONED")];
        if (step.C > print.Last)
            return [];

        var (line, next) = print.LineAt(boss.Core, step.C);
        boss.Core.Write(ExecutiveMap.PrintBuffer, CharacterSet.Encode(line, FunctionSpecification.PrintLine));
        boss.Printer.IssueForSupervisor(FunctionSpecification.ForPrinter(1, ExecutiveMap.PrintBuffer));
        return [Steps.Of(StepKind.AwaitPrinter), Steps.PrintCore(print, next)];
    }

    private Word[] Words(Core core, Address at) => core.Read(at, Math.Min(WordsPerLine, Last - at + 1));
}
