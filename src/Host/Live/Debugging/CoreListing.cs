using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>A word of core as the debugger shows it.</summary>
/// <param name="Source">The line that made it, or else its names and its value.</param>
internal sealed record CoreRow(string Address, string Word, string Text, string Place, string Source, bool IsNext)
{
    public string Code => Statement.WithoutComment(Source);

    public string Comment => Source[Code.Length..].Trim();
}

/// <summary>Lists words of core beside their source lines.</summary>
internal sealed class CoreListing(Simulation simulation)
{
    private readonly Symbols symbols = new(simulation);
    private readonly Core core = simulation.Machine.Core;
    private readonly Address counter = simulation.Machine.Cpu.Counter;
    private readonly ILookup<Address?, string> equates = Symbols.EquatesIn(simulation);

    /// <param name="place">The first word, or null for those around the next instruction.</param>
    public IEnumerable<(Address Address, CoreRow Row)> Rows(string? place, int count)
    {
        var first = place is null ? Math.Clamp(counter - (count / 3), 0, core.Size - 1) : symbols.Parse(place);
        return Enumerable.Range(first, Math.Min(count, core.Size - first)).Select(address => (address, Row(address)));
    }

    public IEnumerable<string> Lines(string? place, int count) =>
        Rows(place, count)
            .Select(each => each.Row)
            .Select(row =>
                $"{(row.IsNext ? '>' : ' ')} {row.Address} {row.Word}  {row.Text}  {row.Place, -16} {row.Source}".TrimEnd()
            );

    private static string Data(Word word) => $"{(word.IsMinus ? '-' : '+')} {WordText.Number(word.Absolute)}";

    private CoreRow Row(Address address)
    {
        // A program may have laid the word into one of the executive's tables.
        var program = LoadedProgram.At(address, simulation)
            ?? LoadedProgram.All(simulation).FirstOrDefault(each => each.LineAt(address) is not null);
        var line = program?.LineAt(address);
        var origin = line is { Number: > 0 } ? $"{Path.GetFileName(line.Source.Place.File)}:{line.Number}" : "";
        var names = string.Join(' ', symbols.At(address).Union(equates[address]));
        var source = line switch
        {
            _ when line is null || line.Address != program?.AsAssembled(address) =>
                $"{names, -7} {Meaning(address, isInProgram: program is not null)}",
            { Statement.Label: "", Kind: not LineKind.Instruction } when names.Length > 0 =>
                $"{names, -7} {line.Source.Text.TrimStart()}",
            _ => line.Source.Text,
        };
        var word = core[address];
        return new(
            Octal.Address(address),
            WordFormats.Show('O', word),
            CharacterSet.Decode(word),
            origin,
            source,
            address == counter
        );
    }

    /// <summary>
    /// For a word that starts no line of source. It is data, unless there is reason to think otherwise.
    /// </summary>
    private string Meaning(Address address, bool isInProgram)
    {
        var word = core[address];
        if (Interpreter.IsRoutine(address, word))
            return $". a routine of BOSS: {(Routine)new Instruction(word).M}";
        if (address == counter || Backtrace.IsSupervisorsLoop(address))
            return Disassembler.Disassemble(word);
        var top = ExecutiveMap.TopFor(simulation.Scenario.Installation.Dispatchers);
        var isInTables = address >= ExecutiveMap.Transfer && address < top;
        var isNothing = InstructionSet.Decode(new(word))?.Mnemonic == Mnemonic.NOP;
        return isInProgram || isInTables || isNothing ? Data(word) : Disassembler.Disassemble(word);
    }
}
