using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Loader;
using ModuleDefinition = Mono.Cecil.ModuleDefinition;

namespace BossActors.Tests;

/// <summary>Holds the projects, and the folders of Host, to what docs/floors.md says each may use.</summary>
public sealed class FloorTests
{
    private const string HostNamespace = "BossActors.Host";

    /// <summary>From the bottom up. Folders on one floor may not use each other.</summary>
    private static readonly string[][] Floors =
    [
        ["Common"],
        ["Scenarios"],
        ["Engine"],
        ["Reports"],
        ["Recording"],
        ["Study"],
        ["Cluster"],
        ["Sessions"],
        ["Live"],
        ["Keyboard", "Web", "DebugAdapter"],
        ["Commands", "Library"],
    ];

    private static readonly string HostFolder = Path.Combine(Repository.Root, "src", "Host");

    [Fact]
    public void Only_host_knows_more_than_the_processor()
    {
        Assert.Empty(ProjectsUsedBy(typeof(Machine).Assembly));
        Assert.Equal(["BossActors.Processor"], ProjectsUsedBy(typeof(Boss).Assembly));
        Assert.Equal(["BossActors.Processor"], ProjectsUsedBy(typeof(Device).Assembly));
    }

    [Fact]
    public void A_type_uses_only_its_own_folder_and_the_floors_below()
    {
        var types = new ArchLoader().LoadAssembly(typeof(Cli).Assembly).Build().Types;
        var uses = (
            from type in types
            from dependency in type.Dependencies
            let user = FolderOf(type.Namespace?.FullName ?? "")
            let used = FolderOf(dependency.Target.Namespace?.FullName ?? "")
            where user is not null && used is not null
            select (Allowed: MayUse(user, used), Text: $"{type.FullName} uses {dependency.Target.FullName}")
        ).ToList();

        Assert.Contains(uses, use => use.Text == $"{typeof(RunSession)} uses {typeof(Simulation)}");
        Assert.Empty(uses.Where(use => !use.Allowed).Select(use => use.Text).Distinct());
    }

    /// <summary>Host may parse the state, to start a supervisor from a snapshot.</summary>
    [Fact]
    public void Host_sees_the_supervisor_s_state_only_through_its_view()
    {
        using var module = ModuleDefinition.ReadModule(typeof(Cli).Assembly.Location);
        var used = module.GetMemberReferences().Select(member => $"{member.DeclaringType.Name}.{member.Name}").ToList();

        Assert.Contains("BossView.get_Principal", used);
        Assert.DoesNotContain("Boss.get_State", used);
        Assert.All(used.Where(member => member.StartsWith("BossState.get_", StringComparison.Ordinal)), member =>
            Assert.Equal("BossState.get_Parser", member)
        );
    }

    /// <summary>A constant leaves no trace in the compiled code, but it needs its namespace.</summary>
    [Fact]
    public void A_file_has_its_folder_s_namespace_and_names_none_above()
    {
        var files = Directory
            .GetFiles(HostFolder, "*.cs", SearchOption.AllDirectories)
            .Select(file =>
                (Path: file, Parts: Path.GetRelativePath(HostFolder, file).Split(Path.DirectorySeparatorChar))
            )
            .Where(file => file.Parts is [not ("bin" or "obj"), _, ..]);

        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            var text = File.ReadAllText(file.Path);
            var folder = file.Parts[0];
            Assert.Equal(folder, FolderOf(Regex.Match(text, @"(?m)^namespace (.*);").Groups[1].Value));
            var named = Regex.Matches(text, @"\bBossActors\.Host\.(\w+)").Select(match => match.Groups[1].Value);
            Assert.All(named, used => Assert.True(MayUse(folder, used), $"{file.Path} uses {used}"));
        });
    }

    private static IEnumerable<string> ProjectsUsedBy(Assembly project) =>
        project
            .GetReferencedAssemblies()
            .Select(other => other.Name)
            .Where(name => name.StartsWith("boss", StringComparison.OrdinalIgnoreCase));

    /// <summary>The public types were released in Host's own namespace, so that is Library's.</summary>
    private static string FolderOf(string space) =>
        space == HostNamespace ? "Library"
        : space.StartsWith($"{HostNamespace}.", StringComparison.Ordinal) ? space.Split('.')[2]
        : null;

    private static bool MayUse(string user, string used) => user == used || FloorOf(used) < FloorOf(user);

    private static int FloorOf(string folder) => Floors.Index().Single(floor => floor.Item.Contains(folder)).Index;
}
