namespace BossActors.Processor;

/// <summary>Channel numbers, which follow the access codes of manual VI.B.</summary>
internal static class ChannelNumber
{
    public const int TapeWrite = 3, TapeRead = 4, FirstGeneralPurpose = 5;
    public const int First = TapeWrite, Last = 12;

    /// <summary>Not channels of the machine: they give the operator and the typewriter their places in the order of events.</summary>
    public const int Operator = 0, Typewriter = 13;
}

internal enum ChannelKind
{
    TapeWrite,
    TapeRead,
    Reader,
    Punch,
    Printer,
    Typewriter,
}

/// <summary>What is on a channel, and the least time that any function takes there.</summary>
internal sealed record ChannelWiring(int Channel, ChannelKind Kind, Micros LeastLatency);

/// <summary>One of the 16 tape drives, the reader, the punch, the printer or the typewriter.</summary>
internal readonly record struct DeviceId(int Number)
{
    public const int TapeUnits = 16;
    public const int Count = TapeUnits + 4;

    public static DeviceId Reader => new(TapeUnits);

    public static DeviceId Punch => new(TapeUnits + 1);

    public static DeviceId Printer => new(TapeUnits + 2);

    public static DeviceId Typewriter => new(TapeUnits + 3);

    public static IEnumerable<DeviceId> All => Enumerable.Range(0, Count).Select(number => new DeviceId(number));

    public bool IsTape => Number < TapeUnits;

    public static DeviceId On(ChannelKind kind, Word function) => kind switch
    {
        ChannelKind.Reader => Reader,
        ChannelKind.Punch => Punch,
        ChannelKind.Printer => Printer,
        ChannelKind.Typewriter => Typewriter,
        _ => new(new FunctionSpecification(function).Unit),
    };

    public override string ToString() => (Number - TapeUnits) switch
    {
        0 => "reader",
        1 => "punch",
        2 => "printer",
        3 => "typewriter",
        _ => $"tape{Number}",
    };
}
