using System.Text.Json;

namespace BossActors.Tests;

/// <summary>Races that were written with no knowledge of the search: see Races/README.md.</summary>
[Trait("Suite", "Long")]
public sealed class RaceTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Search", "Races");

    private readonly Scratch scratch = new();

    public static TheoryData<string> Names =>
        [.. Directory.GetDirectories(Folder).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Names))]
    public async Task The_race_is_found_with_its_source_lines(string name)
    {
        await Explore(name, "racy.conf").Fail(1);

        Assert.Matches(@"\w+\.utm:\d+", Json().GetProperty("findings")[0].GetProperty("explanation")[0].GetString());
    }

    [Theory, MemberData(nameof(Names))]
    public async Task Its_twin_has_no_fault_with_one_interrupt_moved(string name)
    {
        await Explore(name, "mended.conf", "--depth", "1", "--seeds", "8").Succeed();

        Assert.Equal(1, Json().GetProperty("completeDepth").GetInt32());
    }

    /// <summary>TAKER reads the first node by way of TOP. PHASE is only ever a number.</summary>
    [Fact]
    public async Task A_pointer_is_shown_with_the_word_that_it_points_to()
    {
        await Explore("free-list", "racy.conf").Fail(1);

        var text = File.ReadAllText(scratch["out/explore.txt"]);
        Assert.Matches(@"LA 8,TOP +\(TOP is \d+, the address of NODE1\)", text);
        Assert.Contains("(PHASE is 2)", text);
    }

    private JsonElement Json() => JsonDocument.Parse(File.ReadAllText(scratch["out/explore.json"])).RootElement;

    private Task<CommandResult> Explore(string name, string file, params string[] flags) =>
        Scratch.Boss(["explore", Path.Combine(Folder, name, file), "--out", scratch["out"], .. flags]);
}
