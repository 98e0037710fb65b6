using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class ClusterCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("node --listen 2552", "--listen takes HOST:PORT")]
    [InlineData("node --listen 127.0.0.1:70000", "--listen takes HOST:PORT")]
    [InlineData("node --join 127.0.0.1:0", "--join takes HOST:PORT")]
    [InlineData("node --listen a/b:1", "'a/b' is not the name or the address of a host")]
    [InlineData("node --listen 0.0.0.0:2552", "needs the one address by which the others reach the node")]
    [InlineData("node --listen 192.0.2.1:2552", "192.0.2.1 is not a loopback address, so it needs mutual TLS")]
    [InlineData("node --advertise 127.0.0.1:2552", "--advertise needs --listen")]
    [InlineData("node --listen 127.0.0.1:0 --advertise 127.0.0.1:9", "--listen needs a port other than 0")]
    [InlineData("node --listen 127.0.0.1:0 --advertise 0.0.0.0:0", "--advertise needs the one address")]
    [InlineData("node --listen 127.0.0.1:0 --advertise 192.0.2.1:0", "192.0.2.1 is not a loopback address")]
    [InlineData("node --listen 0.0.0.0:0 --advertise 127.0.0.1:0", "0.0.0.0 is not a loopback address")]
    [InlineData("run SCENARIO --listen 127.0.0.1:0", "--listen is of use only with --join")]
    [InlineData("node --role home", "'home' cannot be a role: the word is reserved")]
    [InlineData("node --role a\"b", "cannot be a role: a name has up to 40")]
    [InlineData("node --cert nowhere.pem", "nowhere.pem: there is no such file")]
    [InlineData("node --cert SCENARIO", "this is not a member's file from 'boss certs'")]
    [InlineData("node --jobs 0", "--jobs must be from 1 to 256")]
    [InlineData("sweep SCENARIO --join 127.0.0.1:1 --jobs 2", "give it to 'boss node' instead")]
    [InlineData("certs ../desk", "'../desk' cannot be a member's name")]
    [InlineData("run SCENARIO --cert desk.pem", "--cert is of use only with --join")]
    [InlineData("run SCENARIO --set placement.printr=a", "placement.printr: unknown key; did you mean 'printer'?")]
    [InlineData("run SCENARIO --set placement.tapes=a.b", "placement.tapes: 'a.b' cannot be a role")]
    [InlineData("run SCENARIO --set placement=a", "placement: this takes keys and values in braces")]
    public async Task Bad_input_is_refused_with_its_cause(string command, string cause)
    {
        var result = await Scratch.Boss([
            .. command.Split(' ').Select(word => word == "SCENARIO" ? Repository.Example("two-rooms") : word),
        ]);

        Assert.Equal(ExitCode.BadInput, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [SkippableFact]
    public async Task The_script_of_two_rooms_starts_its_nodes_and_stops_them_again()
    {
        Skip.If(OperatingSystem.IsWindows(), "The script needs bash.");
        using var script = new BossProcess(
            Repository.Example("two-rooms", "run.sh"),
            "--no-record",
            "--out",
            scratch["out"]
        );

        var cluster = await scratch.MatchesLocalRun(
            new(await script.Exit(), "", script.Said),
            Repository.Example("two-rooms")
        );

        var nodes = Regex.Matches(script.Said, @"Started \S+ at (\S+) as process (\d+)");
        Assert.Equal([cluster.Actors["tape0"], cluster.Actors["printer"]], nodes.Select(node => node.Groups[1].Value));
        Assert.All(nodes, node =>
            Assert.Throws<ArgumentException>(() =>
                Process.GetProcessById(int.Parse(node.Groups[2].Value, CultureInfo.InvariantCulture))
            )
        );
    }
}
