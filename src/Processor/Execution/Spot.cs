namespace BossActors.Processor;

internal enum SpotKind
{
    Core,

    /// <summary>AR8 to AR1 are numbers 0 to 3, and index registers 1 to 15 follow.</summary>
    Register,

    /// <summary>The words of the card, line or tape block that a channel is moving, from 0.</summary>
    Block,
}

/// <summary>Somewhere that a word can be.</summary>
internal readonly record struct Spot(SpotKind Kind, int Number)
{
    public const int ArithmeticRegisters = 4;
    public const int Registers = ArithmeticRegisters + 15;

    public static Spot InCore(Address address) => new(SpotKind.Core, address);

    public static Spot InBlock(int wordsBefore) => new(SpotKind.Block, wordsBefore);

    /// <param name="position">As in <see cref="Cpu.Ar"/>.</param>
    public static Spot Arithmetic(int position) => new(SpotKind.Register, position);

    public static Spot Index(int register) => new(SpotKind.Register, ArithmeticRegisters + register - 1);

    public Spot Plus(int words) => new(Kind, Number + words);
}
