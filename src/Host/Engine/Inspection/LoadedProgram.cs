namespace BossActors.Host.Engine;

/// <summary>A program where it now is in core, with its source.</summary>
internal sealed record LoadedProgram(Resident Resident, ProgramMap Map, Core Core)
{
    /// <summary>A subroutine may step its return address past so many words of arguments.</summary>
    private const int MostArguments = 8;

    /// <summary>How far it is from where it was assembled.</summary>
    private int Moved => Resident.First - Resident.AssembledAt;

    public static IEnumerable<LoadedProgram> All(Simulation simulation) =>
        simulation.Boss.View.InCore.Select(resident => Of(resident, simulation)).OfType<LoadedProgram>();

    /// <summary>Null if the address is in no program, or in one whose source is not known.</summary>
    public static LoadedProgram? At(Address address, Simulation simulation) =>
        simulation.Boss.View.InCore.FirstOrDefault(resident => resident.Holds(address)) is { } owner
            ? Of(owner, simulation)
            : null;

    /// <summary>The address that a word of core had when the program was assembled.</summary>
    public Address AsAssembled(Address address) => ProgramMap.IsInTables(address) ? address : address - Moved;

    public MappedLine? LineAt(Address address) => Map.LineAt(AsAssembled(address), Core.Peek(address));

    /// <summary>The addresses of the <c>SLJ</c>s that have led to an instruction, the latest first.</summary>
    public IEnumerable<Address> CallsTo(Address address)
    {
        HashSet<Address> passed = [];
        while (LineAt(address) is { } line && Map.Subroutines.Around(line) is { } exit && passed.Add(exit.Address))
        {
            if (CallOf(exit) is not { } call)
                yield break;
            yield return call;
            address = call;
        }
    }

    private static LoadedProgram? Of(Resident resident, Simulation simulation) =>
        simulation.Operator.Programs.FirstOrDefault(program => program.Name == resident.Name) is { } file
            ? new(resident, ProgramMap.Of(file, simulation.Scenario), simulation.Machine.Core)
            : null;

    /// <summary>The call whose return address an exit line holds, or null if it holds something else.</summary>
    private Address? CallOf(MappedLine exit)
    {
        var last = Core[exit.Address + Moved].Address - 1;
        for (var at = last; at >= last - MostArguments; at--)
        {
            if (LineAt(at)?.Statement is not { Operation: "SLJ" } call)
                continue;
            var isComputed = call.Operands.StartsWith('*') || call.Operands.Contains(',');
            if (Map.Subroutines.TargetOf(call) == exit.Address || (isComputed && at == last))
                return at;
        }

        return null;
    }
}
