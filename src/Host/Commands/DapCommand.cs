using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.DebugAdapter;

namespace BossActors.Host.Commands;

/// <summary><c>boss dap</c>.</summary>
internal static class DapCommand
{
    public static Command Create(Terminal terminal, CancellationToken interrupted)
    {
        var store = new StoreFlags(opensRuns: false);
        var command = Cli.Define(
            "dap",
            "Lets an editor debug a run, by the Debug Adapter Protocol on the standard input and output.",
            "dap",
            store.Option
        );
        command.SetAction(
            (parsed, _) =>
            {
                // Whatever else prints, such as a user's policy, must not get into the protocol.
                var output = Console.OpenStandardOutput();
                Console.SetOut(Console.Error);
                var settings = Settings(store.Address(parsed));
                return new Adapter(Console.OpenStandardInput(), output, terminal, settings).Run(interrupted);
            }
        );
        return command;
    }

    /// <param name="store">The store for a launch that names none.</param>
    public static AdapterSettings Settings(string store) =>
        new(store, RunFlags.DefaultOut, error => Failure.Of(error)?.Cause);
}
