namespace BossActors.Host.Cluster;

/// <summary>Converts the settings of the devices to and from Protobuf.</summary>
internal static class SettingsWire
{
    public static SettingsParcel From(DeviceSettings settings)
    {
        var parcel = new SettingsParcel { Quirks = (int)settings.Quirks, AddedChannels = { settings.AddedChannels } };
        (var tape, var reader, var punch, var printer, parcel.CharacterTime, var faults, parcel.Seed, parcel.Jitter) =
            settings;
        (parcel.WordTime, parcel.NonStopGap, parcel.StartStopGap, parcel.Feet, parcel.RewindTime) = tape;
        (parcel.ReaderChannel, parcel.ReaderCycle, parcel.ReaderWindow) = reader;
        (parcel.PunchChannel, parcel.PunchCycle, parcel.ColumnBinary) = punch;
        (parcel.PrinterChannel, parcel.PrinterCycle, parcel.SkipTime, parcel.PageLines) = printer;
        parcel.Faults.AddRange(faults.Select(From));
        return parcel;
    }

    public static DeviceSettings ToSettings(SettingsParcel parcel) =>
        new(
            new(parcel.WordTime, parcel.NonStopGap, parcel.StartStopGap, parcel.Feet, parcel.RewindTime),
            new(parcel.ReaderChannel, parcel.ReaderCycle, parcel.ReaderWindow),
            new(parcel.PunchChannel, parcel.PunchCycle, parcel.ColumnBinary),
            new(parcel.PrinterChannel, parcel.PrinterCycle, parcel.SkipTime, parcel.PageLines),
            parcel.CharacterTime,
            [.. parcel.Faults.Select(ToFault)],
            parcel.Seed,
            parcel.Jitter
        )
        {
            Quirks = (Quirks)parcel.Quirks,
            AddedChannels = parcel.AddedChannels.ToImmutableDictionary(),
        };

    private static FaultParcel From(Fault fault)
    {
        var parcel = new FaultParcel
        {
            Kind = (int)fault.Kind,
            Code = fault.Code,
            Times = fault.Times,
        };
        if (fault.Unit is { } unit)
            parcel.Unit = unit;
        if (fault.At is { } at)
            parcel.At = at;
        if (fault.Nth is { } nth)
            parcel.Nth = nth;
        if (fault.Rate is { } rate)
            parcel.Rate = rate;
        if (fault.Lasts is { } lasts)
            parcel.Lasts = lasts;
        return parcel;
    }

    private static Fault ToFault(FaultParcel parcel) =>
        new((FaultKind)parcel.Kind)
        {
            Unit = parcel.HasUnit ? parcel.Unit : null,
            Code = parcel.Code,
            At = parcel.HasAt ? parcel.At : null,
            Nth = parcel.HasNth ? parcel.Nth : null,
            Rate = parcel.HasRate ? parcel.Rate : null,
            Times = parcel.Times,
            Lasts = parcel.HasLasts ? parcel.Lasts : null,
        };
}
