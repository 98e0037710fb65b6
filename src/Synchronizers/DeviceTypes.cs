namespace BossActors.Synchronizers;

/// <summary>The one list of the types of device.</summary>
internal static class DeviceTypes
{
    /// <summary>In the order of the devices' numbers. Add at the end, since checkpoints hold those.</summary>
    public static readonly ImmutableArray<DeviceType> All =
    [
        new TapeType(),
        new ReaderType(),
        new PunchType(),
        new PrinterType(),
        new TypewriterType(),
        new ArrivalClockType(),
    ];

    private static readonly ImmutableArray<DeviceType> ByNumber =
    [
        .. All.SelectMany(type => Enumerable.Repeat(type, type.Units)),
    ];

    /// <summary>Every device that a machine can have.</summary>
    public static IEnumerable<DeviceId> Devices =>
        Enumerable.Range(0, ByNumber.Length).Select(number => new DeviceId(number));

    public static DeviceId FirstOf(DeviceType type) => new(ByNumber.IndexOf(type));

    /// <summary>The device with a name such as <c>printer</c> or <c>tape3</c>, or null.</summary>
    public static DeviceId? Find(string name) =>
        Devices.Where(device => device.Name == name).Cast<DeviceId?>().FirstOrDefault();

    extension(DeviceId device)
    {
        public DeviceType Type => ByNumber[device.Number];

        public string Name => device.Type.Units == 1 ? device.Type.Name : $"{device.Type.Name}{device.Number}";

        /// <summary>Says in words what a function specification asks of it.</summary>
        public string Describe(Word specification) => device.Type.Describe(new(specification));
    }

    extension(ChannelWiring wire)
    {
        public DeviceType Type => wire.DeviceFor(default).Type;
    }
}
