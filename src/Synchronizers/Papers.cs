namespace BossActors.Synchronizers;

/// <summary>The outputs that grow during a run, and the files that they go to. Each added device has one.</summary>
internal static class Papers
{
    private static readonly int StandardCount = Enum.GetValues<Paper>().Length;

    public static readonly ImmutableArray<Paper> All =
    [
        .. Enum.GetValues<Paper>(),
        .. DeviceTypes.Devices.Where(device => device.IsAdded).Select(Of),
    ];

    /// <summary>The output of an added device.</summary>
    public static Paper Of(DeviceId added) => (Paper)(StandardCount + added.Number - DeviceId.StandardCount);

    /// <summary>Whether a run has its file even if nothing went on it.</summary>
    public static bool IsAlwaysWritten(Paper paper) => paper is Paper.Typewriter or Paper.Printer or Paper.Punch;

    public static string FileName(Paper paper, bool columnBinary) =>
        paper switch
        {
            Paper.Typewriter => "typewriter.log",
            Paper.Printer => "printer.txt",
            Paper.Punch => columnBinary ? "punch.cbn" : "punch.txt",
            Paper.PunchStackerOne => columnBinary ? "punch-stacker-1.cbn" : "punch-stacker-1.txt",
            _ => $"{new DeviceId((int)paper - StandardCount + DeviceId.StandardCount).Name}.txt",
        };
}
