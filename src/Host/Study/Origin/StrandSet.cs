namespace BossActors.Host.Study;

/// <summary>Strands, by where they are. Two for the same bits of one word go on as one.</summary>
internal sealed class StrandSet
{
    private readonly Dictionary<Spot, List<Strand>> strands = [];

    // Nearly every question is about a word that has none, and must be quick.
    private readonly bool[] inCore = new bool[Core.Largest];
    private int registers;

    public bool IsEmpty => strands.Count == 0;

    public bool AnyInRegisters => registers != 0;

    public List<Spot> Spots(SpotKind kind) =>
        [.. strands.Keys.Where(spot => spot.Kind == kind).OrderBy(spot => spot.Number)];

    public bool Has(Spot spot) =>
        spot.Kind switch
        {
            SpotKind.Core => (uint)spot.Number < Core.Largest && inCore[spot.Number],
            SpotKind.Register => (registers & (1 << spot.Number)) != 0,
            _ => strands.ContainsKey(spot),
        };

    public void Add(Spot spot, Strand strand)
    {
        if (!strands.TryGetValue(spot, out var here))
            strands[spot] = here = [];
        var same = here.FindIndex(other => other.Mask == strand.Mask);
        if (same < 0)
            here.Add(strand);
        else
            here[same] = here[same] with { Asked = here[same].Asked | strand.Asked };
        Note(spot, isHeld: true);
    }

    public IReadOnlyList<Strand> Take(Spot spot)
    {
        if (!Has(spot) || !strands.Remove(spot, out var here))
            return [];
        Note(spot, isHeld: false);
        return here;
    }

    public List<(Spot Spot, Strand Strand)> TakeAll(SpotKind kind) =>
        [.. Spots(kind).SelectMany(spot => Take(spot).Select(strand => (spot, strand)))];

    private void Note(Spot spot, bool isHeld)
    {
        if (spot.Kind == SpotKind.Core && (uint)spot.Number < Core.Largest)
            inCore[spot.Number] = isHeld;
        if (spot.Kind == SpotKind.Register)
            registers = isHeld ? registers | (1 << spot.Number) : registers & ~(1 << spot.Number);
    }
}
