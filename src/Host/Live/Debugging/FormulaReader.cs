using System.Text.RegularExpressions;
using BossActors.Host.Engine;

namespace BossActors.Host.Live;

/// <summary>Reads a <see cref="Formula"/>. Its numbers are written as the assembler's are.</summary>
internal sealed partial class FormulaReader
{
    private const int Longest = 500;

    private readonly string text;
    private readonly PlaceReader places;
    private readonly Queue<string> tokens;

    private FormulaReader(string text, PlaceReader places)
    {
        this.text = text;
        this.places = places;
        tokens = new(Token().Matches(text.ToUpperInvariant()).Select(match => match.Value));
    }

    /// <param name="home">The program whose names come first, if any.</param>
    public static Formula Read(string text, Simulation simulation, string? home = null)
    {
        if (text.Length > Longest)
            throw new InputException($"a formula has at most {Longest} characters");
        var reader = new FormulaReader(text.Trim(), new(simulation, home));
        var formula = reader.Either();
        return reader.tokens.TryPeek(out var extra) ? throw reader.Unexpected(extra) : formula;
    }

    private Formula Either()
    {
        var formula = Both();
        while (Take("OR", "||") is not null)
            formula = new Formula.Either(formula, Both());
        return formula;
    }

    private Formula Both()
    {
        var formula = Comparison();
        while (Take("AND", "&&") is not null)
            formula = new Formula.Both(formula, Comparison());
        return formula;
    }

    private Formula Comparison()
    {
        var left = Sum();
        return Take("==", "=", "!=", "<", "<=", ">", ">=") is { } relation
            ? new Formula.Comparing(left, relation, Sum())
            : left;
    }

    private Formula Sum()
    {
        var sum = Term();
        while (Take("+", "-") is { } sign)
            sum = new Formula.Sum(sum, sign == "+" ? 1 : -1, Term());
        return sum;
    }

    private Formula Term()
    {
        var token = Next();
        return token switch
        {
            "+" => Term(),
            "-" => new Formula.Sum(new Formula.Number(0), -1, Term()),
            "(" => Closed(Either(), ")"),
            "[" => new Formula.WordAt(Closed(Sum(), "]")),
            "&" => new Formula.AddressOf(places.Read(Next())),
            ['\'', ..] => Characters(token),
            [':', .. var digits] => new Formula.Number(
                Octal.ParseDecimal(digits) ?? throw NotANumber(token),
                IsDecimal: true
            ),
            [>= '0' and <= '9', ..] when !token.Contains(':') => new Formula.Number(
                Octal.ParseNumber(token) ?? throw NotANumber(token)
            ),
            _ when char.IsAsciiLetterOrDigit(token[0]) => Named(token),
            _ => throw Unexpected(token),
        };
    }

    /// <summary>
    /// After the name of a word, <c>+n</c> with no blanks means a later word. After any other it adds.
    /// </summary>
    private Formula Named(string token)
    {
        var parts = token.Split('+');
        var value = ValueNamed(parts[0]);
        if (value is null)
            return new Formula.WordAt(new Formula.AddressOf(places.Read(token)));
        return parts is [_, var more]
            ? new Formula.Sum(value, 1, new Formula.Number(Octal.ParseNumber(more) ?? throw NotANumber(more)))
            : value;
    }

    /// <summary>A register or a number, or null for a word of core.</summary>
    private Formula? ValueNamed(string name)
    {
        if ((name == Register.Counter.Name ? Register.Counter : Register.Named(name)) is { } register)
            return new Formula.InRegister(register);
        var meaning = places.MeaningOf(name)
            ?? throw new InputException($"'{name}' is not a register, or a name in a program{places.Advice(name)}");
        return meaning.Number is { } number ? new Formula.Number(number) : null;
    }

    private static Formula.Number Characters(string token) =>
        token is [_, .. { Length: <= CharacterSet.PerWord } inner, '\''] && inner.All(CharacterSet.Contains)
            ? new(CharacterSet.Encode(inner)[0].Bits)
            : throw new InputException($"{token} is not text of at most four of the machine's characters, in quotes");

    private static InputException NotANumber(string token) =>
        new($"'{token}' is not a number: write 100, octal with a leading zero as 0144, or decimal digits as :100");

    private Formula Closed(Formula inner, string bracket) =>
        Take(bracket) is null ? throw new InputException($"a '{bracket}' is missing in '{text}'") : inner;

    private string Next() =>
        tokens.TryDequeue(out var token) ? token : throw new InputException($"a value is missing in '{text}'");

    private string? Take(params string[] wanted) =>
        tokens.TryPeek(out var next) && wanted.Contains(next) ? tokens.Dequeue() : null;

    private InputException Unexpected(string token) => new($"unexpected '{token}' in '{text}'");

    /// <summary>Text, a name with its program and offset, a number, or a sign.</summary>
    [GeneratedRegex(@"'[^']*'?|([A-Z0-9][A-Z0-9-]*:)?[A-Z][A-Z0-9]*(\+[0-9]+)?|:?[0-9][A-Z0-9]*|[=!<>]=|&&|\|\||\S")]
    private static partial Regex Token();
}
