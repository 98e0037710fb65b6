namespace BossActors.Host.Study;

/// <summary>
/// Someone who touches core: a program, its type-in subroutine or its own interrupt handler, or one of the three that
/// are always there.
/// </summary>
/// <param name="Key">A program's account, doubled, plus 1 for its type-in subroutine. See also <see cref="NewHandler"/>.</param>
internal sealed record Party(int Key, ulong Bit, string Name)
{
    /// <summary>The parts of the processor's environment, as <see cref="Cpu.Environment"/> lists them.</summary>
    private const int Comparison = 1;
    private const int Sense = 2;
    private const int FirstArithmetic = 4;
    private const int IndexZero = 7;

    private const int KeysOfLevel = 1 << 16;

    /// <summary>
    /// A hash of what its own stores have changed, which is the same again after a turn of a loop that waits.
    /// </summary>
    public ulong Stores { get; set; }

    /// <summary>The registers as it found them on interrupting someone, or null if it has not.</summary>
    public int[]? Found { get; set; }

    /// <summary>How many frames there were then.</summary>
    public int Depth { get; set; }

    /// <summary>A bit for each index register and sense indicator that it has set since then.</summary>
    public uint Borrowed { get; set; }

    /// <summary>For a handler that is running: where the interrupt came.</summary>
    public Address? WayBack { get; set; }

    /// <summary>Whether such a handler has just jumped back.</summary>
    public bool HasLeft { get; set; }

    public bool IsTypeIn => Key % 2 == 1;

    /// <summary>1 for a program's own handler, and 2 for one that has interrupted that.</summary>
    public int HandlerLevel => Key / KeysOfLevel;

    public bool IsHandler => HandlerLevel > 0;

    /// <summary>The key of the handler that interrupts it.</summary>
    public int HandlersKey => Key + KeysOfLevel;

    public Party NewHandler(ulong bit) =>
        new(HandlersKey, bit, IsHandler ? "a second entry to the handler" : $"{Name}'s handler");

    /// <summary>How far it has got. Registers that it has only found there are someone else's.</summary>
    public ulong Progress(Cpu cpu)
    {
        var hash = Stores;
        var arithmetic = cpu.Ar;
        for (var i = 0; i < arithmetic.Length; i++)
            hash = Mix.Of(
                hash,
                arithmetic[i].Bits == Found?[IndexZero + 1 - arithmetic.Length + i] ? -1 : arithmetic[i].Bits
            );
        var index = cpu.Index;
        for (var i = 1; i < index.Length; i++)
            hash = Mix.Of(hash, index[i] == Found?[IndexZero + i] ? -1 : index[i]);
        return Mix.Of(hash, cpu.Sense ^ (Found?[Sense] ?? 0));
    }

    /// <param name="named">An instruction's register field.</param>
    public bool HasAsFound(int named, Cpu cpu) =>
        Enumerable
            .Range(0, Spot.ArithmeticRegisters)
            .All(i => (named & (8 >> i)) == 0 || cpu.Ar[i].Bits == Found?[FirstArithmetic + i]);

    /// <summary>
    /// 0 if a handler leaves the registers that BOSS would have saved as it found them. Otherwise it matters just where
    /// it came, so this is a hash of all that it found.
    /// </summary>
    public ulong Spoiled(Cpu cpu)
    {
        var left = cpu.Environment();
        var saved = FirstArithmetic..(IndexZero + SaveArea.IndexRegisters + 1);
        if (
            Found is not { } found
            || (found[Comparison] == left[Comparison] && found[saved].SequenceEqual(left[saved]))
        )
            return 0;
        return found.Aggregate((ulong)(WayBack ?? 0), (hash, bits) => Mix.Of(hash, bits));
    }

    /// <summary>
    /// The registers that BOSS does not save and that it leaves changed, as addresses in a <see cref="WordTable"/>.
    /// </summary>
    public IEnumerable<(Address Register, int Value)> LeftChanged(Cpu cpu)
    {
        if (Found is not { } found)
            yield break;
        for (var i = SaveArea.IndexRegisters + 1; i < cpu.Index.Length && !IsTypeIn; i++)
        {
            if (cpu.Index[i] != found[IndexZero + i])
                yield return (WordTable.IndexRegisters + i, cpu.Index[i]);
        }

        for (var changed = cpu.Sense ^ found[Sense]; changed != 0 && !IsHandler; changed &= changed - 1)
        {
            var bit = int.TrailingZeroCount(changed);
            yield return (WordTable.SenseIndicators + bit + 1, (cpu.Sense >> bit) & 1);
        }
    }
}
