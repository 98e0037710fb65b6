namespace BossActors.Tests;

public sealed class StartUpTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task A_local_run_loads_neither_the_network_nor_the_web_server()
    {
        Tools.Require(OperatingSystem.IsLinux(), "Only Linux lists the files that a process has mapped.");
        using var process = scratch.Start("run", Repository.Example("hello"), "--speed", "50");
        HashSet<string> mapped = [];
        while (await process.StandardOutput.ReadLineAsync() is not null)
        {
            try
            {
                mapped.UnionWith((await File.ReadAllLinesAsync($"/proc/{process.Id}/maps")).Select(Path.GetFileName));
            }
            catch (IOException)
            {
                // Its last lines can be read after it has gone.
            }
        }

        Assert.Contains("Akka.Persistence.Sql.dll", mapped);
        Assert.DoesNotContain(mapped, name => name is "Akka.Remote.dll" or "Akka.Cluster.dll" || name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_scenario_that_cannot_be_read_leaves_no_store_behind()
    {
        await Scratch.Boss("run", Repository.Example("hello"), "--set", "sead=2", "--store", scratch["new/runs.db"], "--out", scratch["out"]).Fail(2, "seed");

        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }
}
