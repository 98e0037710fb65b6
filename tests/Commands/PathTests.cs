namespace BossActors.Tests;

/// <summary>Many paths can lead to one file, and no way of naming it lets a user's file be lost.</summary>
public sealed class PathTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("latest/printer.txt", "out")]
    [InlineData("out/printer.txt", "latest")]
    [InlineData("listing.txt", "out")]
    [InlineData("reels/../printer.txt", "out")]
    public async Task An_input_that_a_link_leads_into_the_output_folder_is_kept(string input, string output)
    {
        await scratch.Run(Repository.Example("list-deck")).Succeed();
        var before = scratch.Lines("out/printer.txt");
        Directory.CreateSymbolicLink(scratch["latest"], "out");
        Directory.CreateSymbolicLink(scratch["reels"], "out/tapes");
        File.CreateSymbolicLink(scratch["listing.txt"], "latest/printer.txt");

        var deck = $"reader.deck={scratch[input]}";
        await Scratch
            .Boss("run", Repository.Example("hello"), "--no-record", "--out", scratch[output], "--set", deck)
            .Fail(2, "this input is in the output folder");

        Assert.Equal(before, scratch.Lines("out/printer.txt"));
    }

    [SkippableTheory]
    [InlineData("d/a.txt", "e/a.txt")]
    [InlineData("d/a.txt", "soft.txt")]
    [InlineData("d/a.txt", "hard.txt")]
    [InlineData("d\\a.txt", "d/a.txt")]
    public async Task A_command_does_not_write_over_its_input_under_another_name(string input, string output)
    {
        Tools.Require(Tools.Find("ln") is not null, "Making a hard link needs ln.");
        scratch.Write("d/a.txt", "ONE");
        Directory.CreateSymbolicLink(scratch["e"], "d");
        File.CreateSymbolicLink(scratch["soft.txt"], scratch["d/a.txt"]);
        Tools.Run("ln", scratch["d/a.txt"], scratch["hard.txt"]);

        await Scratch
            .Boss("tape", "from-text", scratch[input], "--out", scratch[output])
            .Fail(2, "no input is overwritten");

        Assert.Equal(["ONE"], scratch.Lines("d/a.txt"));
    }

    [Fact]
    public async Task A_copy_with_the_same_size_and_time_is_another_file()
    {
        File.Copy(scratch.Write("a.txt", "ONE"), scratch["b.txt"]);
        File.SetLastWriteTimeUtc(scratch["b.txt"], File.GetLastWriteTimeUtc(scratch["a.txt"]));

        await Scratch.Boss("tape", "from-text", scratch["a.txt"], "--out", scratch["b.txt"]).Succeed();
    }

    [Fact]
    public async Task Reels_go_through_a_link_but_one_put_in_later_does_not_make_other_reels_the_run_s()
    {
        await scratch.Run(Repository.Example("list-deck")).Succeed();
        Directory.Delete(scratch["out/tapes"], recursive: true);
        scratch.Write("archive/unit02.tap", "MINE");
        Directory.CreateSymbolicLink(scratch["out/tapes"], scratch["archive"]);

        await scratch.Run(Repository.Example("list-deck")).Fail(2, "not from an earlier run");
        Assert.Equal(["MINE"], scratch.Lines("archive/unit02.tap"));

        File.Delete(scratch["archive/unit02.tap"]);
        await scratch.Run(Repository.Example("list-deck")).Succeed();
        await scratch.Run(Repository.Example("list-deck")).Succeed();
        Assert.True(File.Exists(scratch["archive/unit02.tap"]));
    }

    [Theory]
    [InlineData(".boss-output", "mine.txt")]
    [InlineData("printer.txt", "mine.txt")]
    [InlineData("printer.txt", "nowhere.txt")]
    public async Task Nothing_is_written_through_a_link_in_the_output_folder(string name, string target)
    {
        scratch.Write("mine.txt", "MINE");
        Directory.CreateDirectory(scratch["out"]);
        File.CreateSymbolicLink(scratch[$"out/{name}"], scratch[target]);

        await scratch.Run(Repository.Example("hello")).Fail(2, name, "not from an earlier run");

        Assert.Equal(["MINE"], scratch.Lines("mine.txt"));
        Assert.False(File.Exists(scratch["nowhere.txt"]));
    }

    [Fact]
    public async Task An_output_folder_has_one_run_at_a_time()
    {
        Directory.CreateSymbolicLink(scratch["latest"], "out");
        using (var first = new OutputFolder(scratch["out"], ["printer.txt"], []))
        {
            first.Write("printer.txt", "FIRST");

            await scratch.Run(Repository.Example("hello")).Fail(2, "another run is writing");
            await Scratch
                .Boss("sweep", Repository.Example("hello"), "--seeds", "1", "--out", scratch["latest"])
                .Fail(2, "another run is writing");
            Assert.Equal(["FIRST"], scratch.Lines("out/printer.txt"));
        }

        await scratch.Run(Repository.Example("hello")).Succeed();
    }

    [Fact]
    public async Task A_store_and_an_export_are_measured_claimed_and_written_through_links()
    {
        var id = await scratch.Record(scratch["runs.db"], "hello");
        File.CreateSymbolicLink(scratch["link.db"], "runs.db");
        File.CreateSymbolicLink(scratch["link.bossrun"], "real.bossrun");
        await Scratch.Boss("export", id, "--store", scratch["link.db"], "--out", scratch["real.bossrun"]).Succeed();

        var exported = await Scratch
            .Boss("export", id, "--store", scratch["link.db"], "--out", scratch["link.bossrun"])
            .Succeed();

        Assert.Contains($"({new FileInfo(scratch["real.bossrun"]).Length / 1e3:0} kB)", exported.Out);
        Assert.Equal("real.bossrun", new FileInfo(scratch["link.bossrun"]).LinkTarget);
        using var store = Store.Open(scratch["runs.db"], create: false);
        using var claim = store.TryClaim(id);
        await Scratch
            .Boss("runs", "--delete", id, "--store", scratch["link.db"])
            .Fail(2, "going on in another process");
    }

    [Fact]
    public async Task Links_that_go_round_in_a_circle_are_bad_input()
    {
        File.CreateSymbolicLink(scratch["out"], "out");

        await scratch.Run(Repository.Example("hello")).Fail(2, "circle");
    }

    [Theory]
    [InlineData("run")]
    [InlineData("explore")]
    public async Task A_program_in_place_of_its_scenario_is_called_what_it_is(string command)
    {
        var program = Path.Combine(Repository.Root, "examples", "full-load", "exercise.utm");

        await Scratch.Boss(command, program, "--out", scratch["out"]).Fail(2, "exercise.utm: this is a program");
    }

    [SkippableFact]
    public async Task A_copied_script_can_be_run()
    {
        await Scratch.Boss("new", scratch["job"], "--from", "two-rooms").Succeed();

        Skip.If(OperatingSystem.IsWindows(), "Windows has no run bit.");
        await scratch.InShell("test -x job/run.sh && ! test -x job/scenario.conf").Succeed();
    }
}
