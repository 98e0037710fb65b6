using System.Security.Cryptography;

namespace BossActors.Tests;

/// <summary>Runs commands whose results are to be compared with those of a local run.</summary>
internal static class Runs
{
    public static string[] Set(params string[] assignments) =>
        [.. assignments.SelectMany(assignment => new[] { "--set", assignment })];

    /// <summary>
    /// Runs a command in this process, with all its progress shown, and does each thing when its words are first
    /// printed. Nothing goes on meanwhile, if the processor or the keeper of a sweep's results printed them.
    /// </summary>
    public static async Task<CommandResult> Boss(
        string[] arguments,
        Cue[] cues,
        CancellationToken interrupted = default
    )
    {
        Queue<Cue> left = new(cues);
        using StringWriter output = new(),
            error = new();
        var terminal = new Terminal(new CuedWriter(output, left), new CuedWriter(error, left), interactive: false)
        {
            Clock = TestClock.Racing,
        };
        var code = await Cli.Run(arguments, terminal, interrupted).WaitAsync(Tools.Patience, CancellationToken.None);
        Assert.True(left.Count == 0, $"A cue never came:\n{output}\n{error}");
        return new(code, output.ToString(), error.ToString());
    }

    /// <summary>
    /// Runs a scenario at home, and requires that the files in <c>out</c> are the same. Returns what they say of the
    /// cluster.
    /// </summary>
    public static async Task<ClusterSummary> MatchesLocalRun(
        this Scratch scratch,
        CommandResult result,
        string scenario,
        params string[] flags
    )
    {
        Assert.True(result.ExitCode == 0, result.Error);
        await Scratch
            .Boss([
                "run",
                scenario,
                "--out",
                scratch["local"],
                .. flags.Contains("--store") ? flags : [.. flags, "--no-record"],
            ])
            .Succeed();
        var (local, remote) = (scratch.Summary("local"), scratch.Summary());
        Assert.Equal(local.Digest, remote.Digest);
        Assert.Equal(local.Instructions + local.SkippedInstructions, remote.Instructions + remote.SkippedInstructions);
        Assert.Equal(local.Devices, remote.Devices);
        Assert.Equal(Files(scratch["local"]), Files(scratch["out"]));
        Assert.Null(local.Cluster);
        return remote.Cluster;
    }

    /// <summary>The name and hash of each file that does not mention the host's time.</summary>
    private static List<string> Files(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(file => Path.GetFileName(file) != RunFiles.SummaryName)
                .Select(file =>
                    $"{Path.GetRelativePath(folder, file)} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}"
                )
                .Order(StringComparer.Ordinal),
        ];
}
