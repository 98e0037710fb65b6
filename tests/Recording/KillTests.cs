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
        await Scratch.Boss([.. run, "--no-record", "--out", scratch["whole"]]).Succeed();
        var (random, lines) = (new Random(20), scratch.Lines("whole/typewriter.log").Count(line => line.Length > 0));
        var startingPoints = new HashSet<string>();

        var store = "";
        for (int attempt = 0, kills = 0; kills < 20; attempt++)
        {
            Assert.True(attempt < 200, "The runs keep ending before they can be killed.");
            store = scratch[$"{attempt}.db"];

            // The pace leaves the process alive for the signal: the last lines that are waited for come a while before
            // the end.
            using var process = scratch.Start([.. run, "--store", store, "--speed", "400"]);
            for (var line = random.Next(1, lines - 8); line > 0; line--)
                await process.StandardOutput.ReadLineAsync();
            Thread.SpinWait(random.Next(200_000));
            process.Kill();
            await process.WaitForExitAsync();

            var resumed = await Scratch.Boss("resume", "last", "--store", store, "--out", scratch["out"]).Succeed();

            // On a busy host the signal can still come too late.
            if (resumed.Out.Contains("has already ended", StringComparison.Ordinal))
                continue;
            kills++;
            Recordings.AssertSameFiles(scratch["whole"], scratch["out"]);
            startingPoints.Add(resumed.Out.Split('\n')[0]);
        }

        Assert.True(
            startingPoints.Count(line => line.StartsWith("Going on from checkpoint", StringComparison.Ordinal)) >= 5,
            string.Join('\n', startingPoints)
        );
        await Scratch.Boss("replay", "last", "--store", store, "--out", scratch["again"]).Succeed();
    }

    [SkippableFact]
    public async Task Ctrl_C_takes_a_checkpoint_and_prints_a_command_that_resumes()
    {
        Tools.Require(!OperatingSystem.IsWindows(), "Windows has no way to send one process a Ctrl-C.");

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
                    "1",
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
}
