namespace BossActors.Supervisor;

/// <summary>
/// The table in which the first character of a type-in is looked up (manual V.F). The last character of each word says
/// which of the routines it leads to [R].
/// </summary>
internal static class OperationTable
{
    private const string Operations = "*ACDEFGIJLMORST";
    private const string TakeAnAddress = "ACDFIJLMO",
        TakeAWord = "EL",
        WorkOutside = "E";
    private const int AddressBit = 17,
        WordBit = 16;

    public static Word[] Words() => [.. Operations.Select(Entry)];

    /// <summary>The operation that a character stands for, or null if the table does not have it.</summary>
    public static char? Find(Core core, char typed) =>
        core.Read(ExecutiveMap.OperationTable, Operations.Length)
            .Where(entry => CharacterSet.At(entry, 0) == typed)
            .Select(entry => (char?)CharacterSet.At(entry, CharacterSet.PerWord - 1))
            .FirstOrDefault();

    private static Word Entry(char operation)
    {
        var entry = CharacterSet
            .Encode($"{operation}  {operation}")[0]
            .With(AddressBit, TakeAnAddress.Contains(operation))
            .With(WordBit, TakeAWord.Contains(operation));
        return WorkOutside.Contains(operation) ? entry.Negated : entry;
    }
}
