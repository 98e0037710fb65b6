using BossActors.Host.Engine;
using Serilog.Events;

namespace BossActors.Host.Sessions;

/// <summary>
/// Tells Serilog what happens in a run. Every event has the run, the simulated time and the program that had the
/// processor.
/// </summary>
internal sealed class RunLog(Logging logging) : IRunObserver
{
    private Simulation? simulation;

    private string? Program => simulation?.Machine.Ledger.Owner;

    public void Attach(Simulation simulation)
    {
        this.simulation = simulation;
        if (!logging.Log.IsEnabled(LogEventLevel.Warning))
            return;
        if (logging.MayAdmitDetail)
            simulation.Events.Finished += Finished;
        else
            simulation.Events.Failed += Finished;
        simulation.Events.Typed += Typed;
        simulation.Events.Milestone += Milestone;
    }

    private void Finished(Interrupt interrupt, Word specification)
    {
        var ticket = interrupt.Ticket;
        var failed = (interrupt.Indicators & Indicators.Errors & ~Indicators.NotReady) != 0;
        if (
            ticket.Channel == ChannelNumber.Typewriter
            || !(failed ? logging.Log.IsEnabled(LogEventLevel.Warning) : logging.AdmitsDetail())
        )
            return;
        logging.Log.Write(
            failed ? LogEventLevel.Warning : LogEventLevel.Debug,
            "{SimulatedSeconds} {Device} on channel {Channel} did {Function} ({Specification}) in {Microseconds} us: {Indicators}, interrupting {Program}",
            Duration.Seconds(interrupt.Time),
            ticket.Device.Name,
            ticket.Channel,
            ticket.Device.Describe(specification),
            specification.ToString(),
            interrupt.Time - ticket.Time,
            interrupt.Indicators.ToString(),
            Program
        );
    }

    private void Typed(TypedLine line)
    {
        if (line.Text.Length == 0)
            return;
        logging.Log.Information(
            "{SimulatedSeconds} {Typist} typed {Text} while {Program} ran",
            Duration.Seconds(line.Time),
            line.ByOperator ? "operator" : "machine",
            line.Text,
            Program
        );
    }

    private void Milestone(string name) =>
        logging.Log.Information(
            "{SimulatedSeconds} {Program} passed {Milestone}",
            Duration.Seconds(simulation?.Now ?? 0),
            Program,
            name
        );
}
