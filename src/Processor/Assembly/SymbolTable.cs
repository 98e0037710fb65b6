using System.Text.RegularExpressions;

namespace BossActors.Processor;

/// <summary>
/// The names that a program can use: its own first, then those the operator defines, then the supervisor's. A
/// <see cref="GivenSymbol"/> counts as an equate of its own.
/// </summary>
internal sealed partial class SymbolTable(AssemblyOptions options)
{
    private readonly Dictionary<string, Definition> own = [];
    private readonly SortedSet<string> supervisorNamesUsed = new(StringComparer.Ordinal);
    private readonly HashSet<string> used = [];
    private readonly Dictionary<string, GivenSymbol> given = options.GivenSymbols.ToDictionary(symbol => symbol.Name);

    public ImmutableSortedSet<string> SupervisorNamesUsed => [.. supervisorNamesUsed];

    public ImmutableSortedDictionary<string, Address> Labels =>
        own.Where(entry => entry.Value.Formula is null)
            .ToImmutableSortedDictionary(
                entry => entry.Key,
                entry => (Address)entry.Value.Here.Number,
                StringComparer.Ordinal
            );

    /// <summary>
    /// Defines a label or, with a formula, an equate. An equate is worked out when it is used, so it may look ahead.
    /// </summary>
    public void Define(string name, Value here, Place place, string? formula = null)
    {
        if (!Statement.IsName(name))
            throw new AssemblyError($"'{name}' is not a label: a label is a letter, then letters and digits");
        if (options.UndefinedSymbols.Contains(name))
            throw new AssemblyError($"{name} is on a DEF card, so the operator defines it");

        var definition = new Definition(name, here, place, formula);
        if (Given(name) is { } symbol)
            definition.Known = formula is null ? throw symbol.Clash("a label") : new(symbol.Number);
        if (!own.TryAdd(name, definition))
            throw new AssemblyError($"{name} is already defined on line {own[name].Place.Line}");
    }

    public GivenSymbol? Given(string name) => given.GetValueOrDefault(name);

    public bool IsUsed(string name) => used.Contains(name);

    public Value Evaluate(string text, Value here) =>
        new Expression(text, name => name == "$" ? here : LookUp(name), options.Relocatable).Evaluate();

    /// <summary>Evaluates something that has to be known now, such as a register or a count.</summary>
    public int Number(string text, Value here, string what, int least, int most)
    {
        var value = Evaluate(text, here);
        if (!value.Undefined.IsEmpty)
            throw new AssemblyError($"{what} cannot be left to the operator to define");
        if (value.Moves != 0 && options.Relocatable)
            throw new AssemblyError($"{what} cannot be an address in a relocatable program");
        return value.Number >= least && value.Number <= most
            ? (int)value.Number
            : throw new AssemblyError($"{what} must be from {least} to {most}, not {value.Number}");
    }

    private Value LookUp(string name)
    {
        used.Add(name);
        if (own.TryGetValue(name, out var definition))
            return definition.Formula is null ? definition.Here : definition.Known ?? Equate(definition);
        if (Given(name) is { } symbol)
            return ValueOf(symbol);
        if (options.UndefinedSymbols.Contains(name))
            return new(0, 0, [name]);
        if (!options.SupervisorNames.TryGetValue(name, out var number))
            throw new AssemblyError(
                $"{name} is not defined{Suggestion.For(name, [.. own.Keys, .. given.Keys, .. options.SupervisorNames.Keys])}"
            );

        supervisorNamesUsed.Add(name);
        return new(number, 0, [], number);
    }

    /// <summary>The value of a given symbol that the source does not define.</summary>
    private Value ValueOf(GivenSymbol symbol)
    {
        if (options.UndefinedSymbols.Contains(symbol.Name))
            throw symbol.Clash("on a DEF card");
        if (options.SupervisorNames.ContainsKey(symbol.Name))
            throw symbol.Clash("one of the supervisor's names");
        return new(symbol.Number);
    }

    /// <summary>
    /// Works out the equates that an equate needs, and then itself. A chain may be long, so this does not recurse.
    /// </summary>
    private Value Equate(Definition wanted)
    {
        Stack<Pending> chain = new([new(wanted)]);
        HashSet<string> begun = [wanted.Name];
        while (wanted.Known is null)
        {
            var current = chain.Peek();
            if (!current.Words.TryDequeue(out var word))
            {
                current.Equate.Known = Evaluate(current.Equate.Formula ?? "", current.Equate.Here);
                chain.Pop();
            }
            else if (own.GetValueOrDefault(word) is { Formula: not null, Known: null } needed)
            {
                if (!begun.Add(word))
                    throw new AssemblyError($"{word} is defined in terms of itself");
                chain.Push(new(needed));
            }
        }

        return wanted.Known.Value;
    }

    /// <summary>Text in quotes, or a name or a number.</summary>
    [GeneratedRegex("'[^']*'|:?[A-Z0-9]+")]
    private static partial Regex Token();

    private sealed record Definition(string Name, Value Here, Place Place, string? Formula)
    {
        public Value? Known { get; set; }
    }

    private sealed record Pending(Definition Equate)
    {
        /// <summary>The words of its formula that are still to be looked at.</summary>
        public Queue<string> Words { get; } = new(Token().Matches(Equate.Formula ?? "").Select(token => token.Value));
    }
}
