using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>A word of core as the debugger shows it.</summary>
/// <param name="Source">The line that made it, or its labels and the word disassembled.</param>
internal sealed record CoreRow(string Address, string Word, string Text, string Place, string Source, bool IsNext);

/// <summary>Lists words of core beside their source lines.</summary>
internal static class CoreListing
{
    /// <param name="place">The first word, or null for those around the next instruction.</param>
    public static IEnumerable<(Address Address, CoreRow Row)> Rows(Simulation simulation, string? place, int count)
    {
        var symbols = new Symbols(simulation);
        var core = simulation.Machine.Core;
        var counter = simulation.Machine.Cpu.Counter;
        var first = place is null ? Math.Clamp(counter - (count / 3), 0, core.Size - 1) : symbols.Parse(place);
        return Enumerable
            .Range(first, Math.Min(count, core.Size - first))
            .Select(address =>
            {
                var line = symbols.SourceOf(address);
                var source =
                    line is not { } known
                        ? $"{string.Join(' ', symbols.At(address)), -7} {Meaning(address, core[address])}"
                    : address > first && symbols.SourceOf(address - 1) == known ? ""
                    : known.Text;
                var origin = line is { Place: { Line: > 0 } at } ? $"{Path.GetFileName(at.File)}:{at.Line}" : "";
                return (
                    address,
                    new CoreRow(
                        Octal.Address(address),
                        WordFormats.Show('O', core[address]),
                        WordFormats.Show('A', core[address])[1..],
                        origin,
                        source,
                        address == counter
                    )
                );
            });
    }

    public static IEnumerable<string> Lines(Simulation simulation, string? place, int count) =>
        Rows(simulation, place, count)
            .Select(each => each.Row)
            .Select(row =>
                $"{(row.IsNext ? '>' : ' ')} {row.Address} {row.Word}  {row.Text}  {row.Place, -16} {row.Source}".TrimEnd()
            );

    private static string Meaning(Address address, Word word) =>
        address < Instruction.Reach && new Instruction(word) is { Code: InstructionSet.SupervisorCode } entry
            ? $". a routine of BOSS: {(Routine)entry.M}"
            : Disassembler.Disassemble(word);
}
