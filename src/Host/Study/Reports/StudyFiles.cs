using System.Text;

namespace BossActors.Host;

/// <summary>Makes a run's report and, if it is asked for, its trace.</summary>
internal sealed class StudyFiles(Window? window, bool trace, Action<string> warn)
{
    private WindowLog? forReport, forTrace;

    /// <summary>The observers that a simulation needs for them. Each call starts afresh.</summary>
    public IEnumerable<IRunObserver> Watch()
    {
        forReport = window is { } chosen ? new(chosen, Chronicle.MostEvents) : null;
        forTrace = trace ? new(window ?? Window.Whole, ChromeTrace.MostEvents) : null;
        return [.. new[] { forReport?.Tap, forTrace?.Tap }.OfType<IRunObserver>()];
    }

    public IEnumerable<(string Name, Medium Content)> Make(Simulation simulation, Summary summary)
    {
        var detail = Join(forReport, "the report's detail") ?? new(simulation.Chronicle.Events, simulation.Scenario.Machine.Wiring);
        yield return (RunFiles.ReportName, Medium.Of(Encoding.UTF8.GetBytes(ReportData.Page(simulation, summary, detail))));
        if (Join(forTrace, "the trace") is { } traced) yield return (RunFiles.TraceName, ChromeTrace.Of(simulation, traced));

        Timeline? Join(WindowLog? log, string what)
        {
            if (log is null) return null;
            var timeline = new Timeline(log.Events, simulation.Scenario.Machine.Wiring);
            if (log.Tap.IsFull) warn($"{what} is full at {Duration.Clock(timeline.To)}; choose what comes later with --window");
            if (timeline.Slices.Count == 0) warn($"{what} is empty: nothing happens within --window");
            return timeline;
        }
    }
}
