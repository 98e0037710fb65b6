using System.Runtime.InteropServices;
using BossActors.Host.Commands;
using BossActors.Host.Common;

var terminal = new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected);

// The first Ctrl-C lets a run stop tidily; a second ends the process at once.
using var interrupted = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

// Without this, a file that reaches the limit on its size ends the process with no word of why.
const PosixSignal FileTooLarge = (PosixSignal)25;
using var tooLarge = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
    Environment.Exit(Failure.ReportAny((Exception)unhandled.ExceptionObject, terminal));
try
{
    return await Cli.Run(args, terminal, interrupted.Token);
}
catch (Exception error)
{
    return Failure.ReportAny(error, terminal);
}

void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}

/// <summary>Declared because ASP.NET would otherwise make it public.</summary>
internal sealed partial class Program;
