namespace BossActors.Host.Study;

/// <summary>Some bits of a word.</summary>
internal readonly record struct Bits(Spot Spot, int Mask);

/// <summary>
/// Says where an instruction puts values, and which bits each comes from. It is made with the machine as it was just
/// before. What only decides an address or a jump is no part of a value.
/// </summary>
internal sealed class InstructionFlow
{
    private const int Whole = Word.AllBits;

    private readonly Mnemonic mnemonic;
    private readonly Operand operand;
    private readonly int named;
    private readonly Machine machine;
    private readonly Spot[] registers;
    private readonly Spot[] words;

    private InstructionFlow(Instruction instruction, Operation operation, Operand operand, Machine machine)
    {
        this.operand = operand;
        this.machine = machine;
        mnemonic = operation.Mnemonic;
        named = instruction.Register;
        registers = [.. Enumerable.Range(0, Spot.ArithmeticRegisters).Where(IsNamed).Select(Spot.Arithmetic)];
        var count = operation.OperandWords(named);
        words = [.. Enumerable.Range(operand.Last - count + 1, count).Select(Spot.InCore)];
    }

    /// <summary>Where it puts values.</summary>
    public Spot[] Targets =>
        mnemonic switch
        {
            Mnemonic.SA or Mnemonic.SAN or Mnemonic.SAA or Mnemonic.SZ or Mnemonic.SX => words,
            Mnemonic.SLJ or Mnemonic.SC or Mnemonic.ST => words,
            Mnemonic.LC => [Spot.InCore(named)],
            Mnemonic.LX or Mnemonic.IX or Mnemonic.IXC => [Spot.Index(named)],
            Mnemonic.DM => [Spot.Arithmetic(Cpu.Ar4), Spot.Arithmetic(Cpu.Ar2)],
            Mnemonic.DD => [Spot.Arithmetic(Cpu.Ar8), Spot.Arithmetic(Cpu.Ar4)],
            Mnemonic.BAH or Mnemonic.BSH or Mnemonic.DAH or Mnemonic.DSH => [registers[1]],
            _ => registers,
        };

    /// <summary>What an instruction that takes a value from nowhere puts there.</summary>
    public string WhatItMakes =>
        mnemonic switch
        {
            Mnemonic.SLJ => "a return address",
            Mnemonic.RT => "a key that the operator struck",
            Mnemonic.RCK => "the clock",
            Mnemonic.SC or Mnemonic.ST => "a channel's counter",
            Mnemonic.ASR or Mnemonic.ASL => "blanks",
            _ => "zeros",
        };

    /// <summary>Null for one that puts no value anywhere.</summary>
    public static InstructionFlow? At(Address address, Machine machine)
    {
        var instruction = new Instruction(machine.Core.Peek(address));
        if (InstructionSet.Decode(instruction) is not { } operation || !MovesValues(operation))
            return null;
        var operand =
            operation.Address == AddressUse.None ? default : Operand.Of(instruction, machine.Cpu, machine.Core);
        var count = operation.OperandWords(instruction.Register);
        var isSound =
            operand.Trouble == OperandTrouble.None
            && (count == 0 || machine.Core.Holds(operand.Last - count + 1, count));
        return isSound ? new(instruction, operation, operand, machine) : null;
    }

    /// <summary>The bits of a target that it leaves as they were.</summary>
    public int Kept(int target) =>
        mnemonic is Mnemonic.LF or Mnemonic.SA or Mnemonic.SAN or Mnemonic.SAA or Mnemonic.SZ or Mnemonic.SX
            ? Whole & ~Selected(target)
            : 0;

    /// <summary>Where some bits of a target come from.</summary>
    public IEnumerable<Bits> Sources(int target, int mask) => AllSources(target, mask).Where(bits => bits.Mask != 0);

    private static bool MovesValues(Operation operation) =>
        operation.Mnemonic switch
        {
            Mnemonic.C or Mnemonic.CM or Mnemonic.CPA or Mnemonic.CPZ => false,
            Mnemonic.SZ or Mnemonic.SLJ or Mnemonic.DM or Mnemonic.DD => true,
            Mnemonic.LC or Mnemonic.SC or Mnemonic.ST => true,
            _ => operation.Register is RegisterUse.Set or RegisterUse.Pair or RegisterUse.Index,
        };

    private static Word[] Masks(int count, int target, int mask) =>
        [.. Enumerable.Range(0, count).Select(i => new Word(i == target ? mask : 0))];

    private bool IsNamed(int position) => (named & (8 >> position)) != 0;

    private int Selected(int word) => operand.Mask(word, words.Length);

    private Bits OfWord(int word, int mask = Whole) => new(words[word], mask & Selected(word));

    private IEnumerable<Bits> AllWords => words.Select((_, word) => OfWord(word));

    private IEnumerable<Bits> AllSources(int target, int mask) =>
        mnemonic switch
        {
            Mnemonic.LA or Mnemonic.LAN or Mnemonic.LAE or Mnemonic.LF or Mnemonic.LC => [OfWord(target, mask)],
            Mnemonic.SA or Mnemonic.SAN => [new(registers[target], mask)],
            Mnemonic.LX => [OfWord(0, mask & Word.AddressMask)],
            Mnemonic.SX => [new(Spot.Index(named), mask & Word.AddressMask)],
            Mnemonic.IX or Mnemonic.IXC => [new(Spot.Index(named), Word.AddressMask), OfWord(0)],
            Mnemonic.BA or Mnemonic.BS or Mnemonic.DA or Mnemonic.DS =>
            [
                .. registers.Select(register => new Bits(register, Whole)),
                .. AllWords,
            ],
            Mnemonic.BAH or Mnemonic.BSH or Mnemonic.DAH or Mnemonic.DSH => [new(registers[0], Whole), OfWord(0)],
            Mnemonic.DM => [new(Spot.Arithmetic(Cpu.Ar8), Whole), OfWord(0)],
            Mnemonic.DD => [new(Spot.Arithmetic(Cpu.Ar8), Whole), new(Spot.Arithmetic(Cpu.Ar4), Whole), OfWord(0)],
            Mnemonic.OR or Mnemonic.AND => Logical(target, mask),
            Mnemonic.DSR or Mnemonic.ASR => Shifted(target, mask, operand.Last),
            Mnemonic.DSL or Mnemonic.ASL => Shifted(target, mask, -operand.Last),
            Mnemonic.BRR => [new(registers[target], Editing.Rotate(new(mask), 25 - (operand.Last % 25)).Bits)],
            Mnemonic.LAD or Mnemonic.SAA => Converted(target, mask),
            _ => [],
        };

    /// <summary>A side counts unless the other decides those bits alone.</summary>
    private IEnumerable<Bits> Logical(int target, int mask)
    {
        var register = new Bits(registers[target], mask);
        var word = OfWord(target, mask);
        var inRegister = machine.Cpu.Ar[register.Spot.Number].Bits & mask;
        var inWord = machine.Core.Peek(word.Spot.Number).Bits & word.Mask;
        if (mnemonic == Mnemonic.AND)
            return [register with { Mask = inWord }, word with { Mask = inRegister & word.Mask }];
        return inRegister == 0 == (inWord == 0) ? [register, word] : [inRegister != 0 ? register : word];
    }

    /// <summary>Shifting the mask the other way finds its sources.</summary>
    private IEnumerable<Bits> Shifted(int target, int mask, int right)
    {
        var masks = Masks(registers.Length, target, mask);
        var fill = new Word[registers.Length];
        if (mnemonic is Mnemonic.ASR or Mnemonic.ASL)
        {
            Editing.ShiftCharacters(masks, -right);
        }
        else
        {
            Editing.ShiftDigits(masks, -right);
            Editing.ShiftDigits(fill, -right);
        }

        return registers.Select((register, i) => new Bits(register, masks[i].Bits ^ fill[i].Bits));
    }

    /// <summary>So does converting it the other way.</summary>
    private IEnumerable<Bits> Converted(int target, int mask)
    {
        var loads = mnemonic == Mnemonic.LAD;
        var masks = new Word[loads ? words.Length : registers.Length];
        if (loads)
            Editing.ToCharacters(Masks(registers.Length, target, mask & Word.MagnitudeMask), masks);
        else
            Editing.ToDigits(Masks(words.Length, target, mask & Word.MagnitudeMask), masks);

        // Every word gets the sign of the first.
        masks[0] = new(masks[0].Bits | (mask & Word.SignBit));
        return masks.Select((source, i) => loads ? OfWord(i, source.Bits) : new(registers[i], source.Bits));
    }
}
