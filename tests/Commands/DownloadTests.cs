using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BossActors.Tests;

/// <summary>Builds this system's download, and uses it as a student would who has no .NET.</summary>
[Trait("Suite", "Long")]
public sealed class DownloadTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task The_download_runs_the_main_job_a_policy_and_an_exported_run_with_no_dotnet()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It is unpacked and watched with Linux's tools.");
        Unpack(Build());

        Boss("new", "shift", "--from", "night-shift");
        var run = Boss("run", "shift");
        var stock = Decks.Sorted(File.ReadAllLines(Repository.Example("night-shift", "stock.txt")));
        Assert.Equal(stock, scratch.Lines("out/punch.txt"));
        Assert.Equal((await Bench.Example("night-shift")).Digest, scratch.Summary().Digest);

        // The loader has listed every native library that the run used.
        Assert.Contains($"{scratch["my programs"]}/libcoreclr.so", run.Error);
        Assert.Contains($"{scratch["my programs"]}/libe_sqlite3.so", run.Error);
        Assert.DoesNotContain(RuntimeEnvironment.GetRuntimeDirectory(), run.Error);
        Assert.DoesNotContain("libicu", run.Error);

        Boss("export", "last", "--out", "shift.bossrun");
        File.Delete(scratch["boss.db"]);
        Assert.Contains("match.", Boss("replay", "shift.bossrun", "--out", "again").Out);
        Assert.False(File.Exists(scratch["boss.db"]));

        var assembly = $"dispatch.assembly={Repository.Example("own-policy", "bin/OwnPolicy.dll")}";
        Boss("run", Repository.Example("hello"), "--set", assembly, "--set", "dispatch.policy=Ageing");

        var notices = File.ReadAllText(scratch["my programs/THIRD-PARTY-NOTICES.txt"]);
        Assert.All(["Akka ", "Npgsql ", "AspNetCore", "d3-array", "Apache License"], name =>
            Assert.Contains(name, notices)
        );
    }

    private string Build()
    {
        // Compiling ahead of time takes minutes.
        var system = $"linux-{RuntimeInformation.OSArchitecture}".ToLowerInvariant();
        string[] words = ["run", "scripts/downloads.cs", "--", system, "--no-precompile", "--out", scratch["built"]];
        var start = new ProcessStartInfo("dotnet", words) { WorkingDirectory = Repository.Root };
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        Tools.Run(start);
        return Assert.Single(Directory.GetFiles(scratch["built"]));
    }

    private void Unpack(string archive)
    {
        var folder = Directory.CreateDirectory(scratch["my programs"]).FullName;
        Tools.Run("tar", "-xzf", archive, "-C", folder, "--strip-components=1");
    }

    private CommandResult Boss(params string[] arguments)
    {
        var start = new ProcessStartInfo(scratch["my programs/boss"], arguments) { WorkingDirectory = scratch.Folder };
        start.Environment.Clear();
        start.Environment["LD_DEBUG"] = "files";
        var result = Tools.Try(start);
        Assert.True(result.ExitCode == 0, result.Out + result.Error);
        return result;
    }
}
