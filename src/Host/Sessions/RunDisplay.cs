using BossActors.Host.Common;
using BossActors.Host.Engine;

namespace BossActors.Host.Sessions;

/// <summary>
/// Shows a run on the terminal: the typewriter's lines as they come, progress, and the closing table.
/// </summary>
internal sealed class RunDisplay(Terminal terminal, bool quiet) : IRunObserver
{
    private readonly ProgressThrottle throttle = new(terminal);
    private List<TypedLine>? held;

    public static string Format(TypedLine line) =>
        $"{Duration.Clock(line.Time), 12} {(line.ByOperator ? '>' : ' ')} {line.Text}";

    public void Attach(Simulation watched) => watched.Events.Typed += Typed;

    /// <summary>Keeps the typewriter's lines back until <see cref="Release"/>.</summary>
    public void Hold() => held = [];

    public void Release()
    {
        var lines = held ?? [];
        held = null;
        lines.ForEach(Typed);
    }

    private void Typed(TypedLine line)
    {
        if (held is not null)
            held.Add(line);
        else if (!quiet && line.Text.Length > 0)
            terminal.Line(Format(line));
    }

    public void ShowStretch(Micros reached, IEnumerable<TypedLine> typed)
    {
        foreach (var line in typed)
            Typed(line);
        if (IsProgressDue())
            terminal.Progress($"{Duration.Clock(reached), 12}");
    }

    public void ShowProgress(Simulation simulation)
    {
        if (!IsProgressDue())
            return;
        var machine = simulation.Machine;
        terminal.Progress(
            $"{Duration.Clock(simulation.Now), 12}   {machine.TallyOf(DeviceId.Reader).Count:N0} read, "
                + $"{machine.TallyOf(DeviceId.Printer).Count:N0} printed, {machine.TallyOf(DeviceId.Punch).Count:N0} punched"
        );
    }

    public void ShowSummary(Summary summary, string folder)
    {
        if (!quiet)
        {
            terminal.Line();
            terminal.Table(
                [
                    ["Processor", "", "Seconds", "Share"],
                    .. summary.Programs.Select(Row),
                ],
                textColumns: 2
            );
            if (summary.Workload is not null)
                terminal.Line(
                    "These shares are of the whole run, with the boot and the loading before the tasks start."
                );
            terminal.Line();
            terminal.Table(DeviceRows(summary));
            terminal.Line();
            summary.Cluster?.Show(terminal);
            if (summary.Workload is { } workload)
                WorkloadDisplay.Show(workload, terminal);
        }

        terminal.Line(
            $"Run {summary.Run} {summary.Outcome}: {Duration.Describe((Micros)(summary.SimulatedSeconds * Duration.Second))} simulated in {summary.WallSeconds:0.00} s, "
                + $"digest {summary.Digest}. Files are in {folder}"
        );
    }

    private bool IsProgressDue() => !quiet && held is null && throttle.TakeTurn();

    /// <summary>The tapes share a row. The typewriter and a workload's arrivals have been shown in other ways.</summary>
    private static IEnumerable<string[]> DeviceRows(Summary summary)
    {
        yield return ["Device", "Count", "Errors", "A minute", "Rated", "Of rated"];
        List<DeviceSummary> tapes = [];
        foreach (var (name, device) in summary.Devices)
        {
            if (DeviceTypes.Find(name) is { IsTape: true })
                tapes.Add(device);
            else if (name != DeviceId.Typewriter.Name && name != ArrivalClockType.DeviceName)
                yield return Row(name, device);
        }

        yield return ["tape blocks", $"{tapes.Sum(tape => tape.Count):N0}", $"{tapes.Sum(tape => tape.Errors):N0}"];
    }

    private static string[] Row(ProgramSummary program) =>
        [
            program.Name,
            program.Kind is "principal" or "symbiont" or "task" ? program.Kind : "",
            $"{program.Seconds:N2}",
            $"{100 * program.ProcessorShare:0.0}%",
        ];

    private static string[] Row(string name, DeviceSummary device) =>
        [
            name,
            $"{device.Count:N0}",
            $"{device.Errors:N0}",
            device.Count == 0 ? "-" : $"{device.PerMinute:0.0}",
            device.RatedPerMinute is { } rated ? $"{rated}" : "-",
            device.Count == 0 || device.RatedPerMinute is null
                ? "-"
                : $"{100 * device.PerMinute / device.RatedPerMinute:0.0}%",
        ];
}
