using System.Reflection.Emit;
using static System.Reflection.Emit.OpCodes;

namespace BossActors.Processor;

/// <summary>
/// Writes the IL of <see cref="CompiledCode"/>. As with a shortcut, each instruction leaves the method before it has
/// changed anything if its case is not the usual one, and every address is compared with the top of core before it is
/// used.
/// </summary>
/// <param name="chosen">
/// The addresses to compile, in order. The table of entries has 1 for the first, and 0 for any other.
/// </param>
internal sealed class CodeWriter(ILGenerator il, Core core, List<Address> chosen)
{
    public static readonly ImmutableArray<Type> Parameters =
    [
        typeof(Cpu),
        typeof(Word).MakeByRefType(),
        typeof(Word).MakeByRefType(),
        typeof(Address).MakeByRefType(),
        typeof(short).MakeByRefType(),
        typeof(long),
        typeof(Exit).MakeByRefType(),
    ];

    private const short CpuArgument = 0,
        CoreArgument = 1,
        ArArgument = 2,
        IndexArgument = 3,
        EntriesArgument = 4,
        LeftArgument = 5,
        ExitArgument = 6;

    private readonly LocalBuilder counter = il.DeclareLocal(typeof(Address)),
        address = il.DeclareLocal(typeof(Address));
    private readonly LocalBuilder comparison = il.DeclareLocal(typeof(Comparison)),
        value = il.DeclareLocal(typeof(int));
    private readonly Label dispatch = il.DefineLabel(),
        leave = il.DefineLabel(),
        called = il.DefineLabel();
    private readonly Label[] labels = [.. chosen.Select(_ => il.DefineLabel())];

    private delegate Comparison FourWords(ref int left, ref int right);

    /// <summary>Whether there is code for an instruction.</summary>
    public static bool Takes(Instruction instruction) =>
        InstructionSet.Decode(instruction) is { } operation
        && operation.Mnemonic switch
        {
            Mnemonic.LA or Mnemonic.SA => int.IsPow2(
                (instruction.Register >> int.TrailingZeroCount(instruction.Register)) + 1
            ),
            Mnemonic.C => instruction.Register == 15 || int.IsPow2(instruction.Register),
            Mnemonic.LAN
            or Mnemonic.BA
            or Mnemonic.BS
            or Mnemonic.DA
            or Mnemonic.DS
            or Mnemonic.OR
            or Mnemonic.AND
            or Mnemonic.BRR => int.IsPow2(instruction.Register),
            Mnemonic.J or Mnemonic.JL or Mnemonic.JE or Mnemonic.JG or Mnemonic.JP or Mnemonic.JS or Mnemonic.SLJ =>
                true,
            Mnemonic.SZ or Mnemonic.LX or Mnemonic.SX or Mnemonic.IX or Mnemonic.IXC or Mnemonic.NOP => true,
            _ => false,
        };

    public void Write(IReadOnlyDictionary<Address, Visits> trace)
    {
        Get(nameof(Cpu.Counter)).Op(Stloc, counter).Get(nameof(Cpu.Comparison)).Op(Stloc, comparison);
        il.MarkLabel(dispatch);
        Argument(EntriesArgument)
            .Op(Ldloc, counter)
            .Op(Conv_U)
            .Number(sizeof(short))
            .Op(Mul, Add, Ldind_I2)
            .Number(1)
            .Op(Sub);
        il.Emit(Switch, labels);
        Go(Br, leave);
        for (var i = 0; i < chosen.Count; i++)
        {
            il.MarkLabel(labels[i]);
            Write(chosen[i], new(core[chosen[i]]), trace[chosen[i]].Target);
        }

        il.MarkLabel(called);
        Op(Ldloc, counter).InCore(counter).Op(Ldobj, typeof(Word)).Invoke(Interpreter.IsRoutine).Go(Brfalse, dispatch);
        Argument(ExitArgument).Number((int)Exit.Routine).Op(Stind_I4);
        il.MarkLabel(leave);
        Set(nameof(Cpu.Counter), counter).Set(nameof(Cpu.Comparison), comparison).Argument(LeftArgument).Op(Ret);
    }

    private void Write(Address at, Instruction instruction, Address usualTarget)
    {
        var operation = InstructionSet.Decode(instruction)
            ?? throw new ArgumentException("The instruction is illegal.", nameof(instruction));
        var words = operation.OperandWords(instruction.Register);
        var named = operation.OperandFor(instruction.Register);
        var cycles =
            operation.Cycles
            + Math.Max(0, words - 1)
            + (instruction.Indirect && operation.Address != AddressUse.None ? 1 : 0);

        Number(at).Op(Stloc, counter).Argument(LeftArgument).Number(0).Op(Conv_I8).Go(Blt, leave);
        Element(CoreArgument, at).Op(Ldind_I4).Number(instruction.Word.Bits).Go(Bne_Un, leave);
        if (operation.Address != AddressUse.None)
            FindOperand(instruction, words);
        switch (operation.Mnemonic)
        {
            case Mnemonic.J:
                Op(Ldloc, address)
                    .Number(at)
                    .Go(Beq, leave)
                    .Spend(cycles)
                    .Op(Ldloc, address)
                    .Jump(usualTarget, dispatch);
                return;
            case Mnemonic.SLJ:
                InCore(address).Number(at + 1).Op(Stind_I4).Spend(cycles).Op(Ldloc, address).Number(1).Op(Add);
                Jump(usualTarget < Instruction.Reach ? -1 : usualTarget, called);
                return;
            case Mnemonic.JL or Mnemonic.JE or Mnemonic.JG or Mnemonic.JP or Mnemonic.JS:
                var notTaken = il.DefineLabel();
                Condition(operation.Mnemonic, named)
                    .Go(operation.Mnemonic == Mnemonic.JP ? Brtrue : Brfalse, notTaken)
                    .Spend(cycles++)
                    .Op(Ldloc, address)
                    .Jump(usualTarget, dispatch);
                il.MarkLabel(notTaken);
                break;
            default:
                if (operation.Register == RegisterUse.Set)
                    OnRegisters(operation.Mnemonic, Cpu.Ar1 - int.Log2(named), words);
                else
                    Other(operation.Mnemonic, named);
                break;
        }

        Spend(cycles);
        if (chosen.BinarySearch(at + 1) < 0)
            Number(at + 1).Op(Stloc, counter).Go(Br, leave);
    }

    // The last word of core is left out, so that the word after any address is in core too.
    private void FindOperand(Instruction instruction, int words)
    {
        Number(instruction.M);
        if (instruction.Index != 0)
            Element(IndexArgument, instruction.Index).Op(Ldind_I4, Add).Number(Word.AddressMask).Op(And);
        Op(Dup).Op(Stloc, address).Number(core.Size - 1).Go(Bge_Un, leave);
        if (instruction.Indirect)
        {
            InCore(address)
                .Op(Ldind_I4, Dup)
                .Op(Stloc, value)
                .Number(FastInterpreter.NotLastAddress)
                .Op(And)
                .Go(Brtrue, leave);
            Argument(IndexArgument)
                .Op(Ldloc, value)
                .Number(20)
                .Op(Shr)
                .Number(15)
                .Op(And, Conv_U)
                .Number(sizeof(Address))
                .Op(Mul, Add, Ldind_I4);
            Op(Ldloc, value)
                .Op(Add)
                .Number(Word.AddressMask)
                .Op(And, Dup)
                .Op(Stloc, address)
                .Number(core.Size - 1)
                .Go(Bge_Un, leave);
        }

        if (words > 1)
            Op(Ldloc, address).Number(words - 1).Op(Sub, Dup).Op(Stloc, address).Number(0).Go(Blt, leave);
    }

    /// <summary>By now the address is that of the operand's first word.</summary>
    private void OnRegisters(Mnemonic mnemonic, int first, int words)
    {
        switch (mnemonic)
        {
            case Mnemonic.LA:
                Element(ArArgument, first).InCore(address).Copy(words);
                break;
            case Mnemonic.SA:
                InCore(address).Element(ArArgument, first).Copy(words);
                break;
            case Mnemonic.LAN:
                Element(ArArgument, first).Operand().Number(Word.SignBit).Op(Xor, Stind_I4);
                break;
            case Mnemonic.OR or Mnemonic.AND:
                Element(ArArgument, first).Ar(first).Operand().Op(mnemonic == Mnemonic.OR ? Or : And, Stind_I4);
                break;
            case Mnemonic.BRR:
                Element(ArArgument, first)
                    .Element(ArArgument, first)
                    .Op(Ldobj, typeof(Word))
                    .Op(Ldloc, address)
                    .Invoke(Editing.Rotate)
                    .Op(Stobj, typeof(Word));
                break;
            case Mnemonic.C when words == 1:
                Ar(first).Operand().Invoke(Arithmetic.CompareOne).Op(Stloc, comparison);
                break;
            case Mnemonic.C:
                Argument(ArArgument)
                    .InCore(address)
                    .Invoke(new FourWords(Arithmetic.CompareFour))
                    .Op(Dup)
                    .Op(Stloc, value)
                    .Go(Brfalse, leave)
                    .Op(Ldloc, value)
                    .Op(Stloc, comparison);
                break;
            default:
                Ar(first).Operand().Number(mnemonic is Mnemonic.BS or Mnemonic.DS ? Word.SignBit : 0).Op(Xor);
                Invoke(
                    mnemonic is Mnemonic.BA or Mnemonic.BS
                        ? new Func<int, int, int>(Arithmetic.Sum)
                        : Arithmetic.DecimalSum
                );
                Op(Dup)
                    .Op(Stloc, value)
                    .Number(0)
                    .Go(Blt, leave)
                    .Element(ArArgument, first)
                    .Op(Ldloc, value)
                    .Op(Stind_I4);
                break;
        }
    }

    private void Other(Mnemonic mnemonic, int index)
    {
        switch (mnemonic)
        {
            case Mnemonic.SZ:
                InCore(address).Number(0).Op(Stind_I4);
                break;
            case Mnemonic.LX:
                Element(IndexArgument, index).Operand().Number(Word.AddressMask).Op(And, Stind_I4);
                break;
            case Mnemonic.SX:
                InCore(address).Element(IndexArgument, index).Copy(1);
                break;
            case Mnemonic.IX or Mnemonic.IXC:
                Element(IndexArgument, index)
                    .Op(Dup, Ldind_I4)
                    .InCore(address)
                    .Op(Ldobj, typeof(Word))
                    .Invoke(Arithmetic.Stepped)
                    .Op(Stind_I4);
                if (mnemonic == Mnemonic.IXC)
                    Element(IndexArgument, index)
                        .Op(Ldind_I4)
                        .Operand()
                        .Number(9)
                        .Op(Shr)
                        .Number(Word.AddressMask)
                        .Op(And)
                        .Invoke(Arithmetic.CompareOne)
                        .Op(Stloc, comparison);
                break;
        }
    }

    /// <summary>Leaves the bit that a jump tests.</summary>
    private CodeWriter Condition(Mnemonic jump, int named) =>
        (
            jump switch
            {
                Mnemonic.JP => Ar(Cpu.Ar1 - int.Log2(named)).Number(Word.SignBit),
                Mnemonic.JS => Get(nameof(Cpu.Sense)).Number(1 << (named - 1)),
                _ => Op(Ldloc, comparison)
                    .Number(
                        (int)(
                            jump == Mnemonic.JL ? Comparison.Low
                            : jump == Mnemonic.JE ? Comparison.Equal
                            : Comparison.Greater
                        )
                    ),
            }
        ).Op(And);

    /// <summary>Goes to the address on the stack: straight there, if it is the one that the trace saw.</summary>
    private void Jump(Address usualTarget, Label otherwise)
    {
        Op(Stloc, counter);
        if (chosen.BinarySearch(usualTarget) is >= 0 and var place)
            Op(Ldloc, counter).Number(usualTarget).Go(Beq, labels[place]);
        Go(Br, otherwise);
    }

    private CodeWriter Spend(int cycles)
    {
        Argument(LeftArgument).Number((int)Budget.Cost(cycles)).Op(Conv_I8, Sub);
        il.Emit(Starg, LeftArgument);
        return this;
    }

    private void Copy(int words) => _ = words == 1 ? Op(Ldind_I4, Stind_I4) : Number(words * sizeof(int)).Op(Cpblk);

    private CodeWriter Ar(int position) => Element(ArArgument, position).Op(Ldind_I4);

    private CodeWriter Operand() => InCore(address).Op(Ldind_I4);

    private CodeWriter InCore(LocalBuilder at) =>
        Argument(CoreArgument).Op(Ldloc, at).Op(Conv_U).Number(sizeof(int)).Op(Mul, Add);

    private CodeWriter Element(short argument, int position) =>
        Argument(argument).Number(position * sizeof(int)).Op(Add);

    private CodeWriter Get(string property) =>
        Argument(CpuArgument).Invoke(typeof(Cpu).GetProperty(property)?.GetMethod);

    private CodeWriter Set(string property, LocalBuilder from) =>
        Argument(CpuArgument).Op(Ldloc, from).Invoke(typeof(Cpu).GetProperty(property)?.SetMethod);

    private CodeWriter Invoke(Delegate function) => Invoke(function.Method);

    private CodeWriter Invoke(System.Reflection.MethodInfo? method)
    {
        il.Emit(Call, method ?? throw new ArgumentNullException(nameof(method)));
        return this;
    }

    private CodeWriter Argument(short number)
    {
        il.Emit(Ldarg, number);
        return this;
    }

    private CodeWriter Number(int number)
    {
        il.Emit(Ldc_I4, number);
        return this;
    }

    private CodeWriter Go(OpCode branch, Label to)
    {
        il.Emit(branch, to);
        return this;
    }

    private CodeWriter Op(OpCode code, LocalBuilder local)
    {
        il.Emit(code, local);
        return this;
    }

    private CodeWriter Op(OpCode code, Type type)
    {
        il.Emit(code, type);
        return this;
    }

    private CodeWriter Op(params ReadOnlySpan<OpCode> codes)
    {
        foreach (var code in codes)
            il.Emit(code);
        return this;
    }
}
