using System.Security.Cryptography;
using Microsoft.Data.Sqlite;

namespace BossActors.Tests;

/// <summary>What can happen to a store that is a file.</summary>
public sealed class StoreFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string StorePath => scratch["runs.db"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("x")]
    [InlineData("Notes that have nothing to do with runs, and are worth keeping.")]
    public async Task A_file_that_is_no_store_is_refused_and_kept(string text)
    {
        await scratch
            .Run(Repository.Example("list-deck"), "--store", scratch.Write("runs.db", text))
            .Fail(2, "runs.db", "not a store");

        Assert.Equal(text, File.ReadAllText(StorePath));
    }

    [Fact]
    public async Task Reading_a_store_that_is_not_there_does_not_make_one()
    {
        await Scratch.Boss("replay", "last", "--store", StorePath).Fail(2, "no such store");

        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public async Task A_store_that_is_cut_short_is_named_as_such()
    {
        await scratch.Record(StorePath, "list-deck");
        var whole = File.ReadAllBytes(StorePath);
        foreach (var length in new[] { 9, 50, 5000, whole.Length / 2, whole.Length - 8192, whole.Length - 100 })
        {
            File.WriteAllBytes(StorePath, whole[..length]);
            await Scratch.Boss("replay", "last", "--store", StorePath, "--out", scratch["again"]).Fail(3, "cut short");
            await scratch.Run(Repository.Example("list-deck"), "--store", StorePath).Fail(3, "cut short");
            Assert.Equal(whole[..length], File.ReadAllBytes(StorePath));
        }
    }

    [Fact]
    public async Task A_locked_store_ends_the_run_with_a_message_and_keeps_what_it_had()
    {
        var earlier = await scratch.Record(StorePath, "list-deck");
        using (var other = new SqliteConnection($"Data Source={StorePath};Pooling=False"))
        {
            other.Open();
            using var holding = other.BeginTransaction();
            await Scratch
                .Boss("run", Repository.Example("list-deck"), "--store", StorePath, "--out", scratch["second"])
                .Fail(3, "locked");
        }

        await Scratch.Boss("replay", earlier, "--store", StorePath, "--out", scratch["again"]).Succeed();
    }

    [SkippableFact]
    public async Task A_full_disk_ends_the_run_with_a_message_and_it_resumes_once_there_is_room()
    {
        Tools.Require(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "Mounting a small disk needs root on Linux."
        );
        var (disk, store) = (Directory.CreateDirectory(scratch["disk"]).FullName, scratch["disk/runs.db"]);
        Tools.Run("mount", "-t", "tmpfs", "-o", "size=2000k", "none", disk);
        try
        {
            var earlier = await scratch.Record(store, "list-deck");
            await scratch
                .Run(Repository.Example("night-shift"), "--store", store, "--set", "checkpoint-interval=1s")
                .Fail(3, "disk is full", "boss resume");
            Tools.Run("mount", "-o", "remount,size=50m", disk);

            await Scratch.Boss("replay", earlier, "--store", store, "--out", scratch["again"]).Succeed();
            await Scratch.Boss("resume", "last", "--store", store, "--out", scratch["out"]).Succeed();
            Assert.Equal((await Bench.Example("night-shift")).Digest, scratch.Summary().Digest);
        }
        finally
        {
            Tools.Run("umount", "--lazy", disk);
        }
    }

    [SkippableTheory]
    [InlineData("chmod a-w . runs.db*", "")]
    [InlineData("chmod a-w runs.db*", "")]
    [InlineData("chmod a-w .", "")]
    [InlineData("chmod a-w . runs.db*", "-wal")]
    [InlineData("chmod a-w runs.db*", "-wal")]
    [InlineData("chmod a-w . runs.db*", "-wal -shm")]
    public async Task A_store_that_cannot_be_written_is_read_and_left_as_it_was(string protect, string leftByAKill)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The rights are taken away with Linux's tools.");
        var id = await CopyOfAStore("kept", leftByAKill.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        await scratch.InShell($"cd kept && {protect}").Succeed();
        var before = Contents("kept");

        // Root may write anything, unless it gives up that power.
        var line = Environment.IsPrivilegedProcess ? "exec setpriv --bounding-set=-dac_override \"$@\"" : "exec \"$@\"";
        Task<CommandResult> Boss(params string[] arguments) =>
            scratch.InShell(line, [.. arguments, "--store", "kept/runs.db"]);
        var listed = await Boss("runs");
        var exported = await Boss("export", id);
        var deleted = await Boss("runs", "--delete", id);
        var after = Contents("kept");
        await scratch.InShell("chmod u+w kept").Succeed();

        Assert.True(listed.Out.Contains($"{id} ") && listed.Out.Contains(" interrupted "), listed.Out + listed.Error);
        Assert.True(exported.ExitCode == 0, exported.Error);
        Assert.True(deleted.ExitCode == 3 && deleted.Error.Contains("must be writable"), deleted.Error);
        Assert.Equal(before, after);
    }

    [Fact]
    public async Task Deleting_a_run_gives_its_space_back()
    {
        await scratch.Record(StorePath, "list-deck");
        var one = new FileInfo(StorePath).Length;
        await scratch.Record(StorePath, "night-shift", "--set", "checkpoint-interval=2s");
        Assert.True(new FileInfo(StorePath).Length > 3 * one);

        await Scratch.Boss("runs", "--delete", "last", "--store", StorePath).Succeed();

        Assert.InRange(new FileInfo(StorePath).Length, 1, one * 1.25);
        Assert.Equal([StorePath], Directory.GetFiles(scratch.Folder));
    }

    /// <summary>Copies a store with one interrupted run. If the log is copied too, the run is only in that.</summary>
    private async Task<string> CopyOfAStore(string folder, string[] endings)
    {
        Store.Open(StorePath, create: true).Dispose();
        using var keepingTheLog = endings.Length > 0 ? Store.Open(StorePath, create: false) : null;
        string[] run = ["run", Repository.Example("hello"), "--store", StorePath, "--out", scratch["out"]];
        await Scratch.Boss(run, new CancellationToken(canceled: true));

        Directory.CreateDirectory(scratch[folder]);
        foreach (var ending in endings.Prepend(""))
            Tools.Run("cp", StorePath + ending, scratch[folder]);
        return scratch.Summary().Run;
    }

    private List<string> Contents(string folder) =>
        [
            .. Directory
                .GetFiles(scratch[folder])
                .Order(StringComparer.Ordinal)
                .Select(file => $"{file} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}"),
        ];
}
