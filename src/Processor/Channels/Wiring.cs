namespace BossActors.Processor;

/// <summary>Channel numbers, which follow the access codes of manual VI.B.</summary>
internal static class ChannelNumber
{
    public const int TapeWrite = 3,
        TapeRead = 4,
        FirstGeneralPurpose = 5;
    public const int First = TapeWrite,
        Last = 12;

    /// <summary>
    /// Not channels of the machine: they give the operator and the typewriter their places in the order of events.
    /// </summary>
    public const int Operator = 0,
        Typewriter = 13;
}

internal enum ChannelKind
{
    TapeWrite,
    TapeRead,
    Reader,
    Punch,
    Printer,
    Typewriter,

    /// <summary>A device that the UNIVAC III did not have [X].</summary>
    Added,
}

/// <summary>What is on a channel, and the least time that any function takes there.</summary>
internal sealed record ChannelWiring(int Channel, ChannelKind Kind, Micros LeastLatency)
{
    /// <summary>The device of an added channel.</summary>
    public DeviceId AddedDevice { get; init; }

    /// <summary>How many words each function of an added channel takes from core.</summary>
    public int WordsOut { get; init; }

    /// <summary>The device that a function on this channel goes to.</summary>
    public DeviceId DeviceFor(Word function) =>
        Kind switch
        {
            ChannelKind.TapeRead or ChannelKind.TapeWrite => new(new FunctionSpecification(function).Unit),
            ChannelKind.Reader => DeviceId.Reader,
            ChannelKind.Punch => DeviceId.Punch,
            ChannelKind.Printer => DeviceId.Printer,
            ChannelKind.Typewriter => DeviceId.Typewriter,
            _ => AddedDevice,
        };
}

/// <summary>
/// One of the 16 tape drives, the reader, the punch, the printer, the typewriter, or an added device.
/// </summary>
internal readonly record struct DeviceId(int Number)
{
    public const int TapeUnits = 16;

    /// <summary>How many devices every machine has. Those that are added have the numbers from here on.</summary>
    public const int StandardCount = TapeUnits + 4;

    public static DeviceId Reader => new(TapeUnits);

    public static DeviceId Punch => new(TapeUnits + 1);

    public static DeviceId Printer => new(TapeUnits + 2);

    public static DeviceId Typewriter => new(TapeUnits + 3);

    public bool IsTape => Number < TapeUnits;

    public bool IsAdded => Number >= StandardCount;
}
