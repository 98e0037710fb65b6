using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>
/// What a released build recorded must stay whole. The expected values are that build's. If one of these fails, a
/// change of behaviour lacks its quirk: see CONTRIBUTING.md.
/// </summary>
public sealed class ReleasedRunTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Recording", "Fixtures");
    private static readonly string[] Releases = ["release-0.1", "release-0.2"];
    private static readonly Dictionary<string, byte[]> Exports = Releases.SelectMany(Unpack).ToDictionary();
    private static readonly Dictionary<string, Known> Runs = Releases.SelectMany(KnownOf).ToDictionary();

    private readonly Scratch scratch = new();

    public static TheoryData<string> Finished =>
        [.. Runs.Keys.Where(name => !name.StartsWith("killed", StringComparison.Ordinal))];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Finished))]
    public async Task It_replays_to_the_same_digests_files_and_core(string name)
    {
        await Import(name);

        await Boss("replay", "last", "--recorded", "--out", scratch["kept"]);
        var replay = await Boss("replay", "last", "--out", scratch["again"]);

        Assert.Contains("match.", replay.Out);
        Assert.Equal(Runs[name].Digest, scratch.Summary("again").Digest);
        File.Delete(scratch["kept/report.html"]);
        File.Delete(scratch["again/report.html"]);
        Recordings.AssertSameFiles(scratch["kept"], scratch["again"]);
        Assert.Equal(Runs[name].Core, await CoreAt(Runs[name].At));
    }

    [Theory]
    [InlineData("policy-fifo"), InlineData("by-hand")]
    public async Task Its_export_opens_without_a_store(string name)
    {
        var file = await Unpacked(name);

        await Boss("replay", file, "--out", scratch["again"]).Succeed();

        Assert.Equal(Runs[name].Digest, scratch.Summary("again").Digest);
        Assert.Equal(Runs[name].Core, await CoreAt(Runs[name].At, file));
        Assert.False(File.Exists(scratch["runs.db"]));
    }

    [Fact]
    public async Task The_export_of_one_that_was_killed_resumes_in_a_store_and_only_once()
    {
        var file = await Unpacked("killed");

        var first = await Boss("resume", file, "--out", scratch["out"]).Succeed();
        var second = await Boss("resume", file, "--out", scratch["again"]).Succeed();

        Assert.Equal(Runs["killed"].Digest, scratch.Summary().Digest);
        Assert.Contains($"is recorded in {scratch["runs.db"]}", first.Out);
        Assert.Contains("has already ended", second.Out);
        Assert.Equal(Exports["killed.bossrun"], File.ReadAllBytes(file));
    }

    [Theory]
    [InlineData("killed"), InlineData("killed-tasks")]
    public async Task One_that_was_killed_resumes_to_the_digest_of_an_undisturbed_run(string name)
    {
        await Import(name);
        Assert.Equal(Runs[name].Core, await CoreAt(Runs[name].At));

        await Boss("resume", "last", "--out", scratch["out"]).Succeed();

        Assert.Equal(Runs[name].Digest, scratch.Summary().Digest);
    }

    [Theory]
    [InlineData("policy-boss"), InlineData("policy-fifo")]
    [InlineData("policy-round-robin"), InlineData("policy-principal-first")]
    public async Task A_rerun_from_a_checkpoint_keeps_the_old_model_and_the_policy_s_memory(string name)
    {
        await Import(name);

        var rerun = await Boss("rerun", "last", "--from", "at-0:00:12", "--out", scratch["out"]).Succeed();

        Assert.Contains("keeps that behaviour", rerun.Out + rerun.Error);
        Assert.Equal(Runs[name].Digest, scratch.Summary().Digest);
    }

    [Fact]
    public async Task A_rerun_from_the_start_has_the_present_model()
    {
        await Import("second-go");

        var rerun = await Boss("rerun", "last", "--from", "start", "--out", scratch["out"]);

        Assert.Contains("has the present behaviour", rerun.Out + rerun.Error);
        Assert.NotEqual(Runs["second-go"].Digest, scratch.Summary().Digest);
    }

    [Fact]
    public async Task It_can_be_explained_and_compared()
    {
        await Import("policy-boss");
        await Import("policy-fifo");
        var (boss, fifo) = (Runs["policy-boss"].Digest, Runs["policy-fifo"].Digest);

        Assert.Contains("waited", (await Boss("explain", boss).Succeed()).Out);
        Assert.Contains("part at", (await Boss("diff", boss, fifo).Succeed()).Out);
    }

    [Theory]
    [InlineData("policy-fifo"), InlineData("by-hand"), InlineData("killed")]
    public async Task Its_events_can_be_written(string name)
    {
        await Import(name);

        var events = await Boss("events", "last", "--out", scratch["events.csv"]).Succeed();

        Assert.Contains(scratch.Lines("events.csv"), line => line.Split(',') is [_, "request", "BOSS", ..]);
        Assert.Equal(name == "killed", events.Error.Contains("has not ended", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("restart-after-swap"), InlineData("patch-while-dumped"), InlineData("by-hand"), InlineData("killed")]
    public async Task Its_history_explains_its_core(string name)
    {
        using var asking = new Asking();
        await asking.Boss("import", await Unpacked(name)).Succeed();
        var at = Duration.Parse(Runs[name].At).Value;

        var rows = await asking.History("0-5777", "--window", $"..{at}us");

        await asking.AssertExplainsCore(rows, 0, 3072, [at / 3, at]);
    }

    [Fact]
    public async Task One_that_cannot_be_simulated_as_it_was_gives_no_events()
    {
        await Import("misread");

        await Boss("events", "last", "--out", scratch["events.csv"]).Fail(1, "differs", "misread some settings");

        Assert.False(File.Exists(scratch["events.csv"]));
    }

    [Fact]
    public async Task It_opens_in_the_console()
    {
        await Import("by-hand");

        using var console = scratch.Start("console", "--run", "last", "--store", "runs.db", "--speed", "max");
        await console.StandardInput.WriteAsync("goto end\nquit\n");
        console.StandardInput.Close();

        // Only the recorded keystrokes can have brought the machine from halted to here.
        Assert.Contains("SUCO is waiting", await console.StandardOutput.ReadToEndAsync());
        await console.WaitForExitAsync();
        Assert.Equal(0, console.ExitCode);
    }

    /// <summary>Its scenario halves the printer's speed in a way that the release overlooked.</summary>
    [Fact]
    public async Task One_whose_scenario_was_misread_opens_and_its_replay_says_why_it_differs()
    {
        await Import("misread");

        await Boss("replay", "last", "--recorded", "--out", scratch["kept"]).Succeed();
        await Boss("dump", "last", "--at", "end").Succeed();
        await Boss("replay", "last", "--out", scratch["again"]).Fail(1, "differs", "misread some settings");

        Assert.Equal(3, scratch.Lines("kept/printer.txt").Length);
    }

    private static Dictionary<string, Known> KnownOf(string release) =>
        JsonSerializer.Deserialize<Dictionary<string, Known>>(
            File.ReadAllText(Path.Combine(Folder, $"{release}.json")),
            JsonSerializerOptions.Web
        );

    private static Dictionary<string, byte[]> Unpack(string release)
    {
        var bundle = $"{release}.tar.br";
        Dictionary<string, byte[]> files = [];
        using var packed = new BrotliStream(File.OpenRead(Path.Combine(Folder, bundle)), CompressionMode.Decompress);
        using var tar = new TarReader(packed);
        while (tar.GetNextEntry() is { } entry)
        {
            files[entry.Name] = new byte[entry.Length];
            entry.DataStream.ReadExactly(files[entry.Name]);
        }

        return files;
    }

    private async Task Import(string name) => await Boss("import", await Unpacked(name)).Succeed();

    private async Task<string> Unpacked(string name)
    {
        var file = $"{name}.bossrun";
        await File.WriteAllBytesAsync(scratch[file], Exports[file]);
        return scratch[file];
    }

    private async Task<string> CoreAt(string time, string run = "last")
    {
        var dump = await Boss("dump", run, "--at", time, "--core", "all", "--format", "octal").Succeed();
        var lines = Regex
            .Matches(dump.Out, "(?m)^  [0-7]{5}(?: [ -][0-7]{8})+")
            .Select(line => Regex.Replace(line.Value.Trim(), " +", " "));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(string.Join('\n', lines))))[..16];
    }

    private Task<CommandResult> Boss(params string[] arguments) =>
        Scratch.Boss([.. arguments, "--store", scratch["runs.db"]]);

    private sealed record Known(string Digest, string At, string Core);
}
