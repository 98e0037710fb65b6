namespace BossActors.Tests;

/// <summary>Every failure has a documented exit code and its true cause, and none shows a password.</summary>
public sealed class FailureTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("", "--no-record")]
    [InlineData("trap '' XFSZ;", "--no-record")]
    [InlineData("", "--quiet")]
    public async Task A_file_that_may_grow_no_more_ends_the_run_with_code_3(string trap, string flag)
    {
        Skip.If(OperatingSystem.IsWindows(), "The limit is set with a POSIX shell.");

        // The runtime keeps its compiled code in a file unless told otherwise, and the limit would strike that first.
        var line = $"{trap} ulimit -f 100; DOTNET_EnableWriteXorExecute=0 exec \"$@\"";
        await scratch.InShell(line, "run", Repository.Example("list-deck"), flag).Fail(3, "limit on a file's size");
    }

    [SkippableFact]
    public async Task Running_out_of_memory_ends_the_command_with_code_3()
    {
        Skip.If(OperatingSystem.IsWindows(), "The limit is set with a POSIX shell.");
        scratch.Write("big.txt", new('A', 40 << 20));

        await scratch
            .InShell("DOTNET_GCHeapHardLimit=4000000 exec \"$@\"", "tape", "from-text", "big.txt")
            .Fail(3, "not enough memory");
    }

    // Every server here is a socket in a folder that is not there, or a port on loopback that nothing listens on.
    [Theory]
    [InlineData("host=FOLDER port=PORT dbname=b user=u password=HUSH", 3)]
    [InlineData("host=FOLDER password = 'HUSH \\' ;HUSH'", 3)]
    [InlineData("host=FOLDER password=HUSH;HUSH&HUSH", 3)]
    [InlineData("host=FOLDER sslpassword=HUSH", 3)]
    [InlineData("host=FOLDER password=a HUSH=b", 2)]
    [InlineData("Host=FOLDER;Pwd=\"HUSH\"\";HUSH\"", 3)]
    [InlineData("Host=FOLDER;Database=b password=HUSH", 3)]
    [InlineData("postgresql://u:HUSH@HUSH#?@127.0.0.1:PORT/b", 3)]
    [InlineData("postgresql://127.0.0.1:PORT/HUSH@elsewhere/b", 3)]
    [InlineData("postgresql://u:HUSH/HUSH@127.0.0.1:PORT/b", 2)]
    [InlineData("postgresql://127.0.0.1:PORT/b?pass%77ord=HUSH", 3)]
    [InlineData("postgresql://127.0.0.1:PORT/b?password=a&HUSH", 2)]
    [InlineData(" postgres://u:HUSH@127.0.0.1:PORT/b", 3)]
    [InlineData("postgresql+psycopg://u:HUSH@127.0.0.1:PORT/b", 2)]
    [InlineData("jdbc:postgresql://127.0.0.1:PORT/b?user=u&password=HUSH", 2)]
    [InlineData("postgres:/me:HUSH@127.0.0.1:PORT/b", 2)]
    [InlineData("me:HUSH@127.0.0.1:PORT/b", 2)]
    public async Task No_form_of_password_reaches_a_message_or_a_file_s_name(string address, int code)
    {
        address = address.Replace("FOLDER", scratch["no-server"]).Replace("PORT", $"{Tools.FreePort()}");

        var result = await Task.Run(() =>
            Tools.Try(scratch.StartInfo("run", Repository.Example("hello"), "--store", address))
        );

        Assert.True(result.ExitCode == code, result.Error);
        Assert.DoesNotContain("HUSH", result.Out + result.Error, StringComparison.OrdinalIgnoreCase);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Theory]
    [InlineData("postgresql://u:HUSH HUSH@127.0.0.1/b")]
    [InlineData("host=127.0.0.1 password=HUSH'HUSH;HUSH")]
    public async Task A_connection_string_in_the_wrong_place_is_not_shown_either(string address)
    {
        await scratch.Record(scratch["runs.db"], "hello");
        string[][] lines =
        [
            ["runs", address, "--store", scratch["runs.db"]],
            ["run", address, "--no-record"],
            ["import", address],
            [address],
            ["export", "last", "--store", scratch["runs.db"], "--out", scratch[address]],
            ["new", scratch[address]],
            ["run", Repository.Example("hello"), "--no-record", "--out", scratch[address]],
        ];

        foreach (var line in lines)
            Assert.DoesNotContain("HUSH", (await Scratch.Boss(line).Fail(2)).Error);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder, "*HUSH*", SearchOption.AllDirectories));
    }
}
