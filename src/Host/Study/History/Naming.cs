using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>Puts acts and addresses into words, as the programs stood in core when it was made.</summary>
internal sealed class Naming
{
    /// <summary>A word of the executive is named after a label at most this far before it.</summary>
    private const int LongestTable = 32;

    private readonly Symbols symbols;
    private readonly Machine machine;
    private readonly List<Resident> programs;
    private readonly ILookup<Address?, string> equates;
    private readonly Dictionary<Address, string> labels = [];
    private readonly Dictionary<Address, string> lines = [];

    public Naming(Simulation simulation)
    {
        symbols = new(simulation);
        machine = simulation.Machine;
        equates = Symbols.EquatesIn(simulation);
        programs = [.. simulation.Boss.Residents.Select(program => program.Clone())];
    }

    public string Who(Act act) =>
        act.Agent switch
        {
            Agent.Program => ProgramName(act),
            Agent.Routine => RoutineName((Routine)act.Which),
            Agent.Channel => ChannelName(new(act.Which)),
            Agent.Interrupt => "interrupt",
            _ => "operator",
        };

    /// <summary><c>FILE:LINE</c> of the word at an address, or nothing.</summary>
    public string SourceOf(Address address)
    {
        if (!lines.TryGetValue(address, out var text))
        {
            lines[address] = text = symbols.SourceOf(address) is { Place: { Line: > 0 } place }
                ? $"{Path.GetFileName(place.File)}:{place.Line}"
                : "";
        }

        return text;
    }

    /// <summary>That line's statement, with single blanks, or nothing.</summary>
    public string TextOf(Address address)
    {
        if (symbols.SourceOf(address) is not { } line)
            return "";
        var statement = Statement.Parse(line);
        return $"{statement.Operation} {statement.Operands}".Trim();
    }

    /// <summary>The nearest label at or before an address, as <c>CARD+3</c>, or nothing.</summary>
    public string LabelOf(Address address)
    {
        if (!labels.TryGetValue(address, out var label))
            labels[address] = label = FindLabel(address);
        return label;
    }

    /// <summary>An instruction, with its program and its line.</summary>
    public string Describe(Act act) =>
        SourceOf(act.At) is { Length: > 0 } line
            ? $"{Who(act)}'s {TextOf(act.At)} ({line})"
            : $"{Who(act)}'s instruction at {Octal.Address(act.At)}";

    /// <summary>Says what loading put at an address, or is null if that is no word of a program.</summary>
    public string? AsLoaded(Address address)
    {
        var label = LabelOf(address) is { Length: > 0 } known ? known : Octal.Address(address);
        if (symbols.SourceOf(address) is { Place: { Line: 0 } file })
            return $"the literal {label} in {Path.GetFileName(file.File)}";

        // The words of one line, such as a message, are one origin.
        var start = address;
        while (symbols.SourceOf(address) is { } own && symbols.SourceOf(start - 1) == own)
            start--;
        var name = LabelOf(start) is { Length: > 0 } first ? first : Octal.Address(start);
        if (SourceOf(address) is { Length: > 0 } line)
            return $"{name} as it was loaded ({line}  {TextOf(address)})";
        return OwnerOf(address) is { } owner ? $"{owner}:{label}, which was cleared when {owner} was loaded" : null;
    }

    private string? OwnerOf(Address address) => programs.Find(program => program.Holds(address))?.Name;

    private static string RoutineName(Routine routine) =>
        routine switch
        {
            Routine.InputOutputInterrupt => "BOSS interrupt analyzer",
            Routine.Contingency or Routine.Accepted => "BOSS contingency control",
            Routine.ProcessorError => "BOSS processor error control",
            Routine.Load => "BOSS LOAD",
            Routine.LoadAndExecute => "BOSS LODX",
            >= Routine.TaskRun => "BOSS task control",
            _ when SupervisorNames.EntryPoints.FirstOrDefault(entry => entry.Routine == routine) is { } entry =>
                $"BOSS {entry.Name}",
            _ => "BOSS operational control",
        };

    private string ProgramName(Act act)
    {
        var account = machine.Ledger.Accounts.ElementAt(act.Which);
        var isProgram = account.Kind is AccountKind.Principal or AccountKind.Symbiont or AccountKind.Task;
        return isProgram ? account.Name : OwnerOf(act.At) ?? "BOSS";
    }

    private static string ChannelName(DeviceId device) => $"{device.Name} channel";

    private string FindLabel(Address address)
    {
        // A literal has no line, and is known by its text.
        if (symbols.SourceOf(address) is { Place.Line: 0 } literal)
            return literal.Text.Trim();
        if (symbols.At(address).Count == 0 && equates[address].FirstOrDefault() is { } equate)
            return equate;
        var owner = programs.Find(program => program.Holds(address));
        var first = owner?.First ?? address - LongestTable + 1;
        for (var at = address; at >= first; at--)
        {
            if (symbols.At(at) is [var name, ..])
                return at == address ? name : $"{name}+{address - at}";
        }

        return "";
    }
}
