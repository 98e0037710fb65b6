using BossActors.Host.Scenarios;

namespace BossActors.Host.Engine;

/// <summary>A name that an <c>EQU</c> defines.</summary>
/// <param name="Location">The word that it names, or null if its value is no address.</param>
/// <param name="IsWord">Whether the program means a word of core by it, rather than a number.</param>
internal sealed record Equate(string Name, long Value, Location? Location, bool IsWord);

/// <summary>
/// Works out a program's equates again. A listing has only the last 15 bits of each, and does not say whether it moves
/// with the program.
/// </summary>
internal sealed class Equates
{
    private readonly ProgramFile program;
    private readonly SymbolTable symbols;
    private readonly List<string> names = [];

    public Equates(ProgramFile program, Scenario scenario)
    {
        this.program = program;
        var code = program.Code;
        var undefined = program.Preamble.Undefined.Select(use => use.Symbol).ToHashSet();
        var supervisors = SupervisorNames.For(scenario.Installation);
        var isUsers = scenario.Workload is null || program.Name != Workload.ProgramName;
        var options = new AssemblyOptions(program.Name, code.First, 0, supervisors, undefined, Relocatable: false)
        {
            GivenSymbols = isUsers && !ProgramMap.IsStandardFile(program) ? scenario.Symbols : [],
        };
        symbols = new(options);

        // The $ of an equate is the address of the next line that is not one.
        var here = code.First + code.Size;
        foreach (var line in code.Listing.Reverse())
        {
            if (line.Address is not { } address)
                continue;
            var statement = Statement.Parse(line.Source);
            var formula = statement.Operation == "EQU" ? statement.Operands : null;
            if (formula is null && statement.Operation != "ORIG")
                here = address;
            if (statement.Label.Length > 0)
                Define(statement, formula is null ? address : here, formula);
        }
    }

    /// <summary>The value of an operand, or 0 if it has none.</summary>
    public int NumberOf(string operand, Address here) =>
        (int)Math.Clamp(ValueOf(operand, here)?.Number ?? 0, 0, Core.Largest);

    public ImmutableSortedDictionary<string, Equate> All(IEnumerable<MappedLine> lines)
    {
        var operands = lines.Select(WordNamedBy).OfType<string>().ToHashSet();
        var all = ImmutableSortedDictionary.CreateBuilder<string, Equate>(StringComparer.Ordinal);
        foreach (var name in names)
        {
            if (ValueOf(name, 0) is not { Undefined.IsEmpty: true } value)
                continue;
            var moves = value.Moves == 1;
            var location = value.Number is >= 0 and < Core.Largest
                ? new Location(moves ? program.Name : null, (Address)value.Number)
                : null;
            var isMeantAsWord = moves || operands.Contains(name) || value.SupervisorPart >= ExecutiveMap.TypeInTable;
            all[name] = new(name, value.Number, location, location is not null && isMeantAsWord);
        }

        return all.ToImmutable();
    }

    /// <summary>The operand that an instruction reads or stores, unless it names an index register too.</summary>
    private static string? WordNamedBy(MappedLine line)
    {
        var operation = InstructionSet.Named(line.Statement.Operation);
        if (operation is null or { Address: AddressUse.None or AddressUse.Value })
            return null;
        var operands = Statement.Split(line.Statement.Operands);
        return operands.Count == (operation.NamesRegister ? 2 : 1) ? operands[^1].TrimStart('*') : null;
    }

    private static Value At(Address address) => new(address, ProgramMap.IsInTables(address) ? 0 : 1);

    private void Define(Statement statement, Address here, string? formula)
    {
        try
        {
            symbols.Define(statement.Label, At(here), statement.Line.Place, formula);
            if (formula is not null)
                names.Add(statement.Label);
        }
        catch (Exception error) when (error is AssemblyError or InputException)
        {
            // An earlier release may have allowed the name. The debugger does without it.
        }
    }

    private Value? ValueOf(string text, Address here)
    {
        try
        {
            return symbols.Evaluate(text, At(here));
        }
        catch (Exception error) when (error is AssemblyError or InputException)
        {
            return null;
        }
    }
}
