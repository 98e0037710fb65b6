namespace BossActors.Host.Study;

/// <summary>
/// Someone who touches core: a program, a type-in subroutine, or one of the three that are always there.
/// </summary>
/// <param name="Key">A program's account, doubled, plus 1 for its type-in subroutine.</param>
internal sealed record Party(int Key, ulong Bit, string Name)
{
    /// <summary>The parts of the processor's environment, as <see cref="Cpu.Environment"/> lists them.</summary>
    private const int Sense = 2;
    private const int IndexZero = 7;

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

    public bool IsTypeIn => Key % 2 == 1;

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

        for (var changed = cpu.Sense ^ found[Sense]; changed != 0; changed &= changed - 1)
        {
            var bit = int.TrailingZeroCount(changed);
            yield return (WordTable.SenseIndicators + bit + 1, (cpu.Sense >> bit) & 1);
        }
    }
}
