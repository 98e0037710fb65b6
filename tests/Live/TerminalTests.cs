using System.Diagnostics;
using System.Text;

namespace BossActors.Tests;

public sealed class TerminalTests : IDisposable
{
    private const string Up = "\u001b[A",
        Left = "\u001b[D",
        F1ToF4 = "\u001bOP\u001bOQ\u001bOR\u001bOS",
        Backspace = "\u007f";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task A_person_at_a_pseudo_terminal_boots_with_the_keys_edits_pastes_and_steps_back()
    {
        Tools.Require(
            OperatingSystem.IsLinux() && Tools.Find("script") is not null,
            "The script command of util-linux, which makes the pseudo-terminal, is not on the PATH."
        );
        var command =
            $"stty cols 100 rows 30; exec dotnet {Shell.Quote(typeof(Cli).Assembly.Location)} console hello --speed 100";
        var start = new ProcessStartInfo("script", ["-qefc", command, "/dev/null"])
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        start.Environment["TERM"] = "xterm";
        using var process = Process.Start(start);
        var screen = new StringBuilder();
        var pasted = Enumerable.Range(0, 40).Select(i => $"RQ LINE {i} OF THE PASTE, WITH ALL ITS CHARACTERS").ToList();
        try
        {
            await Strike("", "Tab: press CLEAR REWIND LOAD RUN");
            await Strike(F1ToF4, "Tab: type RS KILL 0 CALL HELLO 2");
            await Strike(
                $"brek sendd{Backspace}{string.Concat(Enumerable.Repeat(Left, 6))}a\r",
                "Breakpoint 1: break SEND"
            );
            await Strike("\t\r", "SEND    LA");
            await Strike("step back\r", "JL   COPY");
            await Strike($"{Up}\r", "IXC  2,LIMIT");
            await Strike("", "paused in the past");
            await Strike("delete 1\rgoto end\rcontinue\r", "SUCO asks what is next");
            await Strike(
                $"{string.Join('\r', pasted).ToLowerInvariant()}\rexpect line 39\rcheckpoint done\rfault punch-jam\r",
                "The fault waits"
            );
            await Strike("\u0004", "Files are in out");
            await process.WaitForExitAsync();
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        Assert.Equal(ExitCode.Done, process.ExitCode);
        Assert.Equal(pasted, scratch.Lines("out/typewriter.log").Intersect(pasted));
        await Scratch.Boss("replay", "last", "--store", scratch["boss.db"], "--out", scratch["again"]).Succeed();
        Assert.Equal(scratch.Summary().Digest, scratch.Summary("again").Digest);

        async Task Strike(string keys, string awaited)
        {
            using var limit = new CancellationTokenSource(Tools.Patience);
            if (keys.Length > 0)
                screen.Clear();
            await process.StandardInput.WriteAsync(keys);
            for (var buffer = new char[4096]; !screen.ToString().Contains(awaited, StringComparison.Ordinal); )
            {
                var count = await process.StandardOutput.ReadAsync(buffer).AsTask().WaitAsync(limit.Token);
                Assert.True(count > 0, $"'{awaited}' did not come:\n{screen}");
                screen.Append(buffer, 0, count);
            }
        }
    }

    [Theory]
    [InlineData("clear rewind load run\n", ExitCode.Done, "")]
    [InlineData(
        "frobnicate\nclear rewind load run\nexpect whats next\n",
        ExitCode.BadInput,
        "'frobnicate' is not a command"
    )]
    [InlineData("clear rewind load run\nexpect never\nhelp\n", ExitCode.RunFailed, "came to rest")]
    public async Task Piped_lines_are_worked_off_and_the_run_ends_with_them(string lines, int code, string complaint)
    {
        using var process = scratch.Start("console", "--speed", "max");
        await process.StandardInput.WriteAsync(lines);
        process.StandardInput.Close();
        var (output, error) = (
            await process.StandardOutput.ReadToEndAsync(),
            await process.StandardError.ReadToEndAsync()
        );
        await process.WaitForExitAsync();

        Assert.Equal((code, complaint.Length == 0), (process.ExitCode, error.Length == 0));
        Assert.Contains(complaint, error);
        Assert.Contains("WHATS NEXT", output);
        Assert.DoesNotContain('\u001b', output);
        Assert.True(File.Exists(scratch["out/report.html"]));
    }
}
