using System.Diagnostics;

namespace BossActors.Benchmarks;

/// <summary>A <c>boss node</c> on loopback, for as long as a measurement needs it.</summary>
internal sealed class NodeProcess(Process process, string address) : IDisposable
{
    public string Address => address;

    /// <param name="core">The only one that it may use.</param>
    public static async Task<NodeProcess> Start(BossBuild build, int? core, params string[] flags)
    {
        string[] pin = core is null ? [] : ["taskset", "--cpu-list", $"{core}"];
        string[] listen = flags.Contains("--listen") ? [] : ["--listen", "127.0.0.1:0"];
        string[] command = [.. pin, .. build.Command, "node", .. listen, .. flags];
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true };
        start.Environment["DOTNET_ROOT"] = Workshop.DotnetRoot;
        var process = Process.Start(start) ?? throw new IOException("A node did not start.");
        if ((await process.StandardOutput.ReadLineAsync())?.Split(' ') is not ["Node", var address, ..])
            throw new IOException("A node ended before it was up.");
        _ = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        return new(process, address);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
