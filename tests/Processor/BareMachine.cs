namespace BossActors.Tests;

/// <summary>A processor with no supervisor and no devices, and a program in its core.</summary>
internal sealed class BareMachine
{
    public const int Origin = 64;

    private readonly AssembledProgram program;

    /// <param name="source">
    /// Lines of source, which may be separated by " | ". A line with a label starts with '@'.
    /// </param>
    public BareMachine(string source, int coreSize = 8192)
    {
        ImmutableArray<ChannelWiring> wiring =
        [
            new(3, ChannelKind.TapeWrite, 6000),
            new(7, ChannelKind.Printer, 1000),
            new(13, ChannelKind.Typewriter, 1000),
        ];
        Machine = new(new(coreSize, wiring, [], 0), new(), new(), Sent.Add);
        program = Assemble(source);
        foreach (var word in program.Segments[0].Words)
            Machine.Core[word.Address] = word.Value;
        Cpu.Counter = Origin;
        Machine.Console.Press(PanelKey.Run);
    }

    public Machine Machine { get; }

    public Cpu Cpu => Machine.Cpu;

    public List<Request> Sent { get; } = [];

    public Word this[string label] => Machine.Core[At(label)];

    public static AssembledProgram Assemble(
        string source,
        bool relocatable = false,
        int origin = Origin,
        params string[] undefined
    )
    {
        var lines = source
            .Split(" | ")
            .Append("END")
            .Select((text, i) => new SourceLine(new("test.utm", i + 1), text.StartsWith('@') ? text[1..] : " " + text));
        return Assembler.Assemble(
            new("test.utm"),
            lines,
            new("TEST", origin, 32, SupervisorNames.For(new(Dispatchers.All, 5, 6, 7)), undefined, relocatable)
        );
    }

    public int At(string label) => program.Labels[label];

    /// <summary>Carries out instructions, and returns the cycles that the last one took.</summary>
    public long Step(int count = 1)
    {
        var before = Cpu.Now;
        for (var i = 0; i < count; i++)
        {
            before = Cpu.Now;
            Machine.Advance(before + 1);
        }

        return (Cpu.Now - before) / 4;
    }

    /// <summary>Answers the earliest request that has not been answered.</summary>
    public void Answer(long time, Indicators indicators = Indicators.None)
    {
        Machine.Agenda.Accept(new Interrupt(Sent[0].Ticket, time, indicators, []));
        Sent.RemoveAt(0);
    }
}
