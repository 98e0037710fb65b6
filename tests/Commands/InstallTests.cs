using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>
/// Follows the README as a new user would: in a copy of the checkout at a path with a blank in it, and then outside it.
/// </summary>
[Trait("Suite", "Long")]
public sealed class InstallTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Clone => scratch["my projects/boss actors"];

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task The_README_s_commands_run_pack_and_install_and_the_packages_work_outside_the_checkout()
    {
        Tools.Require(
            Path.Exists(Path.Combine(Repository.Root, ".git")) && Tools.Find("git") is not null,
            "This needs git, and a checkout."
        );
        foreach (
            var file in Tools
                .Run("git", "-C", Repository.Root, "ls-files", "--cached", "--others", "--exclude-standard")
                .Split('\n')
                .Where(file => File.Exists(Path.Combine(Repository.Root, file)))
        )
            File.Copy(
                Path.Combine(Repository.Root, file),
                scratch.Write($"my projects/boss actors/{file}", ""),
                overwrite: true
            );
        var commands = new DocPage("README.md")
            .Blocks.Where(block => block.Language == "sh")
            .SelectMany(block => block.Lines)
            .ToList();

        // The one command that is not run is the one that is running this.
        Assert.True(commands.Remove("dotnet test"));
        foreach (var command in commands.Where(command => command.StartsWith("dotnet ", StringComparison.Ordinal)))
            Run(Clone, command.Split(' '));
        Run(Clone, "dotnet", "pack");
        var stock = Decks.Sorted(File.ReadAllLines(Repository.Example("night-shift", "stock.txt")));
        Assert.Equal(stock, File.ReadAllLines(Path.Combine(Clone, "out", "punch.txt")));
        Assert.Equal(1 + (5 * 3), File.ReadAllLines(Path.Combine(Clone, "swept", "sweep.csv")).Length);

        // Whatever follows has only the packages.
        Directory.Move(Path.Combine(Clone, "packages"), scratch["packages"]);
        Directory.Move(Path.Combine(Clone, "examples", "from-csharp"), scratch["program"]);
        Directory.Delete(Clone, recursive: true);
        var empty = Directory.CreateDirectory(scratch["an empty folder"]).FullName;
        Assert.Contains("boss run shift", commands);
        foreach (var command in commands.Where(command => command.StartsWith("boss ", StringComparison.Ordinal)))
            Run(empty, [scratch[".dotnet/tools/boss"], .. command.Split(' ')[1..]]);
        Assert.Equal(stock, scratch.Lines("an empty folder/out/punch.txt"));
        Assert.Contains("importmap", File.ReadAllText(scratch["an empty folder/out/report.html"]));

        var project = File.ReadAllText(scratch["program/FromCSharp.csproj"]);
        scratch.Write(
            "program/FromCSharp.csproj",
            Regex.Replace(
                project,
                "<ProjectReference [^>]*>",
                $"<PackageReference Include=\"BossActors.Host\" Version=\"{typeof(Cli).Assembly.GetName().Version.ToString(3)}\" />"
            )
        );
        var cache = Tools.Run("dotnet", "nuget", "locals", "global-packages", "--list").Split(':', 2)[1].Trim();
        Run(
            scratch["program"],
            "dotnet",
            "build",
            "--output",
            "built",
            $"-p:RestoreAdditionalProjectSources={scratch["packages"]}",
            $"-p:RestorePackagesPath={scratch["cache"]}",
            $"-p:RestoreFallbackFolders={cache}"
        );
        var shown = Run(scratch["program"], "dotnet", "built/FromCSharp.dll", scratch["an empty folder/shift"]);
        Assert.Matches(
            $"the manual's: done .* {stock.Length} lines at 700 a minute, digest {(await Bench.Example("night-shift")).Digest}",
            shown
        );
    }

    private string Run(string folder, params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = folder };
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";

        // Compiling ahead of time takes minutes and a download. The benchmarks install and run that package.
        start.Environment["Precompile"] = "false";
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(
            Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..")
        );

        // A global tool goes into this test's folder, not the user's.
        if (command.Contains("--global"))
            start.Environment["DOTNET_CLI_HOME"] = scratch.Folder;
        return Tools.Run(start);
    }
}
