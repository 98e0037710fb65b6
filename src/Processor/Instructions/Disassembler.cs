namespace BossActors.Processor;

/// <summary>Turns a word back into a line of source that assembles to the same word.</summary>
internal static class Disassembler
{
    public static string Disassemble(Word word)
    {
        var instruction = new Instruction(word);
        if (InstructionSet.Decode(instruction) is not { } operation || !IsAsAssembled(instruction, operation))
            return $"{(word.IsMinus ? '-' : '+')} 0{Octal.Format(word.Magnitude, 8)}";

        List<string> operands = [];
        if (operation.NamesRegister)
            operands.Add($"{operation.OperandFor(instruction.Register)}");
        if (operation.Address != AddressUse.None)
        {
            operands.Add($"{(instruction.Indirect ? "*" : "")}0{Octal.Format(instruction.M, 1)}");
            if (instruction.Index != 0)
                operands.Add($"{instruction.Index}");
        }

        return $"{operation.Mnemonic} {string.Join(',', operands)}".TrimEnd();
    }

    // Bits that the processor ignores have no place in the mnemonic form, so a word with any is shown as data.
    private static bool IsAsAssembled(Instruction instruction, Operation operation) =>
        (operation.Register != RegisterUse.Ignored || instruction.Register == 0)
        && (operation.Address != AddressUse.None || instruction is { M: 0, Index: 0, Indirect: false });
}
