using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BossActors.Processor;

/// <summary>
/// Carries out the usual cases of the usual instructions in one tight loop. Anything else, such as an overflow, a field
/// select or the edge of core, is left untouched for <see cref="Interpreter"/>, which stays the definition of every
/// instruction.
/// </summary>
internal sealed class FastInterpreter(Cpu cpu, Core memory)
{
    /// <summary>A control word with any of these bits is a field select, or a chain that goes on.</summary>
    public const int NotLastAddress = Word.SignBit | (7 << 17);

    private const long Cycle = Budget.Cycle,
        OneCycle = Cycle + 1,
        TwoCycles = OneCycle + Cycle,
        ThreeCycles = TwoCycles + Cycle;

    private readonly Word[] words = memory.Words;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int At(ref int first, int offset) => ref Unsafe.Add(ref first, (uint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int Bits(Word[] row) => ref Unsafe.As<Word, int>(ref MemoryMarshal.GetArrayDataReference(row));

    /// <summary>
    /// Runs until the budget is spent or an instruction has no shortcut, and returns what is left. It calls nothing, so
    /// that its variables stay in registers. Core is read without bounds checks: the counter and each address are
    /// compared with its top first.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public long Burst(long left, out Exit exit)
    {
        ref var core = ref Bits(words);
        ref var ar = ref Bits(cpu.Ar);
        ref var index = ref MemoryMarshal.GetArrayDataReference(cpu.Index);
        ref var table = ref MemoryMarshal.GetArrayDataReference(Shortcuts.Table);

        // The last word is left out, so that the word after any address is in core too, and the counter never wraps
        // round.
        var top = (uint)words.Length - 1;
        var counter = cpu.Counter;
        exit = Exit.None;
        while (left >= 0 && (uint)counter < top)
        {
            var word = At(ref core, counter);
            int entry = Unsafe.Add(ref table, (uint)(word >> 10) & 1023);
            var address = ((word & (Instruction.Reach - 1)) + At(ref index, (word >> 20) & 15)) & Word.AddressMask;
            if ((uint)address >= top)
                break;
            if ((word & Word.SignBit) != 0)
            {
                var control = At(ref core, address);
                address = (control + At(ref index, (control >> 20) & 15)) & Word.AddressMask;
                if ((control & NotLastAddress) != 0 || (uint)address >= top)
                    break;
                left -= Cycle;
            }

            int a,
                m;
            switch ((Shortcut)entry)
            {
                case Shortcut.Load:
                    At(ref ar, entry >> 8) = At(ref core, address);
                    break;
                case Shortcut.LoadNegated:
                    At(ref ar, entry >> 8) = At(ref core, address) ^ Word.SignBit;
                    break;
                case Shortcut.LoadTwo:
                    if (address < 1)
                        goto default;
                    At(ref ar, entry >> 8) = At(ref core, address - 1);
                    At(ref ar, (entry >> 8) + 1) = At(ref core, address);
                    left -= Cycle;
                    break;
                case Shortcut.LoadFour:
                    if (address < 3)
                        goto default;
                    Vector128.LoadUnsafe(ref At(ref core, address - 3)).StoreUnsafe(ref ar);
                    left -= 3 * Cycle;
                    break;
                case Shortcut.Store:
                    At(ref core, address) = At(ref ar, entry >> 8);
                    break;
                case Shortcut.StoreZero:
                    At(ref core, address) = 0;
                    break;
                case Shortcut.StoreTwo:
                    if (address < 1)
                        goto default;
                    At(ref core, address - 1) = At(ref ar, entry >> 8);
                    At(ref core, address) = At(ref ar, (entry >> 8) + 1);
                    left -= Cycle;
                    break;
                case Shortcut.StoreFour:
                    if (address < 3)
                        goto default;
                    Vector128.LoadUnsafe(ref ar).StoreUnsafe(ref At(ref core, address - 3));
                    left -= 3 * Cycle;
                    break;
                case Shortcut.Add:
                    a = Arithmetic.Sum(At(ref ar, entry >> 8), At(ref core, address));
                    if (a < 0)
                        goto default;
                    At(ref ar, entry >> 8) = a;
                    break;
                case Shortcut.Subtract:
                    a = Arithmetic.Sum(At(ref ar, entry >> 8), At(ref core, address) ^ Word.SignBit);
                    if (a < 0)
                        goto default;
                    At(ref ar, entry >> 8) = a;
                    break;
                case Shortcut.AddDecimal or Shortcut.SubtractDecimal:
                    a = Arithmetic.DecimalSum(
                        At(ref ar, entry >> 8),
                        At(ref core, address) ^ ((Shortcut)entry == Shortcut.AddDecimal ? 0 : Word.SignBit)
                    );
                    if (a < 0)
                        goto default;
                    At(ref ar, entry >> 8) = a;
                    break;
                case Shortcut.Or:
                    At(ref ar, entry >> 8) |= At(ref core, address);
                    break;
                case Shortcut.And:
                    At(ref ar, entry >> 8) &= At(ref core, address);
                    break;
                case Shortcut.Rotate:
                    At(ref ar, entry >> 8) = Editing.Rotate(new(At(ref ar, entry >> 8)), address).Bits;
                    left -= 2 * Cycle;
                    break;
                case Shortcut.Compare:
                    cpu.Comparison = Arithmetic.CompareOne(At(ref ar, entry >> 8), At(ref core, address));
                    break;
                case Shortcut.CompareFour:
                    if (
                        address < 3
                        || Arithmetic.CompareFour(ref ar, ref At(ref core, address - 3))
                            is not (not Comparison.None and var order)
                    )
                        goto default;
                    cpu.Comparison = order;
                    left -= 3 * Cycle;
                    break;
                case Shortcut.Jump:
                    if (address == counter)
                        goto default;
                    counter = address;
                    left = left - OneCycle;
                    continue;
                case Shortcut.JumpOnComparison:
                    if (((int)cpu.Comparison & (entry >> 8)) == 0)
                        break;
                    counter = address;
                    left = left - OneCycle;
                    continue;
                case Shortcut.JumpOnPlus:
                    if ((At(ref ar, entry >> 8) & Word.SignBit) != 0)
                        break;
                    counter = address;
                    left = left - OneCycle;
                    continue;
                case Shortcut.JumpOnSense:
                    if ((cpu.Sense & (entry >> 8)) == 0)
                        break;
                    counter = address;
                    left = left - OneCycle;
                    continue;
                case Shortcut.Call:
                    At(ref core, address) = counter + 1;
                    counter = address + 1;
                    left = left - ThreeCycles;
                    if (!Interpreter.IsRoutine(counter, new(At(ref core, counter))))
                        continue;
                    exit = Exit.Routine;
                    goto Stop;
                case Shortcut.LoadIndex:
                    At(ref index, entry >> 8) = At(ref core, address) & Word.AddressMask;
                    left -= Cycle;
                    break;
                case Shortcut.StoreIndex:
                    At(ref core, address) = At(ref index, entry >> 8);
                    left -= Cycle;
                    break;
                case Shortcut.StepIndex:
                    At(ref index, entry >> 8) = Arithmetic.Stepped(
                        At(ref index, entry >> 8),
                        new(At(ref core, address))
                    );
                    left -= Cycle;
                    break;
                case Shortcut.StepAndCompareIndex:
                    m = At(ref core, address);
                    a = At(ref index, entry >> 8) = Arithmetic.Stepped(At(ref index, entry >> 8), new(m));
                    cpu.Comparison = Arithmetic.CompareOne(a, (m >> 9) & Word.AddressMask);
                    left -= 2 * Cycle;
                    break;
                case Shortcut.NoOperation:
                    if ((At(ref core, counter) & Word.SignBit) != 0)
                        goto default;
                    break;
                default:
                    if ((At(ref core, counter) & Word.SignBit) != 0)
                        left += Cycle;
                    goto Stop;
            }

            // A case that takes longer than this has taken off the difference.
            counter++;
            left -= TwoCycles;
        }

        Stop:
        cpu.Counter = counter;
        return left;
    }
}
