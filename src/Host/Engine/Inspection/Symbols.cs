namespace BossActors.Host.Engine;

/// <summary>
/// The names and source lines of the words in core, for the programs that are there now and where they now are.
/// </summary>
internal sealed class Symbols
{
    private readonly Boss boss;
    private readonly SortedList<Address, List<string>> names = [];
    private readonly Dictionary<Address, SourceLine> sources = [];

    public Symbols(Simulation simulation)
    {
        boss = simulation.Boss;

        // These four are a mask and channel numbers, not addresses.
        string[] numbers = ["KEYREL", "CDCH", "PCCH", "PRCH"];
        var absent = boss.Has(Quirks.ExecutiveLacksTables) ? ExecutiveTables.Names.Keys : [];
        foreach (var (name, address) in SupervisorNames.For(simulation.Scenario.Installation))
        {
            if (!numbers.Contains(name) && !absent.Contains(name))
                Add(name, address);
        }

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
                    var address = (line.Address ?? 0) + i + moved;
                    if (!sources.TryAdd(address, line.Source) && boss.Core[address] == word)
                        sources[address] = line.Source;
                }
            }
        }
    }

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

    /// <summary>
    /// Reads an address: octal digits, <c>LABEL</c> or <c>PROGRAM:LABEL</c>, with <c>+n</c> after it if wanted.
    /// </summary>
    public Address Parse(string text)
    {
        var parts = text.Trim().ToUpperInvariant().Split('+', 2);
        var offset = parts is [_, var more]
            ? Octal.ParseDecimal(more) ?? throw new InputException($"'{more}' is not a number of words")
            : 0;
        var (program, label) = parts[0].Split(':', 2) is [var before, var after] ? (before, after) : (null, parts[0]);
        var found = Octal.Parse(parts[0]) is { } octal
            ? [octal]
            : names
                .Where(entry => entry.Value.Contains(label) && (program is null || OwnerOf(entry.Key)?.Name == program))
                .Select(entry => entry.Key)
                .ToList();
        return found switch
        {
            [var only] => (long)only + offset < boss.Core.Size
                ? only + offset
                : throw new InputException(
                    $"'{text}' is outside core, which ends at {Octal.Address(boss.Core.Size - 1)}"
                ),
            [] => throw new InputException(
                $"'{text}' is not an octal address, or a label of a program in core{Suggestion.For(label, names.Values.SelectMany(list => list))}"
            ),
            _ => throw new InputException(
                $"several programs have the label {label}: write {string.Join(" or ", found.Select(address => $"{OwnerOf(address)?.Name}:{label}"))}"
            ),
        };
    }

    private void Add(string name, Address address)
    {
        if (!names.TryGetValue(address, out var list))
            names[address] = list = [];
        list.Add(name);
        list.Sort(StringComparer.Ordinal);
    }
}
