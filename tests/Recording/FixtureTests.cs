namespace BossActors.Tests;

/// <summary>
/// A store and an export of every format that has been released must open for ever. Each holds a run of the hello
/// example.
/// </summary>
public sealed class FixtureTests : IDisposable
{
    private static readonly string[] Cards = ["RECORDED IN ONE RELEASE,", "OPENED IN ANY LATER ONE."];
    private readonly Scratch scratch = new();

    public static TheoryData<string> Fixtures =>
        [
            .. Enumerable
                .Range(1, Versions.Format)
                .SelectMany(format => new[] { $"format-{format}.db", $"format-{format}.bossrun" }),
        ];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Fixtures))]
    public async Task A_recording_of_each_format_opens_whole(string fixture)
    {
        var path = Path.Combine(Repository.Root, "tests", "Recording", "Fixtures", fixture);
        if (fixture.EndsWith(".db", StringComparison.Ordinal))
            File.Copy(path, scratch["runs.db"]);
        else
            await Boss("import", path).Succeed();

        Assert.Contains("start-HELLO", (await Boss("runs", "last").Succeed()).Out);
        await Boss("replay", "last", "--recorded", "--out", scratch["kept"]).Succeed();
        var (id, replay) = (scratch.Summary("kept").Run, await Boss("replay", "last", "--out", scratch["again"]));
        await Boss("rerun", id, "--from", "start", "--out", scratch["anew"]).Succeed();

        Assert.All(["kept", "again", "anew"], folder => Assert.Equal(Cards, scratch.Lines($"{folder}/printer.txt")));
        Assert.Contains("<title>hello", File.ReadAllText(scratch["kept/report.html"]));
        Assert.True(replay.ExitCode == 0, "A change of behaviour lacks its quirk: see CONTRIBUTING.md.");
        await Boss("rerun", id, "--from", "start-HELLO", "--out", scratch["rest"]).Succeed();
        Assert.Equal(scratch.Summary("kept").Digest, scratch.Summary("rest").Digest);
    }

    private Task<CommandResult> Boss(params string[] arguments) =>
        Scratch.Boss([.. arguments, "--store", scratch["runs.db"]]);
}
