namespace BossActors.Processor;

/// <summary>The value of an expression, and how it depends on what is settled only at load time.</summary>
/// <param name="Moves">
/// How many times the program's displacement is in it: 1 for an address in the program, 0 for a number.
/// </param>
/// <param name="Undefined">The symbols, defined by the operator, that are added to it.</param>
/// <param name="SupervisorPart">The part of it that is the sum of the supervisor's names.</param>
internal readonly record struct Value(long Number, int Moves, ImmutableArray<string> Undefined, long SupervisorPart = 0)
{
    public Value(long number, int moves = 0)
        : this(number, moves, []) { }
}

/// <summary>Evaluates sums and products of numbers, names, text and <c>$</c>.</summary>
internal sealed class Expression(string text, Func<string, Value> lookUp, bool relocatable)
{
    private const long Largest = 1L << 40;
    private int position;

    private char Next
    {
        get
        {
            while (position < text.Length && text[position] == ' ')
                position++;
            return position < text.Length ? text[position] : '\0';
        }
    }

    public Value Evaluate()
    {
        var sum = Next is '+' or '-' ? new Value(0) : Product();
        while (Next is '+' or '-')
        {
            var sign = text[position++] == '+' ? 1 : -1;
            var term = Product();
            if (sign < 0 && !term.Undefined.IsEmpty)
                throw new AssemblyError($"{term.Undefined[0]} is defined by the operator, so it can only be added");
            sum = new(
                InRange(sum.Number + (sign * term.Number)),
                sum.Moves + (sign * term.Moves),
                [.. sum.Undefined, .. term.Undefined],
                sum.SupervisorPart + (sign * term.SupervisorPart)
            );
        }

        if (position < text.Length)
            throw new AssemblyError($"unexpected '{text[position..]}' in '{text}'; {CommonMistakes.CommentRule}");
        if (sum.Moves is 0 or 1)
            return sum;
        return relocatable
            ? throw new AssemblyError($"'{text}' cannot be relocated: it is neither an address nor a number")
            : sum with
            {
                Moves = 0,
            };
    }

    private Value Product()
    {
        var product = Term();
        while (Next is '*' or '/')
        {
            var divide = text[position++] == '/';
            var factor = Term();
            if (!product.Undefined.IsEmpty || !factor.Undefined.IsEmpty)
                throw new AssemblyError($"'{text}' uses a symbol that the operator defines, which can only be added");
            if (relocatable && (product.Moves != 0 || factor.Moves != 0))
                throw new AssemblyError($"'{text}' cannot be relocated: it multiplies or divides an address");
            if (divide && factor.Number == 0)
                throw new AssemblyError($"'{text}' divides by zero");
            product = new(InRange(divide ? product.Number / factor.Number : (Int128)product.Number * factor.Number));
        }

        return product;
    }

    private Value Term()
    {
        var first = Next;
        var start = position++;
        if (first == '$')
            return lookUp("$");
        if (first == '\'')
            return Text(start);
        if (first != ':' && !char.IsAsciiLetterOrDigit(first))
            throw new AssemblyError(
                first == '\0' ? $"a value is missing in '{text}'" : $"unexpected '{first}' in '{text}'"
            );

        while (position < text.Length && char.IsAsciiLetterOrDigit(text[position]))
            position++;
        var token = text[start..position];
        if (char.IsAsciiLetter(first))
            return lookUp(token);
        if (first == ':')
        {
            return token.Length <= ExcessThree.PerWord + 1 && Octal.ParseDecimal(token.AsSpan(1)) is { } digits
                ? new(ExcessThree.Encode(false, digits).Bits)
                : throw new AssemblyError($"'{token}' must have one to six decimal digits");
        }

        return Octal.ParseNumber(token) is { } number
            ? new(number)
            : throw new AssemblyError($"'{token}' is not a number that fits a word{Radix(token)}");
    }

    private static string Radix(string token) =>
        !token.All(char.IsAsciiDigit) ? " (a number is decimal, or octal with a leading zero)"
        : token[0] == '0' ? " (a leading zero means octal)"
        : "";

    private Value Text(int start)
    {
        do position = text.IndexOf('\'', position) + 1;
        while (position > 0 && position < text.Length && text[position] == '\'' && ++position > 0);

        return
            position > 0
            && Statement.QuotedText(text[start..position]) is { Length: <= CharacterSet.PerWord } characters
            ? new(CharacterSet.Encode(characters)[0].Bits)
            : throw new AssemblyError($"text within an expression holds at most four characters: {text}");
    }

    private long InRange(Int128 number) =>
        Int128.Abs(number) < Largest ? (long)number : throw new AssemblyError($"'{text}' is too large");
}
