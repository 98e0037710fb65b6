using System.Diagnostics;
using System.Globalization;

namespace BossActors.Tests;

/// <summary>Stops the real process from outside.</summary>
[Trait("Suite", "Long")]
public sealed class KillTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task After_SIGKILL_at_twenty_moments_resume_ends_like_an_undisturbed_run()
    {
        string[] run = ["run", Repository.Example("bad-night"), "--set", "checkpoint-interval=3s"];
        var whole = await Scratch.Boss([.. run, "--no-record", "--out", scratch["whole"]]).Succeed();
        var lines = whole.Out.Split('\n').TakeWhile(line => line.Length > 0).ToList();
        var random = new Random(20);
        HashSet<string> startingPoints = [];

        var store = "";
        for (var kills = 0; kills < 20 || startingPoints.Count < 5; kills++)
        {
            Assert.True(kills < 200, $"The runs go on only from:\n{string.Join('\n', startingPoints)}");
            store = scratch[$"{kills}.db"];
            var line = random.Next(lines.Count - 2);
            string[] flags = ["--store", store, "--out", scratch["out"]];
            await KillBetween(lines[line], lines[line + 2], random.Next(200_000), [.. run, .. flags]);

            var resumed = await Scratch.Boss(["resume", "last", .. flags]).Succeed();

            Recordings.AssertSameFiles(scratch["whole"], scratch["out"]);
            if (resumed.Out.StartsWith("Going on from checkpoint", StringComparison.Ordinal))
                startingPoints.Add(resumed.Out.Split('\n')[0]);
        }

        await Scratch.Boss("replay", "last", "--store", store, "--out", scratch["again"]).Succeed();
    }

    [SkippableFact]
    public async Task Ctrl_C_takes_a_checkpoint_and_prints_a_command_that_resumes()
    {
        Tools.Require(!OperatingSystem.IsWindows(), "Windows has no way to send one process a Ctrl-C.");

        // At half speed the run outlasts all patience.
        // A process that a shell put in the background ignores SIGINT, and its children would too.
        using var process = Process.Start(
            new ProcessStartInfo(
                "perl",
                [
                    "-e",
                    "$SIG{INT} = 'DEFAULT'; exec @ARGV",
                    "dotnet",
                    typeof(Cli).Assembly.Location,
                    "run",
                    Repository.Example("night-shift"),
                    "--speed",
                    "0.5",
                    "--out",
                    "my files",
                ]
            )
            {
                WorkingDirectory = scratch.Folder,
                RedirectStandardOutput = true,
            }
        );
        await process.StandardOutput.ReadLineAsync();
        Tools.Signal(process, "INT");
        var advice = (await process.StandardOutput.ReadToEndAsync())
            .Split('\n')
            .Single(line => line.StartsWith("To go on: boss ", StringComparison.Ordinal));
        await process.WaitForExitAsync();
        Assert.Equal(130, process.ExitCode);
        var stoppedAt = Duration.Clock((long)Math.Round(scratch.Summary("my files").SimulatedSeconds * 1e6));

        var resumed = Tools.Run(
            new ProcessStartInfo(
                "sh",
                [
                    "-c",
                    string.Format(
                        CultureInfo.InvariantCulture,
                        "dotnet '{0}' {1}",
                        typeof(Cli).Assembly.Location,
                        advice["To go on: boss ".Length..]
                    ),
                ]
            )
            {
                WorkingDirectory = scratch.Folder,
            }
        );

        Assert.Matches($"^Going on from checkpoint [0-9]+ at {stoppedAt}", resumed);
        Assert.Equal((await Bench.Example("night-shift")).Digest, scratch.Summary("my files").Digest);
    }

    /// <summary>Kills a run a little after one of its lines. It cannot get past another.</summary>
    private static async Task KillBetween(string first, string last, int spins, string[] run)
    {
        // With a pace, the run shows its lines as it goes, and its store keeps up with it.
        string[] command = [.. GatedBoss.Command(TestClock.Stopped, last), .. run, "--speed", "400"];
        var start = new ProcessStartInfo(command[0], command[1..]);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        using var process = Process.Start(start);
        try
        {
            for (var line = ""; line != first; Assert.NotNull(line))
                line = await process.StandardOutput.ReadLineAsync().WaitAsync(Tools.Patience);
            Thread.SpinWait(spins);
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync();
        }
    }
}
