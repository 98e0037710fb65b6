using System.Text.Json;

namespace BossActors.Host.Scenarios;

/// <summary>Reads the rates, channels and faults of a scenario.</summary>
internal static class HardwareReader
{
    private const int FastestRate = 60_000;

    public static readonly IReadOnlyDictionary<string, FaultKind> FaultKinds = Enum.GetValues<FaultKind>()
        .ToDictionary(kind => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString()));

    private static readonly Dictionary<string, Dispatchers> DispatcherNames = new()
    {
        ["reader"] = Dispatchers.Reader,
        ["punch"] = Dispatchers.Punch,
        ["printer"] = Dispatchers.Printer,
    };

    /// <summary>The indicators of manual VI.B: the access codes, then the three checks.</summary>
    public static readonly ImmutableArray<int> ProcessorErrors = [.. Enumerable.Range(1, 15), 16, 32, 64];

    public static DeviceSettings Devices(ObjectSetting settings)
    {
        var added = settings["channels"]
            .Object.Only([.. DeviceTypes.All.OfType<AddedDeviceType>().Select(type => type.Name)])
            .Fields;
        var channels = DispatcherNames
            .Keys.Select(device => settings[$"{device}.channel"])
            .Concat(added.Values)
            .ToList();
        var numbers = channels.ConvertAll(channel =>
            channel.Number(ChannelNumber.FirstGeneralPurpose, ChannelNumber.Last)
        );
        var clashing = channels.Where((_, i) => numbers.Count(number => number == numbers[i]) > 1);
        if (clashing.MaxBy(channel => channel.Origin.Generation) is { } shared)
            throw shared.Error($"channel {shared.Text} is another device's too");

        var readerCycle = Cycle("reader.cards-per-minute");
        return new(
            new(
                settings["tape.word-time"].Time(0, Duration.Second),
                Gap("tape.non-stop-gap"),
                Gap("tape.start-stop-gap"),
                settings["tape.feet"].Number(1, 100_000),
                settings["tape.rewind-time"].Time(0, Duration.Hour)
            ),
            new(numbers[0], readerCycle, (Micros)(readerCycle * settings["reader.window"].Fraction(0.9))),
            new(
                numbers[1],
                Cycle("punch.cards-per-minute"),
                settings["punch.format"].Choice(new Dictionary<string, bool> { ["text"] = false, ["binary"] = true })
            ),
            new(
                numbers[2],
                Cycle("printer.lines-per-minute"),
                settings["printer.skip-time"].Time(0, Duration.Minute),
                settings["printer.page-lines"].Number(1, 1000)
            ),
            Duration.Second / settings["typewriter.characters-per-second"].Number(1, 1000),
            [.. settings["faults"].Items.Select(fault => Fault(fault.Object))],
            settings["seed"].Integer(long.MinValue, long.MaxValue),
            settings["jitter"].Fraction()
        )
        {
            AddedChannels = added
                .Keys.Zip(numbers.Skip(DispatcherNames.Count), KeyValuePair.Create)
                .ToImmutableDictionary(),
        };

        Micros Cycle(string rate) => Duration.Minute / settings[rate].Number(1, FastestRate);

        Micros Gap(string key) => settings[key].Time(100, Duration.Minute);
    }

    /// <summary>
    /// Tasks need the arrival clock. Unless the scenario says where, it gets the highest channel that is free.
    /// </summary>
    public static DeviceSettings WithArrivalClock(DeviceSettings devices)
    {
        if (devices.AddedChannels.ContainsKey(ArrivalClockType.DeviceName))
            return devices;
        var spare = ChannelNumber.Last;
        while (devices.Wiring.Any(wire => wire.Channel == spare))
            spare--;
        return devices with { AddedChannels = devices.AddedChannels.Add(ArrivalClockType.DeviceName, spare) };
    }

    public static Installation Installation(ObjectSetting settings, DeviceSettings devices) =>
        new(
            settings["dispatchers"]
                .Items.Aggregate(Dispatchers.None, (all, name) => all | name.Choice(DispatcherNames)),
            devices.Reader.Channel,
            devices.Punch.Channel,
            devices.Printer.Channel
        );

    private static Fault Fault(ObjectSetting fault)
    {
        var kind = fault["kind"].Choice(FaultKinds);
        var onTape = kind <= FaultKind.TapeEnd;
        var inProcessor = kind >= FaultKind.ClockFailure;
        var stops =
            kind
            is FaultKind.TapeFault
                or FaultKind.TapeNotReady
                or FaultKind.TapeNoRing
                or FaultKind.ReaderJam
                or FaultKind.PunchJam
                or FaultKind.PrinterFault;
        fault.Only("kind", "at", "nth", "rate", "unit", "code", "times", "lasts");
        (string Key, bool Applies)[] optional =
        [
            ("unit", onTape),
            ("code", kind == FaultKind.ProcessorError),
            ("times", !inProcessor),
            ("lasts", stops),
        ];
        foreach (var (key, applies) in optional)
        {
            if (!applies && fault.Find(key) is { } needless)
                throw needless.Error($"a {fault["kind"].Text} has no {key}");
        }

        if (fault.Fields.Keys.Count(key => key is "at" or "nth" or "rate") != 1)
            throw fault.Error("a fault takes exactly one of at, nth and rate");
        return new(kind)
        {
            At = fault.Find("at")?.Time(),
            Nth = fault.Find("nth")?.Integer(1, 1_000_000_000_000),
            Rate = fault.Find("rate")?.Fraction(),
            Unit = fault.Find("unit")?.Number(0, DeviceId.TapeUnits - 1),
            Times = fault.Find("times")?.Number(1, int.MaxValue) ?? 1,
            Lasts = fault.Find("lasts")?.Time(least: 1),
            Code =
                kind != FaultKind.ProcessorError ? 0
                : Octal.Parse(fault["code"].Text) is { } code && ProcessorErrors.Contains(code) ? code
                : throw fault["code"].Error("this takes an indicator of manual VI.B, in octal: 1 to 17, 20, 40 or 100"),
        };
    }
}
