using System.Runtime.CompilerServices;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

internal enum LineKind
{
    Instruction,
    Data,

    /// <summary>A <c>RES</c>, whose words the loader does not fill.</summary>
    Reserved,
}

/// <summary>A line of source, or a literal, that takes up words of core.</summary>
/// <param name="Address">As it was assembled.</param>
internal sealed record MappedLine(
    Statement Statement,
    LineKind Kind,
    Address Address,
    int Size,
    ImmutableArray<Word> Words
)
{
    public SourceLine Source => Statement.Line;

    /// <summary>0 for a literal.</summary>
    public int Number => Source.Place.Line;
}

/// <summary>
/// What a program's listing says about its words and names. It needs nothing but the listing, which every recording
/// has.
/// </summary>
internal sealed class ProgramMap
{
    private static readonly ConditionalWeakTable<ProgramFile, ProgramMap> Known = [];
    private static readonly HashSet<string> StandardFiles =
    [
        .. ProgramFile.StandardSymbionts().Select(file => file.Name),
    ];

    private readonly ILookup<Address, MappedLine> byAddress;

    private ProgramMap(ProgramFile program, Scenario scenario)
    {
        Program = program;
        var names = new Equates(program, scenario);
        Lines = [.. program.Code.Listing.Select(line => Map(line, names)).OfType<MappedLine>()];
        Equates = names.All(Lines);
        byAddress = Lines
            .SelectMany(line => Enumerable.Range(line.Address, line.Size), (line, address) => (line, address))
            .ToLookup(word => word.address, word => word.line);
    }

    public ProgramFile Program { get; }

    public string Name => Program.Name;

    public bool IsStandard => IsStandardFile(Program);

    /// <summary>In the order of the source.</summary>
    public ImmutableArray<MappedLine> Lines { get; }

    public ImmutableSortedDictionary<string, Equate> Equates { get; }

    public Subroutines Subroutines => field ??= new(Lines, Program.Code.Labels);

    /// <summary>Every line of its file.</summary>
    public IEnumerable<string> Text =>
        Program
            .Code.Listing.Select(line => line.Source)
            .Where(line => line.Place.Line > 0)
            .DistinctBy(line => line.Place.Line)
            .Select(line => line.Text);

    public static ProgramMap Of(ProgramFile program, Scenario scenario) =>
        Known.TryGetValue(program, out var map) ? map : Known.GetValue(program, _ => new(program, scenario));

    /// <summary>The programs on the system tape, and then those that the script has yet to put there.</summary>
    public static IEnumerable<ProgramMap> All(Simulation simulation) =>
        simulation
            .Operator.Programs.Concat(ScenarioReader.ProgramsOf(simulation.Scenario))
            .DistinctBy(program => program.Name)
            .Select(program => Of(program, simulation.Scenario));

    public static bool IsStandardFile(ProgramFile program) => StandardFiles.Contains(program.Place.File);

    /// <summary>Words that a program lays into the executive's tables stay there, wherever the program goes.</summary>
    public static bool IsInTables(Address address) => address < ExecutiveMap.BlockBuffer;

    public Location Locate(Address address) => new(IsInTables(address) ? null : Name, address);

    /// <summary>
    /// The lines that share an address. There are several only with segments or a backward <c>RES</c>.
    /// </summary>
    public IEnumerable<MappedLine> LinesAt(Address address) => byAddress[address];

    /// <param name="inCore">The word that is there now, which tells which segment has been loaded.</param>
    public MappedLine? LineAt(Address address, Word inCore)
    {
        var laid = byAddress[address].Where(line => line.Kind != LineKind.Reserved);
        return laid.LastOrDefault(line => line.Words[address - line.Address] == inCore)
            ?? laid.FirstOrDefault()
            ?? byAddress[address].FirstOrDefault();
    }

    private static MappedLine? Map(ListingLine line, Equates names)
    {
        if (line.Address is not { } address)
            return null;
        var statement = Statement.Parse(line.Source);
        var kind =
            statement.Operation == "RES" ? LineKind.Reserved
            : InstructionSet.Named(statement.Operation) is null ? LineKind.Data
            : LineKind.Instruction;
        var size = kind == LineKind.Reserved ? names.NumberOf(statement.Operands, address) : line.Words.Length;
        return size > 0 ? new(statement, kind, address, size, line.Words) : null;
    }
}
