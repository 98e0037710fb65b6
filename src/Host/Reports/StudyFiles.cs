using System.Text;
using BossActors.Host.Engine;

namespace BossActors.Host.Reports;

/// <summary>Makes a run's report and, if it is asked for, its trace.</summary>
internal sealed class StudyFiles(Window? window, bool trace, Action<string> warn)
{
    private readonly WindowLog? forReport = window is { } chosen ? new(chosen, Chronicle.MostEvents) : null;
    private readonly WindowLog? forTrace = trace ? new(window ?? Window.Whole, ChromeTrace.MostEvents) : null;

    private Task<ReportDetail>? prepared;

    private IEnumerable<WindowLog> Logs => new[] { forReport, forTrace }.OfType<WindowLog>();

    /// <summary>
    /// The observers that a simulation needs for them. Each call goes back to the last mark, or to the beginning.
    /// </summary>
    public IEnumerable<IRunObserver> Watch() => [.. Logs.Select(log => log.GoBack())];

    /// <summary>Notes a checkpoint that the run may have to go back to.</summary>
    public void Mark()
    {
        foreach (var log in Logs)
            log.Mark();
    }

    /// <summary>Once the run's first events are complete, makes the report's detail of them beside the run.</summary>
    public void Prepare(Simulation simulation)
    {
        if (forReport is not null || prepared is not null || !simulation.Chronicle.Tap.IsClosed)
            return;
        var scenario = simulation.Scenario;
        var events = simulation.Chronicle.Events;
        prepared = Task.Run(() => ReportDetail.Of(new(events, scenario.Machine.Wiring), scenario));
    }

    public IEnumerable<(string Name, Medium Content)> Make(Simulation simulation, Summary summary)
    {
        var scenario = simulation.Scenario;
        var detail = prepared?.GetAwaiter().GetResult()
            ?? ReportDetail.Of(
                Join(forReport, "the report's detail") ?? new(simulation.Chronicle.Events, scenario.Machine.Wiring),
                scenario
            );
        yield return (
            RunFiles.ReportName,
            Medium.Of(Encoding.UTF8.GetBytes(ReportData.Page(simulation, summary, detail, window is not null)))
        );
        if (Join(forTrace, "the trace") is { } traced)
            yield return (RunFiles.TraceName, ChromeTrace.Of(simulation, traced));

        Timeline? Join(WindowLog? log, string what)
        {
            if (log is null)
                return null;
            var timeline = new Timeline(log.Events, simulation.Scenario.Machine.Wiring);
            if (log.Tap.IsFull)
                warn($"{what} is full at {Duration.Clock(timeline.To)}; choose what comes later with --window");
            if (timeline.Slices.Count == 0)
                warn($"{what} is empty: nothing happens within --window");
            return timeline;
        }
    }
}
