namespace BossActors.Processor;

/// <summary>
/// A number that is named outside a program's source, and takes the place of an EQU of that name [X].
/// </summary>
/// <param name="Place">Where it was given.</param>
internal sealed record GivenSymbol(string Name, int Number, Place Place)
{
    /// <summary>The error for a name that the program already has for something other than an equate.</summary>
    public AssemblyError Clash(string meaning) =>
        new($"{Name} is {meaning}, so symbols.{Name} ({Place}) cannot define it; a symbol replaces only an EQU");
}
