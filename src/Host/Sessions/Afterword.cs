using BossActors.Host.Engine;
using BossActors.Host.Reports;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Sessions;

/// <summary>What to say at the end of a run that the machine itself does not know.</summary>
/// <param name="unreadableCard">Names a card that the reader could not translate, if there is one.</param>
internal sealed class Afterword(Simulation simulation, Snapshot end, string? unreadableCard)
{
    private readonly string failure = simulation.Operator.Failure;

    /// <summary>Why the run failed, or null if it did not.</summary>
    public string? Message =>
        failure.Length == 0 ? null : string.Join('\n', new[] { failure, unreadableCard }.OfType<string>());

    public IEnumerable<string> Warnings
    {
        get
        {
            if (failure.Length == 0 && unreadableCard is not null)
                yield return unreadableCard;
            foreach (var line in simulation.IsOver ? simulation.Machine.Schedule.Unused : [])
                yield return $"the schedule moves {ScheduleText.Describe(line.Of)}, which never came";
            foreach (var loss in RunFiles.Losses(end, simulation.Scenario.Devices.Punch.ColumnBinary))
                yield return loss;
        }
    }

    /// <summary>The source line at which a program hangs, of which the failure has only the address.</summary>
    public string? LineOfHang()
    {
        var counter = simulation.Machine.Cpu.Counter;
        if (!failure.Contains($"at {Octal.Address(counter)}", StringComparison.Ordinal))
            return null;
        var symbols = new Symbols(simulation);
        return symbols.SourceOf(counter) is null ? null : symbols.Instruction(counter);
    }
}
