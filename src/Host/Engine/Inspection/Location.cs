namespace BossActors.Host.Engine;

/// <summary>
/// A word of core: a fixed address, or one in a program, which follows the program wherever it is loaded.
/// </summary>
/// <param name="Address">For a program, as it was assembled.</param>
internal sealed record Location(string? Program, Address Address)
{
    /// <summary>
    /// Reads an octal address, a label or an <c>EQU</c> name with or without <c>PROGRAM:</c>, or <c>FILE:LINE</c>. Any
    /// may have <c>+n</c> after it. The program need not be in core.
    /// </summary>
    /// <param name="home">The program whose names come first, if any.</param>
    public static Location Parse(string text, Simulation simulation, string? home = null) =>
        new PlaceReader(simulation, home).Read(text);

    /// <summary>Where it is now, or null while its program is not in core.</summary>
    public Address? In(Boss boss)
    {
        if (Program is null)
            return Address;
        var resident =
            boss.View.Principal is { } principal && principal.Name == Program && !boss.View.PrincipalIsDumped
                ? principal
                : null;
        for (var i = 0; resident is null && i < boss.View.Symbionts.Count; i++)
            resident = boss.View.Symbionts[i].Name == Program ? boss.View.Symbionts[i] : null;
        return Address + resident?.First - resident?.AssembledAt;
    }
}
