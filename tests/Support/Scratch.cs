using System.Diagnostics;

namespace BossActors.Tests;

internal sealed record CommandResult(int ExitCode, string Out, string Error);

/// <summary>A folder of a test's own, and the <c>boss</c> command to use in it.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("boss-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>
    /// Runs a command in this process. Its paths must be full ones, since tests share a current folder.
    /// </summary>
    public static Task<CommandResult> Boss(params string[] arguments) => Boss(arguments, CancellationToken.None);

    /// <param name="interrupted">Stands for Ctrl-C.</param>
    public static async Task<CommandResult> Boss(string[] arguments, CancellationToken interrupted)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        var terminal = new Terminal(output, error, interactive: false) { Clock = TestClock.Stopped };
        var code = await Cli.Run(arguments, terminal, interrupted);
        return new(code, output.ToString(), error.ToString());
    }

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string[] Lines(string name) => File.ReadAllLines(this[name]);

    public Summary Summary(string output = "out") =>
        Host.Engine.Summary.Parse(File.ReadAllText(this[$"{output}/summary.json"]));

    /// <summary>
    /// Runs a scenario, with its files going to <c>out</c> here. It is recorded only if a store is named.
    /// </summary>
    public Task<CommandResult> Run(string scenario, params string[] more) =>
        Boss(["run", scenario, "--out", this["out"], .. more.Contains("--store") ? more : [.. more, "--no-record"]]);

    /// <summary>Starts the real program, in this folder.</summary>
    public Process Start(params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [typeof(Cli).Assembly.Location, .. arguments])
            {
                WorkingDirectory = Folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
