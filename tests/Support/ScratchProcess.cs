using System.Diagnostics;

namespace BossActors.Tests;

/// <summary>The real program, for tests that set its environment, its limits or its user.</summary>
internal static class ScratchProcess
{
    public static ProcessStartInfo StartInfo(this Scratch scratch, params string[] arguments) =>
        new("dotnet", [typeof(Cli).Assembly.Location, .. arguments]) { WorkingDirectory = scratch.Folder };

    /// <summary>Runs a line of the POSIX shell, in which <c>"$@"</c> is the program with these arguments.</summary>
    public static Task<CommandResult> InShell(this Scratch scratch, string line, params string[] arguments)
    {
        string[] words = ["-c", line, "sh", "dotnet", typeof(Cli).Assembly.Location, .. arguments];
        return Task.Run(() => Tools.Try(new("sh", words) { WorkingDirectory = scratch.Folder }));
    }
}
