using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>The real <c>boss</c> command in a process of its own, with all that it has said so far.</summary>
internal sealed class BossProcess : IDisposable
{
    public static readonly string Program = Path.Combine(
        AppContext.BaseDirectory,
        OperatingSystem.IsWindows() ? "boss.exe" : "boss"
    );

    private readonly Process process;
    private readonly List<string> lines = [];

    /// <param name="command">The program and its arguments.</param>
    public BossProcess(params string[] command)
        : this(new ProcessStartInfo(command[0], command[1..])) { }

    public BossProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment["BOSS"] = Program;
        process = new() { StartInfo = start };
        process.OutputDataReceived += Note;
        process.ErrorDataReceived += Note;
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    /// <summary>Where a node listens.</summary>
    public string Address { get; private set; }

    public string Said
    {
        get
        {
            lock (lines)
                return string.Join('\n', lines);
        }
    }

    /// <summary>Starts a node on a free port of loopback, and waits until it is up.</summary>
    public static Task<BossProcess> Node(params string[] more) =>
        Up([Program, "node", "--listen", "127.0.0.1:0", .. more]);

    public static async Task<BossProcess> Up(params string[] command)
    {
        var node = new BossProcess(command);
        try
        {
            node.Address = (await node.Says(@"Node (\S+) is up")).Groups[1].Value;
            return node;
        }
        catch
        {
            node.Dispose();
            throw;
        }
    }

    /// <summary>Waits until it has said something so many times.</summary>
    public async Task<Match> Says(string pattern, int times = 1)
    {
        await Membership.Await(
            () => Regex.Count(Said, pattern) >= times || process.HasExited,
            Tools.Patience,
            CancellationToken.None
        );
        if (process.HasExited)
            await process.WaitForExitAsync();
        Assert.True(Regex.Count(Said, pattern) >= times, $"It has not said '{pattern}' {times} times:\n{Said}");
        return Regex.Matches(Said, pattern)[times - 1];
    }

    public async Task<int> Exit()
    {
        await process.WaitForExitAsync().WaitAsync(Tools.Patience);
        return process.ExitCode;
    }

    /// <summary>Lets a <see cref="GatedBoss"/> through one gate.</summary>
    public void OpenGate() => process.StandardInput.WriteLine();

    public void Signal(string name) => Tools.Signal(process, name);

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Note(object sender, DataReceivedEventArgs line)
    {
        lock (lines)
            lines.Add(line.Data);
    }
}
