namespace BossActors.Tests;

public sealed class StartUpTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task A_local_run_loads_neither_the_network_nor_the_web_server()
    {
        Tools.Require(OperatingSystem.IsLinux(), "Only Linux lists the files that a process has mapped.");

        // The scenario has a placement but no cluster to join. At half speed it outlasts all patience.
        using var run = new BossProcess(
            BossProcess.Program,
            "run",
            Repository.Example("two-rooms"),
            "--store",
            scratch["runs.db"],
            "--out",
            scratch["out"],
            "--speed",
            "0.5"
        );
        await run.Says("WHATS NEXT");

        var mapped = await File.ReadAllTextAsync($"/proc/{run.Id}/maps");

        Assert.Contains("Akka.Persistence.Sql.dll", mapped);
        Assert.DoesNotMatch(@"Akka\.Remote|Akka\.Cluster|DotNetty|/Microsoft\.AspNetCore[^/\n]*\.dll", mapped);
    }

    [Fact]
    public async Task A_scenario_that_cannot_be_read_leaves_no_store_behind()
    {
        await Scratch
            .Boss(
                "run",
                Repository.Example("hello"),
                "--set",
                "sead=2",
                "--store",
                scratch["new/runs.db"],
                "--out",
                scratch["out"]
            )
            .Fail(2, "seed");

        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }
}
