using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;

namespace BossActors.Tests;

/// <summary>Programs and rights that some tests need from the host.</summary>
internal static class Tools
{
    /// <summary>The limit of every wait. It only keeps a broken test from hanging.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    /// <summary>By itself, Akka's test kit gives a message three seconds.</summary>
    public static readonly string TestKitSettings = $"""
        akka.loglevel = OFF
        akka.test.single-expect-default = {Patience.TotalSeconds}s
        akka.test.default-timeout = {Patience.TotalSeconds}s
        akka.test.startup-timeout = {Patience.TotalSeconds}s
        """;

    /// <summary>Systems pick the ports of their own choice from 32768 up.</summary>
    private const int FirstPort = 20_000,
        Ports = 12_000;

    /// <summary>Each process starts at a place of its own, in case two run the tests at once.</summary>
    private static int portsGiven = Environment.ProcessId % 120 * 100;

    /// <summary>On a busy host a new node can be slow to answer. Child processes inherit this.</summary>
    [ModuleInitializer]
    public static void BePatientWithNodes() =>
        Environment.SetEnvironmentVariable(MemberSettings.JoinVariable, $"{Patience.TotalSeconds}");

    /// <summary>
    /// Skips a test that lacks something, and says why. Under CI, which installs everything, the test fails instead.
    /// </summary>
    public static void Require(bool present, string reason)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("BOSS_NO_SKIP") is null, reason);
        Skip.IfNot(present, reason);
    }

    /// <summary>The path of a program, or null.</summary>
    public static string Find(string name, params string[] moreFolders) =>
        moreFolders
            .Concat(Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator))
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);

    public static string Run(string program, params string[] arguments) =>
        Run(new ProcessStartInfo(program, arguments));

    /// <summary>Runs a program that must succeed, and returns its output.</summary>
    public static string Run(ProcessStartInfo start)
    {
        var result = Try(start);
        Assert.True(
            result.ExitCode == 0,
            $"{start.FileName} {string.Join(' ', start.ArgumentList)}\n{result.Out}\n{result.Error}"
        );
        return result.Out;
    }

    public static CommandResult Try(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start);
        var error = new System.Text.StringBuilder();
        process.ErrorDataReceived += (_, line) => error.AppendLine(line.Data);
        process.BeginErrorReadLine();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.ToString().Trim());
    }

    /// <summary>Sends a signal, such as INT, to a process that a test started.</summary>
    public static void Signal(Process process, string signal) => Run("sh", "-c", $"kill -{signal} {process.Id}");

    /// <summary>A port of loopback that stays free: no other test is given it, and the system never picks it.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = FirstPort + (Interlocked.Increment(ref portsGiven) % Ports);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException)
            {
                // Another program has it.
            }
        }
    }

    /// <summary>
    /// Waits for something that another process will bring about.
    /// </summary>
    public static async Task Until(Func<bool> condition)
    {
        using var limit = new CancellationTokenSource(Patience);
        while (!condition())
            await Task.Delay(5, limit.Token);
    }
}
