namespace BossActors.Host.Engine;

/// <summary>
/// The names and source lines of the words in core, for the programs that are there now and where they now are.
/// </summary>
internal sealed class Symbols
{
    private readonly Simulation simulation;
    private readonly Boss boss;
    private readonly SortedList<Address, List<string>> names = [];
    private readonly Dictionary<Address, SourceLine> sources = [];

    public Symbols(Simulation simulation)
    {
        this.simulation = simulation;
        boss = simulation.Boss;
        foreach (var (name, address) in OfSupervisor(simulation))
            Add(name, address);

        foreach (var resident in boss.Residents)
        {
            var code = simulation.Operator.Programs.FirstOrDefault(program => program.Name == resident.Name)?.Code;
            if (code is null)
                continue;
            var moved = resident.First - resident.AssembledAt;
            foreach (var (name, address) in code.Labels.Where(label => resident.Holds(label.Value + moved)))
                Add(name, address + moved);
            foreach (var line in code.Listing.Where(line => line.Address is not null))
            {
                // Segments share addresses; the line whose word is in core is the one that has been loaded.
                foreach (var (i, word) in line.Words.Index())
                {
                    var assembled = (line.Address ?? 0) + i;
                    var address = ProgramMap.IsInTables(assembled) ? assembled : assembled + moved;
                    if (!sources.TryAdd(address, line.Source) && boss.Core[address] == word)
                        sources[address] = line.Source;
                }
            }
        }
    }

    /// <summary>The supervisor's names for words of the executive.</summary>
    public static Dictionary<string, Address> OfSupervisor(Simulation simulation)
    {
        // These four are a mask and channel numbers, not addresses.
        string[] numbers = ["KEYREL", "CDCH", "PCCH", "PRCH"];
        var absent = simulation.Boss.Has(Quirks.ExecutiveLacksTables) ? ExecutiveTables.Names.Keys : [];
        return SupervisorNames
            .For(simulation.Scenario.Installation)
            .Where(name => !numbers.Contains(name.Key) && !absent.Contains(name.Key))
            .ToDictionary();
    }

    /// <summary>The names that the programs in core give to words with <c>EQU</c>.</summary>
    public static ILookup<Address?, string> EquatesIn(Simulation simulation) =>
        LoadedProgram
            .All(simulation)
            .SelectMany(program => program.Map.Equates.Values)
            .Where(equate => equate.IsWord)
            .ToLookup(equate => equate.Location?.In(simulation.Boss), equate => equate.Name);

    public IReadOnlyList<string> At(Address address) => names.GetValueOrDefault(address) ?? [];

    public SourceLine? SourceOf(Address address) => sources.TryGetValue(address, out var line) ? line : null;

    public Resident? OwnerOf(Address address) => boss.Residents.FirstOrDefault(resident => resident.Holds(address));

    /// <summary>An address with its program and the nearest label before it: <c>04731 SORT:MERGE+3</c>.</summary>
    public string Describe(Address address)
    {
        var owner = OwnerOf(address);
        var label = names.Keys.LastOrDefault(known => known <= address && known >= (owner?.First ?? address - 1), -1);
        var place = label < 0 ? "" : $"{names[label][0]}{(label == address ? "" : $"+{address - label}")}";
        return $"{Octal.Address(address)} {owner?.Name}{(owner is null || label < 0 ? "" : ":")}{place}".TrimEnd();
    }

    /// <summary>An address with its source line, or with its word disassembled if it has none.</summary>
    public string Instruction(Address address) =>
        SourceOf(address) is { } line
            ? $"{Describe(address)}   {Path.GetFileName(line.Place.File)}:{line.Place.Line}: {line.Text.Trim()}"
            : $"{Describe(address)}   {Disassembler.Disassemble(boss.Core[address])}";

    /// <summary>Reads a place as <see cref="Location.Parse"/> does, and says where it is now.</summary>
    public Address Parse(string text)
    {
        var location = Location.Parse(text, simulation);
        var address = location.In(boss)
            ?? throw new InputException($"'{text}' is in {location.Program}, which is not in core");
        return boss.Core.Holds(address, 1) ? address : throw PlaceReader.OutsideCore(text, boss.Core);
    }

    private void Add(string name, Address address)
    {
        if (!names.TryGetValue(address, out var list))
            names[address] = list = [];
        list.Add(name);
        list.Sort(StringComparer.Ordinal);
    }
}
