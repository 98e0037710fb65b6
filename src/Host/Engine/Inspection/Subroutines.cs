namespace BossActors.Host.Engine;

/// <summary>
/// Finds a program's subroutines in its source. The machine has no stack: an <c>SLJ</c> leaves the return address in
/// the subroutine's first word, its exit line, so the calls in progress can be read from core at any instant.
/// </summary>
internal sealed class Subroutines
{
    /// <summary>The supervisor's routines come back at most this far after their call.</summary>
    private const int MostReturnLines = 4;

    private readonly Dictionary<MappedLine, MappedLine> exitLines = new(ReferenceEqualityComparer.Instance);
    private readonly ImmutableArray<MappedLine> lines;
    private readonly IReadOnlyDictionary<string, Address> labels;
    private readonly ILookup<Address, string> labelsAt;

    public Subroutines(ImmutableArray<MappedLine> lines, IReadOnlyDictionary<string, Address> labels)
    {
        this.lines = lines;
        this.labels = labels;
        labelsAt = labels.ToLookup(label => label.Value, label => label.Key);
        var called = lines.Select(line => ExitLineNamedBy(line.Statement)).OfType<Address>().ToHashSet();
        var starts = Enumerable
            .Range(0, Math.Max(0, lines.Length - 1))
            .Where(i => called.Contains(lines[i].Address) && lines[i + 1].Kind == LineKind.Instruction)
            .ToList();
        foreach (var (start, limit) in starts.Zip([.. starts.Skip(1), lines.Length]))
            Mark(start, limit);
    }

    /// <summary>The exit line of the subroutine that a line is part of, or null if it is part of none.</summary>
    public MappedLine? Around(MappedLine line) => exitLines.GetValueOrDefault(line);

    /// <summary>The address of the label that a jump or a call goes straight to, if it goes to one.</summary>
    public Address? TargetOf(Statement jump) => AddressOf(jump.Operands.Split(',')[^1]);

    private static bool IsJump(Statement statement) =>
        statement.Operation is "J" or "JE" or "JG" or "JL" or "JP" or "JS" or "JIP";

    private Address? AddressOf(string label) => labels.TryGetValue(label.Trim(), out var address) ? address : null;

    private Address? ExitLineNamedBy(Statement statement)
    {
        if (statement.Operation == "SLJ")
            return TargetOf(statement);
        var target = statement.Operands.Split(',')[^1].Trim();
        return IsJump(statement) && target is ['*', .. var label] ? AddressOf(label) : null;
    }

    /// <summary>
    /// Whether control can come to a line from those before it: straight on, by a skip, or by a return.
    /// </summary>
    private bool IsRunInto(int line)
    {
        if (lines[line - 1].Statement.Operation is not ("J" or "HJ"))
            return true;
        if (lines[line - 1].Statement.Operands.StartsWith('*'))
            return false;
        var before = lines
            .Take(line)
            .TakeLast(MostReturnLines)
            .LastOrDefault(other => other.Statement.Operation != "J");
        return before?.Statement switch
        {
            { Operation: "TC" or "TPE" or "TIO" } => before.Address == lines[line].Address - 2,
            { Operation: "SLJ" } call => TargetOf(call) is null,
            _ => before?.Kind == LineKind.Data,
        };
    }

    /// <summary>
    /// After its last return, a subroutine ends at the first label that it neither runs into nor jumps to or beyond.
    /// </summary>
    /// <param name="limit">The line at which the next one starts.</param>
    private void Mark(int start, int limit)
    {
        var exit = lines[start].Address;
        var lastReturn = lines[start..limit]
            .LastOrDefault(line => IsJump(line.Statement) && ExitLineNamedBy(line.Statement) == exit);
        var farthest = lastReturn?.Address ?? exit + 1;
        var last = lines[limit - 1].Address;
        for (var i = start + 1; i < limit; i++)
        {
            var line = lines[i];
            if (line.Address > farthest && labelsAt.Contains(line.Address) && !IsRunInto(i))
                return;
            exitLines[line] = lines[start];
            if (IsJump(line.Statement) && TargetOf(line.Statement) is { } target && target <= last)
                farthest = Math.Max(farthest, target);
        }
    }
}
