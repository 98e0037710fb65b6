using System.Text.Json.Nodes;

namespace BossActors.Tests;

/// <summary>A teacher records and exports, and a student, who has no store, is given the file.</summary>
public sealed class RunFileTests : IDisposable
{
    private const string SlowPrinter = "printer.lines-per-minute=100";

    /// <summary>Each command that only reads a run. FILE stands for the run, and OUT for a name to write to.</summary>
    private static readonly string[] Readers =
    [
        "runs FILE",
        "replay FILE --out OUT",
        "replay FILE --recorded --out OUT",
        "resume FILE --out OUT",
        "dump FILE --at 9s",
        "explain FILE",
        "history FILE HELLO:CARD",
        "origin FILE printer:1",
        "diff FILE FILE",
        "events FILE --out OUT.csv",
        "export FILE --out OUT.bossrun",
    ];

    private static readonly string[] Others =
    [
        "rerun FILE --from start --out OUT",
        "console --run FILE",
        "serve --run FILE",
        "import FILE",
    ];

    private readonly Scratch scratch = new();

    private string Teacher => scratch["teacher.db"];

    private string Student => scratch["student.db"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Every_reader_says_of_a_file_what_it_says_of_the_stored_run_and_makes_no_store()
    {
        var (id, file) = await Export("hello");
        var before = File.ReadAllBytes(file);

        foreach (var line in Readers)
        {
            var stored = await Scratch.Boss([.. Words(line, id), "--store", Teacher]).Succeed();
            var carried = await Boss(Words(line, file)).Succeed();

            // The last lines hold neither a size nor the host's time.
            Assert.Equal(stored.Out.Split('\n')[^2..], carried.Out.Split('\n')[^2..]);
            if (line.Split(' ')[0] is "dump" or "explain" or "history" or "origin" or "diff")
                Assert.Equal(stored.Out, carried.Out);
        }

        Recordings.AssertSameFiles(scratch["out"], scratch["written"]);
        Assert.Equal(before, File.ReadAllBytes(file));
        Assert.Equal(before, File.ReadAllBytes(scratch["written.bossrun"]));
        Assert.Empty(Directory.GetFiles(scratch.Folder, "student*"));
    }

    [Fact]
    public async Task Code_in_a_file_needs_trust_on_every_command()
    {
        var assembly = $"dispatch.assembly={Repository.Example("own-policy", "bin/OwnPolicy.dll")}";
        var (id, file) = await Export("hello", "--set", assembly, "--set", "dispatch.policy=Ageing");

        foreach (var line in Readers.Concat(Others))
            await Boss(Words(line, file)).Fail(2, "--trust-code");
        await Scratch.Boss("diff", id, file, "--store", Teacher).Fail(2, "--trust-code");
        Assert.False(File.Exists(Student));

        foreach (var line in Readers.Append(Others[0]))
            await Boss([.. Words(line, file), "--trust-code"]).Succeed();
        await using var served = await Served.Start("--run", file, "--trust-code");
    }

    [Fact]
    public async Task A_file_that_is_missing_or_damaged_is_bad_input_on_every_command()
    {
        var whole = File.ReadAllBytes(Path.Combine(Repository.Root, "tests/Recording/Fixtures/format-1.bossrun"));
        File.WriteAllBytes(scratch["short.bossrun"], whole[..^1]);
        scratch.Write("text.bossrun", "programs = []");
        (string File, string Cause)[] cases =
        [
            (scratch["none.bossrun"], "no such file"),
            (scratch["short.bossrun"], "cut short"),
            (scratch["text.bossrun"], "not an exported run"),
            (scratch.Folder, "a folder"),
        ];

        foreach (var (file, cause) in cases)
        {
            foreach (var line in Readers.Concat(Others))
                await Boss(Words(line, file)).Fail(2, file, cause);
        }

        Assert.Equal(2, Directory.GetFileSystemEntries(scratch.Folder).Length);
    }

    [Fact]
    public async Task No_command_replaces_or_removes_the_file_that_it_reads()
    {
        var (_, file) = await Export("hello");

        await Boss("export", file, "--out", file).Fail(2, "being read");
        await Boss("events", file, "--out", file).Fail(2, "would be overwritten");
        await Boss("runs", "--delete", file).Fail(2, "never removes a file");

        await Boss("runs", file).Succeed();
    }

    [Fact]
    public async Task A_rerun_goes_into_the_store_and_outlives_the_file()
    {
        var (id, file) = await Export("hello");
        string[] change = ["--from", "start-HELLO", "--set", SlowPrinter, "--out"];
        await Scratch.Boss(["rerun", id, .. change, scratch["expected"], "--store", Teacher]).Succeed();

        var rerun = await Boss(["rerun", file, .. change, scratch["rerun"]]).Succeed();

        Assert.Contains($"Run {scratch.Summary("rerun").Run} is recorded in {Student}", rerun.Out);
        Recordings.AssertSameFiles(scratch["expected"], scratch["rerun"]);
        Assert.Contains("printer.lines-per-minute", (await Boss("diff", file, "last").Succeed()).Out);
        File.Delete(file);
        await Boss("replay", "last", "--out", scratch["again"]).Succeed();
        await Boss("diff", "last").Fail(2, $"goes on from run {id}", "name that too");
    }

    [Fact]
    public async Task The_parent_of_an_exported_rerun_is_found_in_the_store_or_beside_the_file()
    {
        var (id, parent) = await Export("hello");
        string[] rerun = ["rerun", id, "--from", "start", "--set", SlowPrinter, "--out", scratch["rerun"]];
        await Scratch.Boss([.. rerun, "--store", Teacher]).Succeed();
        var child = scratch["child.bossrun"];
        await Scratch.Boss("export", "last", "--out", child, "--store", Teacher).Succeed();
        var expected = (await Scratch.Boss("diff", "last", "--store", Teacher).Succeed()).Out;

        Assert.Equal(expected, (await Scratch.Boss("diff", child, "--store", Teacher).Succeed()).Out);
        Assert.Equal(expected, (await Boss("diff", parent, child).Succeed()).Out);
        await Boss("diff", child).Fail(2, "name that too");
        File.Move(parent, scratch[$"{id}.bossrun"]);
        Assert.Equal(expected, (await Boss("diff", child).Succeed()).Out);
        Assert.False(File.Exists(Student));
    }

    [Fact]
    public async Task The_machine_room_makes_a_store_only_for_a_branch_and_says_so()
    {
        var (id, file) = await Export("hello");
        await using var served = await Served.Start("--run", file, "--at", "5s");
        var choices = JsonNode.Parse(await served.Client.GetStringAsync("choices"));
        Assert.Empty(choices["runs"].AsArray());
        Assert.False(File.Exists(served.Store));

        Assert.Null(await served.Send("branch"));
        await served.UntilShown("notices", "is recorded in");
        await served.Stop();

        using var store = Store.Open(served.Store, create: false);
        Assert.Equal(id, Assert.Single(RecordedRun.All(store)).Started.Parent);
    }

    [SkippableFact]
    public async Task The_console_opens_a_file_in_a_folder_that_cannot_be_written()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The rights are taken away with Linux's tools.");
        var (_, file) = await Export("hello");
        File.Move(file, scratch.Write("handed out/week one", ""), overwrite: true);

        // Root may write anything, unless it gives up that power.
        var user = Environment.IsPrivilegedProcess ? "setpriv --bounding-set=-dac_override" : "";
        var line = $"cd 'handed out' && chmod a-w . * && echo 'goto end' | {user} \"$@\"";
        var console = await scratch.InShell(line, "console", "--run", "week one");
        await scratch.InShell("chmod u+w 'handed out'").Succeed();

        Assert.True(console.ExitCode == 0, console.Error);
        Assert.Contains(Duration.Clock((Micros)Math.Round(scratch.Summary().SimulatedSeconds * 1e6)), console.Out);
    }

    private async Task<(string Id, string File)> Export(string example, params string[] more)
    {
        var id = await scratch.Record(Teacher, example, more);
        var file = scratch["week one.bossrun"];
        await Scratch.Boss("export", id, "--store", Teacher, "--out", file).Succeed();
        return (id, file);
    }

    private string[] Words(string line, string run) =>
        [.. line.Split(' ').Select(word => word == "FILE" ? run : word.Replace("OUT", scratch["written"]))];

    private Task<CommandResult> Boss(params string[] arguments) => Scratch.Boss([.. arguments, "--store", Student]);
}
