namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class RealClientTests
{
    [SkippableFact]
    public async Task The_protocol_s_own_test_client_debugs_a_scenario_and_a_recording()
    {
        var node = Tools.Find("node") ?? Tools.Find("node.exe");
        Tools.Require(node is not null, "Node is not on the PATH.");
        var client = Path.Combine(Repository.Root, "node_modules", "@vscode", "debugadapter-testsupport");
        Tools.Require(Directory.Exists(client), "The protocol's test client is not installed: run npm ci.");
        using var scratch = new Scratch();
        await Scratch.Boss("new", scratch["lesson"], "--from", "lost-update").Succeed();

        var script = Path.Combine(Repository.Root, "tests", "DebugAdapter", "client.js");
        var report = Tools.Run(node, "--test-reporter=tap", script, typeof(Cli).Assembly.Location, scratch["lesson"]);

        Assert.Contains("# pass 3", report);
    }
}
