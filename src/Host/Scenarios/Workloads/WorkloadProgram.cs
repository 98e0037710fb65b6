using System.Text;

namespace BossActors.Host.Scenarios;

/// <summary>Turns a workload into the source of a symbiont, which lies at the top of core and is never moved.</summary>
internal sealed class WorkloadProgram
{
    public const string FileName = "tasks.utm";

    /// <summary>Each step takes at most eight words, and a cover register reaches 1,024.</summary>
    private const int MostSteps = 125;

    private static readonly string[] OwnLabels =
    [
        .. "BASE REST ENTRY READY PRIME PRIME1 FUNCTION UNITBITS TABLE SAVE BUFFER PRINTONE PUNCHONE GATHER".Split(' '),
        .. TaskCalls.EntryPoints.Select(entry => entry.Name),
        .. Enum.GetValues<TaskDevice>().Select(NameOf),
    ];

    private readonly Workload workload;
    private readonly TaskTapes tapes;
    private readonly SourceWriter source;
    private readonly List<TaskSource> tasks;
    private readonly List<int> blocks;

    private WorkloadProgram(Workload workload, TaskTapes tapes, Installation installation)
    {
        this.workload = workload;
        this.tapes = tapes;
        var written = workload
            .Tasks.SelectMany(task => task.Steps)
            .OfType<TaskStep.Write>()
            .Select(write => write.Words);
        blocks = [.. written.Union(tapes.Reads.Keys).Order()];
        source = new([.. OwnLabels, .. SupervisorNames.For(installation).Keys, .. blocks.SelectMany(LabelsFor)]);
        tasks = [.. workload.Tasks.Select(task => new TaskSource(source, workload, task, tapes))];

        static string[] LabelsFor(int words) => [BlockLabel(words), $"PUT{words}"];
    }

    public static string BlockLabel(int words) => $"BLOCK{words}";

    public static string NameOf(TaskDevice device) => $"ON{device.ToString().ToUpperInvariant()}";

    /// <summary>An error that is about all the tasks together.</summary>
    public static InputException Error(Scenario scenario, string cause) =>
        new(scenario.Settings["tasks"].Object.Fields.Values.First().Origin.Place, $"tasks: {cause}");

    /// <param name="others">The scenario's own programs, whose file entries it leaves alone.</param>
    public static ProgramFile Assemble(Workload workload, Scenario scenario, IEnumerable<ProgramFile> others)
    {
        if (workload.Tasks.FirstOrDefault(task => task.Steps.Length > MostSteps) is { } wordy)
            throw scenario.Settings["tasks"].Object.Fields[wordy.Name].Error($"a task has at most {MostSteps} steps");
        var tapes = TaskTapes.For(workload, scenario, others);
        var floor = ExecutiveMap.TopFor(scenario.Installation.Dispatchers);
        var bottom = Aligned(floor + FunctionSpecification.CardAlignment - 1);
        var room = scenario.Machine.CoreSize - bottom;

        // Its size is known only once it has been assembled somewhere.
        var size = SizeAt(bottom);
        return size <= room
            ? At(Aligned(scenario.Machine.CoreSize - size.GetValueOrDefault()))
            : throw Error(
                scenario,
                $"they do not fit in core, which has {room:N0} words above the executive{(size is null ? "" : $": they take {size:N0}")}"
            );

        ProgramFile At(Address origin)
        {
            var text = new WorkloadProgram(workload, tapes, scenario.Installation).Write(origin);
            return ProgramFile.Assemble(FileName, Encoding.UTF8.GetBytes(text), scenario.Installation);
        }

        int? SizeAt(Address origin)
        {
            try
            {
                return At(origin).Preamble.Size;
            }
            catch (InputException error) when (error.Message.Contains(Layout.OutsideCore, StringComparison.Ordinal))
            {
                return null;
            }
        }
    }

    /// <summary>The source of the program, from its listing, which is what a recording keeps.</summary>
    public static string SourceOf(ProgramFile program) =>
        string.Concat(
            program.Code.Listing.Where(line => line.Source.Place.Line > 0).Select(line => $"{line.Source.Text}\n")
        );

    private static Address Aligned(Address address) => address - (address % FunctionSpecification.CardAlignment);

    private static string OctalOf(int number) => $"0{Convert.ToString(number, 8)}";

    private string Write(Address origin)
    {
        source.Line("$ SYM A");
        foreach (var entry in tapes.Entries)
            source.Line($"TASKS  {entry:00} SCRACH");
        source.Line(
            ". TASKS holds the tasks of a scenario. It is written afresh for each run, so change the scenario instead."
        );
        source.Line(". Its calls are an extension [X]: BOSS III had none of them.");
        source.Line();
        Names();
        source.Add("ORIG", OctalOf(origin));
        StartUp();
        tasks.ForEach(task => task.Write());
        Table();
        Buffers();
        source.Add("END", "ENTRY");
        return source.ToString();
    }

    private void Names()
    {
        foreach (var entry in TaskCalls.EntryPoints)
            source.Add("EQU", OctalOf(entry.Address), label: entry.Name);
        foreach (var device in Enum.GetValues<TaskDevice>())
            source.Add("EQU", $"{(int)device}", label: NameOf(device));
        source.Add("EQU", "01300000", "advance one line, print, interrupt", "PRINTONE");
        source.Add("EQU", "0700000", "punch, translate, interrupt", "PUNCHONE");
        source.Add("EQU", "0700000", "gather write, interrupt", "GATHER");
    }

    private void StartUp()
    {
        source.Heading("Starting");
        source.Add("USE", "3", label: "BASE");
        source.Add("LX", "1,READY", label: "REST");
        source.Add("SLJ", "TRUN", "starts the arrivals the first time, and releases");
        source.Add("+", "SAVE");
        source.Add("SLJ", "IOLX", label: "ENTRY");
        source.Add("+", "BASE");
        source.Add("TC", "READY+1", "a type-in changes nothing");
        source.Add("J", "REST");
        foreach (var (words, entry) in tapes.Reads)
        {
            source.Add("LA", $"8,TAPES+{entry}", $"the block that 'read {words}' reads");
            source.Add("AND", "8,UNITBITS");
            source.Add("OR", $"8,PUT{words}");
            source.Add("SLJ", "PRIME");
        }

        source.Add("J", "REST");
        source.Add("+", "TABLE", label: "READY");
        source.Add("+", "KEYREL");
        source.Add("RES", $"{SaveArea.Words}", "the registers of whoever the tasks interrupt", "SAVE");
        if (!tapes.Reads.IsEmpty)
            Prime();
    }

    private void Prime()
    {
        source.Line();
        source.Add("+", "0", "writes the block in AR8, and waits for it", "PRIME");
        source.Add("SA", "8,FUNCTION");
        source.Add("SLJ", $"*WTSRQ+{workload.Channel}");
        source.Add("NOP", "");
        source.Add("LA", "8,FUNCTION", label: "PRIME1");
        source.Add("SLJ", $"*WTSVF+{workload.Channel}");
        source.Add("J", "PRIME1");
        source.Add("NOP", "");
        source.Add("J", "*PRIME");
        source.Add("+", "0", label: "FUNCTION");
        source.Add("+", "074000000", label: "UNITBITS");
        foreach (var words in tapes.Reads.Keys)
            source.Add("+", $"GATHER+{BlockLabel(words)}", label: $"PUT{words}");
    }

    private void Table()
    {
        source.Heading("What TRUN is told");
        source.Add("RES", $"{WideTime.Words}", "the next arrival, for the clock", "TABLE");
        foreach (var task in tasks)
        {
            source.Add("+", task.Start);
            source.Add("+", task.SaveArea);
        }
    }

    private void Buffers()
    {
        if (blocks.Count > 0 || tasks.Exists(task => (task.Line ?? task.Card) is not null))
            source.Heading("Lines, cards and blocks");
        foreach (var task in tasks.Where(task => task.Line is not null))
            Text(task.Text, FunctionSpecification.PrintLine, task.Line);
        foreach (var task in tasks.Where(task => task.Card is not null))
        {
            source.Add("ALIGN", OctalOf(FunctionSpecification.CardAlignment));
            Text(task.Text, FunctionSpecification.TranslatedCard, task.Card);
        }

        blocks.ForEach(Block);
        if (blocks.Count > 0)
            source.Add("RES", $"{blocks[^1]}", "shared, since what is in it does not matter", "BUFFER");
    }

    private void Text(string text, int words, string? label)
    {
        source.Add("+", $"'{text}'", label: label ?? "");
        source.Add("RES", $"{words - ((text.Length + CharacterSet.PerWord - 1) / CharacterSet.PerWord)}");
    }

    private void Block(int words)
    {
        for (var at = 0; at < words; at += ScatWord.MaxCount)
            source.Add(
                "SCAT",
                $"{Math.Min(ScatWord.MaxCount, words - at)},BUFFER+{at}",
                label: at == 0 ? BlockLabel(words) : ""
            );
        source.Add("-", "0");
    }
}
