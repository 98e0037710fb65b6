namespace BossActors.Host.Engine;

/// <summary>A register that can be watched, or named in a formula.</summary>
/// <param name="HoldsAddress">Whether it has 15 bits, which are always binary.</param>
internal sealed record Register(string Name, Func<Cpu, Word> Read, bool HoldsAddress)
{
    public static readonly Register Counter = new("CC", cpu => new(cpu.Counter), HoldsAddress: true);

    /// <summary>The arithmetic registers, and then the index registers, as a <see cref="Spot"/> numbers them.</summary>
    public static readonly ImmutableArray<Register> All =
    [
        .. Enumerable.Range(0, 4).Select(i => new Register($"AR{8 >> i}", cpu => cpu.Ar[i], HoldsAddress: false)),
        .. Enumerable.Range(1, 15).Select(i => new Register($"X{i}", cpu => new(cpu.Index[i]), HoldsAddress: true)),
    ];

    public static Register? Named(string name) =>
        All.FirstOrDefault(register => register.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Where the register of a name is, or null if none has it.</summary>
    public static Spot? SpotOf(string name) =>
        Named(name) is { } register ? new(SpotKind.Register, All.IndexOf(register)) : null;

    public static Register At(Spot spot) => All[spot.Number];

    public string Brief(Word value) => HoldsAddress ? WordText.Plain(value.Bits) : WordText.Brief(value);

    public string Show(Cpu cpu) => HoldsAddress ? Brief(Read(cpu)) : WordText.Full(Read(cpu));
}
