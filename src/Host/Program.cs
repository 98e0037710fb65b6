using System.Runtime.InteropServices;
using BossActors.Host;

// The first Ctrl-C lets a run stop tidily; a second ends the process at once.
using var interrupted = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return await Cli.Run(args, new(Console.Out, Console.Error, !Console.IsErrorRedirected), interrupted.Token);

void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}

/// <summary>Declared because ASP.NET would otherwise make it public.</summary>
internal sealed partial class Program;
