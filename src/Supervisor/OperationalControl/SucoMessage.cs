namespace BossActors.Supervisor;

/// <summary>What the operator can say to SUCO after <c>RS</c>.</summary>
internal abstract record SucoMessage
{
    public static SucoMessage? Parse(string text) =>
        text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["KILL", .. var kills, "CALL", "0"] => KillAndCall(kills, "", 0),
            ["KILL", .. var kills, "CALL", "0", "0"] => KillAndCall(kills, "", 0),
            ["KILL", .. var kills, "CALL", var name, var channel]
                when SystemTape.IsProgramName(name) && ChannelIn(channel) is { } number and not 0 => KillAndCall(
                kills,
                name,
                number
            ),
            [var off, "OFF", "USE", var substitute] when Unit(off) is { } a && Unit(substitute) is { } b && a != b =>
                new TakeOffLine(a, b),
            [var unit, "ON"] when Unit(unit) is { } number => new PutOnLine(number),
            ["RERUN"] => new Rerun(null, null),
            ["RERUN", var point] when Octal.ParseDecimal(point) is { } number => new Rerun(number, null),
            ["RERUN", var point, var unit] when Octal.ParseDecimal(point) is { } number && Unit(unit) is { } on =>
                new Rerun(number, on),
            _ => null,
        };

    private static Call? KillAndCall(string[] kills, string name, int channel)
    {
        var channels = kills.Select(ChannelIn).ToList();
        return kills.Length > 0 && !channels.Contains(null)
            ? new([.. channels.OfType<int>().Where(kill => kill != 0).Distinct()], name, channel)
            : null;
    }

    private static int? ChannelIn(string text)
    {
        var number = Octal.ParseDecimal(text);
        var isGeneralPurpose = number is >= ChannelNumber.FirstGeneralPurpose and <= ChannelNumber.Last;
        return isGeneralPurpose || number is 0 or User.Principal ? number : null;
    }

    private static int? Unit(string text) =>
        Octal.ParseDecimal(text) is { } number and < DeviceId.TapeUnits ? number : null;

    /// <summary><c>KILL a,b,c CALL NAME a</c> (manual III.H.1.c). <c>CALL 0</c> calls nothing.</summary>
    internal sealed record Call(ImmutableArray<int> Kills, string Name, int Channel) : SucoMessage;

    /// <summary><c>n1 OFF USE n2</c> (III.I.3).</summary>
    internal sealed record TakeOffLine(int Off, int Substitute) : SucoMessage;

    /// <summary><c>n1 ON</c> (III.I.3).</summary>
    internal sealed record PutOnLine(int On) : SucoMessage;

    /// <summary><c>RERUN</c>, perhaps with the number of a rerun point and the unit of the dump tape.</summary>
    internal sealed record Rerun(int? Point, int? DumpUnit) : SucoMessage;
}
