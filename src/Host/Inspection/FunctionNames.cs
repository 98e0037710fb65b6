namespace BossActors.Host;

/// <summary>Says in words what a function specification asks of its device.</summary>
internal static class FunctionNames
{
    public static string Of(DeviceId device, Word specification)
    {
        var function = new FunctionSpecification(specification);
        return device.IsTape ? OfTape(function.Tape)
            : device == DeviceId.Reader ? (function.Acts ? "feed card" : "move cards on")
            : device == DeviceId.Punch ? (function.Acts ? "punch card" : "feed blank card")
            : device == DeviceId.Printer ? (function.Acts ? "print line" : "advance paper")
            : "type";
    }

    public static string OfTape(TapeFunction function) => function switch
    {
        TapeFunction.BlockWrite => "block write",
        TapeFunction.GatherWrite => "gather write",
        TapeFunction.ScatterRead => "scatter read",
        TapeFunction.BlockRead => "block read",
        TapeFunction.ScatterReadBackward => "scatter read backward",
        TapeFunction.BlockReadBackward => "block read backward",
        TapeFunction.Rewind => "rewind",
        TapeFunction.RewindWithInterlock => "rewind with interlock",
        TapeFunction.LoadPointTest => "load-point test",
        _ => "unknown function",
    };
}
