namespace BossActors.Synchronizers;

internal sealed class PrinterType : DeviceType
{
    public override string Name => "printer";

    public override IEnumerable<ChannelWiring> Wire(DeviceSettings settings) =>
        [new(settings.Printer.Channel, ChannelKind.Printer, settings.Printer.Cycle)];

    public override Device Create(DeviceId id, DeviceSettings settings, DeviceState saved, ChunkSet chunks) =>
        new LinePrinter(settings, saved);

    public override Synchronizer CreateSynchronizer(ChannelWiring wire) => new PrinterSynchronizer();

    public override string Describe(FunctionSpecification function) => function.Acts ? "print line" : "advance paper";
}
