using Serilog;
using Serilog.Events;

namespace BossActors.Host;

/// <summary>Tells Serilog what happens in a run. Every event has the run, the simulated time and the program that had the processor.</summary>
internal sealed class RunLog(ILogger log) : IRunObserver
{
    private Simulation? simulation;

    public void Attach(Simulation simulation) => this.simulation = simulation;

    public void Finished(Interrupt interrupt, Word specification)
    {
        var ticket = interrupt.Ticket;
        var level = (interrupt.Indicators & Indicators.Errors & ~Indicators.NotReady) != 0 ? LogEventLevel.Warning : LogEventLevel.Debug;
        if (ticket.Channel == ChannelNumber.Typewriter || !log.IsEnabled(level)) return;
        log.Write(level, "{SimulatedSeconds} {Device} on channel {Channel} did {Function} in {Microseconds} us: {Indicators}, interrupting {Program}",
            Duration.Seconds(interrupt.Time), ticket.Device.ToString(), ticket.Channel, specification.ToString(), interrupt.Time - ticket.Time,
            interrupt.Indicators.ToString(), simulation?.Machine.Ledger.Owner);
    }

    public void Typed(TypedLine line)
    {
        if (line.Text.Length == 0) return;
        log.Information("{SimulatedSeconds} {Typist} typed {Text} while {Program} ran",
            Duration.Seconds(line.Time), line.ByOperator ? "operator" : "machine", line.Text, simulation?.Machine.Ledger.Owner);
    }

    public void Milestone(string name) =>
        log.Information("{SimulatedSeconds} {Program} passed {Milestone}", Duration.Seconds(simulation?.Now ?? 0), simulation?.Machine.Ledger.Owner, name);
}
