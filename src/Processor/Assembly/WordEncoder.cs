namespace BossActors.Processor;

/// <summary>
/// A word before it has a place: its bits, and the expression behind the field that a loader may change.
/// </summary>
internal sealed record EncodedWord(Word Word, Value Source, AddressField Field = AddressField.Full)
{
    public EncodedWord(Word word)
        : this(word, new Value(0)) { }
}

/// <summary>An index register, and the first of the 1,024 words that it covers.</summary>
internal readonly record struct Cover(int Register, Value Base);

/// <summary>
/// Makes the words of one statement, given where it stands and which index registers cover the program there.
/// </summary>
internal sealed class WordEncoder(SymbolTable symbols, Value here, ImmutableArray<Cover> covers, bool relocatable)
{
    /// <summary>How many words a data operand fills. Only text can fill several.</summary>
    public static int SizeOf(string operands) =>
        Statement.QuotedText(operands) is { } text ? CharacterSet.Encode(text).Length : 1;

    /// <summary>
    /// Fills a literal out to its size: text with blanks on the right, and a number with zeros of its own sign on the
    /// left.
    /// </summary>
    public ImmutableArray<EncodedWord> Literal(Literal literal)
    {
        var words = Data(literal.Minus, literal.Operands, literal.Size);
        var zero = Word.Of(
            words[0].Word.IsMinus,
            literal.Operands.StartsWith(':') ? ExcessThree.Encode(false, 0).Bits : 0
        );
        return [.. Enumerable.Repeat(new EncodedWord(zero), literal.Size - words.Length), .. words];
    }

    public ImmutableArray<EncodedWord> Data(bool minus, string operands, int leastTextWords = 1)
    {
        if (Statement.QuotedText(operands) is { } text)
            return
            [
                .. CharacterSet
                    .Encode(text, leastTextWords)
                    .Select(word => new EncodedWord(minus ? word.Negated : word)),
            ];

        var parts = Statement.Split(operands);
        if (parts.Count is 0 or > 4)
            throw new AssemblyError(
                "a data word is a value, or address,index, or left,right,address and perhaps an index"
            );
        if (parts.Count >= 3)
            return [FieldSelect(parts)];

        var chained = parts[0].StartsWith('*');
        var value = symbols.Evaluate(chained ? parts[0][1..] : parts[0], here);
        if (parts.Count == 1 && !chained)
        {
            return Math.Abs(value.Number) <= Word.MagnitudeMask
                ? [new(Word.Of(minus ^ (value.Number < 0), (int)Math.Abs(value.Number)), value)]
                : throw new AssemblyError($"{value.Number} does not fit in 24 bits");
        }

        var index = parts.Count == 2 ? Index(parts[1]) : 0;
        return [new(Word.Of(minus || chained, FullAddress(value)).With(24, 21, index), value)];
    }

    public EncodedWord Scat(List<string> operands)
    {
        if (operands.Count != 2)
            throw new AssemblyError("SCAT takes count,address");
        var address = symbols.Evaluate(operands[1], here);
        return new(
            new ScatWord(
                symbols.Number(operands[0], here, "the count", 0, ScatWord.MaxCount),
                FullAddress(address)
            ).Word,
            address
        );
    }

    public EncodedWord IncrementAndCompare(List<string> operands)
    {
        if (operands.Count != 2)
            throw new AssemblyError("ICW takes limit,step");
        var limit = symbols.Evaluate(operands[0], here);
        var step = symbols.Number(operands[1], here, "the step", -511, 511);
        return new(Word.Of(step < 0, Math.Abs(step)).With(24, 10, FullAddress(limit)), limit, AddressField.Limit);
    }

    /// <summary>
    /// Encodes an instruction. If its address is a literal, <paramref name="literal"/> is where that was put.
    /// </summary>
    public EncodedWord Instruction(Operation operation, List<string> operands, Value? literal)
    {
        var first = operation.NamesRegister ? 1 : 0;
        var hasAddress =
            operation.Address != AddressUse.None
            || WritesIgnoredAddress(operation, operands[Math.Min(first, operands.Count)..]);
        if (operands.Count < first + (hasAddress ? 1 : 0) || operands.Count > first + (hasAddress ? 2 : 0))
            throw new AssemblyError($"{operation.Mnemonic} takes {Form(operation)}");

        var field = operation.FieldFor(first == 1 ? symbols.Number(operands[0], here, "the first operand", 0, 15) : 0)
            ?? throw new AssemblyError($"{operation.Mnemonic} takes {Form(operation)}; '{operands[0]}' will not do");
        if (!hasAddress)
            return new(Processor.Instruction.Encode(operation.Code, field, 0));

        var indirect = operands[first].StartsWith('*');
        var address = literal ?? symbols.Evaluate(indirect ? operands[first][1..] : operands[first], here);
        var (m, index) = Reach(address, operands.ElementAtOrDefault(first + 1), operands[first]);
        return new(
            Processor.Instruction.Encode(operation.Code, field, m, index, indirect),
            address with
            {
                Moves = 0,
            },
            AddressField.Short
        );
    }

    /// <summary>
    /// An address that the processor ignores may be written as 0. That of NOP may be any, for a program to use.
    /// </summary>
    private static bool WritesIgnoredAddress(Operation operation, List<string> address) =>
        address.Count > 0 && (operation.Mnemonic == Mnemonic.NOP || address.TrueForAll(part => part is "0"));

    private static string Form(Operation operation)
    {
        var register = operation.Register switch
        {
            RegisterUse.Set => "registers (a sum of 8, 4, 2 and 1)",
            RegisterUse.Pair => "two registers (a sum of two of 8, 4, 2 and 1)",
            RegisterUse.One => "one register (8, 4, 2 or 1)",
            RegisterUse.Index => "an index register (1 to 15)",
            RegisterUse.Sense => "a sense indicator (1 to 8)",
            RegisterUse.Channel => "a channel (3 to 12)",
            _ => "",
        };
        if (operation.Address == AddressUse.None)
            return register.Length == 0 ? "no operand" : register;
        return $"{register}{(register.Length == 0 ? "" : ", ")}an address and perhaps an index register";
    }

    private static Address FullAddress(Value value) =>
        Math.Abs(value.Number) <= Word.AddressMask
            ? (Address)value.Number & Word.AddressMask
            : throw new AssemblyError($"{value.Number} does not fit in an address of 15 bits");

    private EncodedWord FieldSelect(List<string> parts)
    {
        var left = symbols.Number(parts[0], here, "the left bit", 1, 24);
        var right = symbols.Number(parts[1], here, "the right bit", 1, 24);
        var address = symbols.Evaluate(parts[2], here);
        var (m, index) = Reach(address, parts.ElementAtOrDefault(3), parts[2]);
        return new(ControlWord.FieldSelect(left, right, m, index), address with { Moves = 0 }, AddressField.Short);
    }

    private int Index(string text) => symbols.Number(text, here, "the index register", 0, 15);

    /// <summary>Brings an address within the ten bits of m, by way of a cover register if need be.</summary>
    private (int M, int Index) Reach(Value address, string? index, string text)
    {
        if (address.Number is >= 0 and < Processor.Instruction.Reach && (address.Moves == 0 || !relocatable))
            return ((int)address.Number, index is null ? 0 : Index(index));
        if (address.Number < 0)
            throw new AssemblyError($"the address '{text}' is negative");
        if (index is not null)
            throw new AssemblyError(
                $"'{text}' is beyond the 10 bits of an instruction that names an index; write *({text.TrimStart('*')},{index})"
            );

        foreach (var cover in covers)
        {
            var offset = address.Number - cover.Base.Number;
            if (offset is >= 0 and < Processor.Instruction.Reach && (address.Moves == cover.Base.Moves || !relocatable))
                return ((int)offset, cover.Register);
        }

        var advice = covers.IsEmpty
            ? "put USE 3 at the top of the program"
            : "name one more register with USE, or use an indirect address";
        throw new AssemblyError(
            $"no index register covers '{text}' at 0{Convert.ToString(address.Number, 8)}; {advice}"
        );
    }
}
