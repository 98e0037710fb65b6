using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>Ways to make recordings, and to compare what runs wrote.</summary>
internal static class Recordings
{
    /// <summary>Runs a command that must succeed.</summary>
    public static async Task<CommandResult> Succeed(this Task<CommandResult> command)
    {
        var result = await command;
        Assert.True(result.ExitCode == 0, $"exit code {result.ExitCode}\n{result.Out}\n{result.Error}");
        return result;
    }

    /// <summary>Runs a command that must fail with an exit code, and a message that has all these pieces.</summary>
    public static async Task<CommandResult> Fail(this Task<CommandResult> command, int code, params string[] pieces)
    {
        var result = await command;
        Assert.True(result.ExitCode == code, $"exit code {result.ExitCode}\n{result.Out}\n{result.Error}");
        Assert.All(pieces, piece => Assert.Contains(piece, result.Error));
        Assert.DoesNotContain("   at ", result.Error);
        return result;
    }

    /// <summary>Records an example, and returns the run's id.</summary>
    public static async Task<string> Record(this Scratch scratch, string store, string example, params string[] more)
    {
        await scratch.Run(Repository.Example(example), ["--store", store, .. more]).Succeed();
        return scratch.Summary().Run;
    }

    /// <summary>Changes the entries of an exported run.</summary>
    public static void Alter(string file, Action<ArchiveEntry> alter)
    {
        var entries = RunArchive.Read(file).ToList();
        entries.ForEach(alter);
        using var stream = File.Create(file);
        RunArchive.Write(stream, entries);
    }

    /// <summary>
    /// Two output folders must hold the same files, byte for byte, apart from what the summary says of the host.
    /// </summary>
    public static void AssertSameFiles(string expected, string actual) =>
        Assert.Equal(Contents(expected), Contents(actual));

    private static List<(string, string)> Contents(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(file => !file.EndsWith(".boss-output", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
                .Select(file =>
                    (
                        Path.GetRelativePath(folder, file),
                        file.EndsWith("summary.json", StringComparison.Ordinal)
                            ? Regex.Replace(
                                File.ReadAllText(file),
                                "\"(run|wallSeconds|instructions|skippedInstructions)\": .*",
                                ""
                            )
                            : Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(file)))
                    )
                ),
        ];
}
