using System.Text.RegularExpressions;

namespace BossActors.Host.Scenarios;

/// <summary>
/// Reads the symbols that a scenario defines for its own programs [X], and finds those that none uses.
/// </summary>
internal static partial class ScenarioSymbols
{
    public const string Key = "symbols";

    /// <summary>The most that a word's 24 bits hold.</summary>
    private const int Largest = (1 << 24) - 1;

    public static ImmutableArray<GivenSymbol> Read(ObjectSetting settings) =>
        [.. settings[Key].Object.Fields.Select(field => Symbol(field.Key, field.Value))];

    /// <summary>A warning for each symbol that none of the programs uses.</summary>
    public static IEnumerable<string> Unused(IEnumerable<GivenSymbol> symbols, IReadOnlyList<ProgramFile> programs)
    {
        var standard = ProgramFile.StandardSymbionts().Select(symbiont => symbiont.Name);
        var own = programs.Where(program => !standard.Contains(program.Place.File));
        foreach (var symbol in symbols.Except(programs.SelectMany(program => program.Code.GivenSymbols)))
        {
            // A flag's warning has the form that a sweep knows from UnusedSettings.
            var where = symbol.Place.File is Override.Set or Override.Vary ? symbol.Place.File : $"{symbol.Place}:";
            var hint = Suggestion.For(symbol.Name, own.SelectMany(EquatesOf).Where(name => name != symbol.Name));
            yield return $"{where} {Key}.{symbol.Name} has no effect, because no program of yours uses it{hint}";
        }
    }

    private static IEnumerable<string> EquatesOf(ProgramFile program) =>
        program
            .Code.Listing.Select(line => Statement.Parse(line.Source))
            .Where(statement => statement.Operation == "EQU")
            .Select(statement => statement.Label);

    private static GivenSymbol Symbol(string name, Setting value) =>
        Statement.IsName(name)
            ? new(name, Number(value), value.Origin.Place)
            : throw value.Error("a symbol's name is a letter, then letters and digits");

    /// <summary>A leading zero means octal, as it does in the source.</summary>
    private static int Number(Setting value)
    {
        if (!LeadingZero().IsMatch(value.Text))
            return value.Number(-Largest, Largest);
        if (Octal.Parse(value.Text.TrimStart('-', '+')) is not ({ } magnitude and <= Largest))
            throw value.Error($"'{value.Text}' is not a number that fits a word (a leading zero means octal)");
        return value.Text.StartsWith('-') ? -magnitude : magnitude;
    }

    [GeneratedRegex("^[-+]?0[0-9]+$")]
    private static partial Regex LeadingZero();
}
