namespace BossActors.Tests;

/// <summary>Whole programs as people type and paste them.</summary>
public sealed class SourceTextTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("; a remark\n$ NEXT SORT\n        END", "job.utm:1: ';' does not start a comment")]
    [InlineData("$ NEXT SORT ; then\n        END", "job.utm:1: ';' does not start a comment")]
    [InlineData("DUMP   01 DUMP   // for symbionts\n        END", "job.utm:1: '//' does not start a comment")]
    [InlineData("START   SLJ  EOJ\nEND", "job.utm:2: the program has no END line: END is in column 1")]
    [InlineData("```\nSTART   SLJ  EOJ\n        END", "job.utm:1: this is not source; take out the lines of ```")]
    public Task A_slip_is_named_on_its_own_line(string source, string message) =>
        Scratch.Boss("asm", scratch.Write("job.utm", source)).Fail(2, message);

    [Fact]
    public Task A_sequence_number_is_named_as_one() =>
        Scratch
            .Boss("asm", scratch.Write("job.utm", $"{"START   SLJ  EOJ", -72}JOB00010\n        END"))
            .Fail(2, "columns 73 to 80");

    [Fact]
    public async Task Every_command_that_assembles_warns_of_an_operation_that_is_taken_for_a_label()
    {
        var job = scratch.Write("job.utm", "START   NOP\nPI\n        SLJ  EOJ\n        END  START");

        CommandResult[] results =
        [
            await Scratch.Boss("asm", job).Succeed(),
            await Scratch.Boss("deco", job, "--out", scratch["system.tap"]).Succeed(),
            await scratch.Run(scratch.Write("s.conf", "programs = [job.utm]")).Succeed(),
            await scratch.Run(scratch.Write("s.conf", "operator = \"assemble job.utm\"")).Succeed(),
        ];

        Assert.All(results, result => Assert.Contains("job.utm:2: PI is in column 1", result.Error));
    }

    [Fact]
    public async Task The_console_takes_lines_in_UTF_16_with_comments_and_warns_of_what_it_assembles()
    {
        scratch.Write("job.utm", "START   NOP\nPI\n        SLJ  EOJ\n        END  START");
        using var console = scratch.Start("console", "hello", "--speed", "max");
        var lines = "\uFEFFassemble job.utm #mine\r\nclear #first\r\nregisters #look\r\nquit\r\n";

        await console.StandardInput.BaseStream.WriteAsync(System.Text.Encoding.Unicode.GetBytes(lines));
        console.StandardInput.Close();
        var said = await console.StandardOutput.ReadToEndAsync();
        await console.WaitForExitAsync();

        Assert.Equal(0, console.ExitCode);
        Assert.Contains("Warning: job.utm:2: PI is in column 1", said);
    }

    [Theory]
    [InlineData("seed=5", true), InlineData("reader.channel=9", false), InlineData("dispatchers=[printer]", false)]
    public async Task Assembling_warns_of_a_setting_that_it_does_not_go_by(string set, bool warns)
    {
        var job = scratch.Write("job.utm", "START   SLJ  EOJ\n        END  START");

        var result = await Scratch.Boss("asm", job, "--set", set).Succeed();

        Assert.Equal(warns, result.Error.Contains("has no effect"));
    }
}
