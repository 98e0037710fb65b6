namespace BossActors.Host.Engine;

/// <summary>What BOSS says of the machine, with the interrupts that the operator keeps back.</summary>
internal static class WholeSituation
{
    public static string Describe(Boss boss) =>
        KeptBack(boss.Machine) is { } held ? $"{Situation.Describe(boss)}; {held}" : Situation.Describe(boss);

    /// <summary>Which interrupts have come and are being kept back. Null if none is.</summary>
    public static string? KeptBack(Machine machine)
    {
        var facts = machine
            .Schedule.KeptBack.Select(device =>
                $"an interrupt of {device.Name} is being held until 'deliver {device.Name}'"
            )
            .ToList();
        return facts.Count > 0 ? string.Join("; ", facts) : null;
    }
}
