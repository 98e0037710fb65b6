using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>Words of data that a program has a name for: one, or all up to the next label or instruction.</summary>
internal sealed record LabelledWords(string Name, Address First, int Count)
{
    /// <summary>
    /// A program's labelled data in the order of core, and then the other words that its equates name.
    /// </summary>
    public static IEnumerable<LabelledWords> Of(LoadedProgram program, Boss boss)
    {
        var map = program.Map;
        var labels = map.Program.Code.Labels;
        var labelled = labels.Values.ToHashSet();
        foreach (var (name, address) in labels.OrderBy(label => label.Value))
        {
            if (!IsData(address) || map.Locate(address).In(boss) is not { } first)
                continue;
            var count = 1;
            while (IsData(address + count) && !labelled.Contains(address + count))
                count++;
            yield return new(name, first, count);
        }

        foreach (var equate in map.Equates.Values)
        {
            if (equate is not { IsWord: true, Location: { } location } || location.In(boss) is not { } address)
                continue;
            if (location.Program is null || IsData(location.Address))
                yield return new(equate.Name, address, 1);
        }

        bool IsData(Address address) =>
            map.LinesAt(address).Any(line => line.Kind != LineKind.Instruction && line.Number > 0);
    }
}
