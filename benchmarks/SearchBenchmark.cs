using System.Text.Json;

namespace BossActors.Benchmarks;

/// <summary>How fast <c>boss explore</c> makes its tries, and how many it needs, against seeds alone.</summary>
internal static class SearchBenchmark
{
    private const int Seeds = 200;

    private static readonly string Races = Path.Combine(Workshop.Root, "tests", "Search", "Races");
    private static readonly string LostUpdate = Path.Combine(Workshop.Root, "..", "shared", "races", "lost-update");
    private static readonly string[] SeedsAlone = ["--tries", "0", "--seeds", $"{Seeds}"];

    public static async Task Run(Workshop workshop)
    {
        await workshop.Install();
        await Rates(workshop);
        await TriesToAFinding(workshop);
    }

    // The outside sample is the yardstick, where it is at hand.
    private static async Task Rates(Workshop workshop)
    {
        var folder = Directory.Exists(LostUpdate) ? LostUpdate : Path.Combine(Races, "count-twice");
        var scenario = Path.Combine(folder, "racy.conf");
        List<double> searching = [];
        List<double> seeding = [];
        for (var round = 0; round < Workshop.Rounds; round++)
        {
            searching.Add((await Explore(workshop, scenario, "--all", "--tries", "8000", "--seeds", "1")).Rate);
            seeding.Add((await Explore(workshop, scenario, ["--all", .. SeedsAlone])).Rate);
        }

        Workshop.Table(
            [$"Tries a second on {Path.GetFileName(folder)}, start to exit", "Median"],
            [
                ["The search", $"{Workshop.Median(searching):F0}"],
                ["Seeds alone", $"{Workshop.Median(seeding):F0}"],
            ]
        );
    }

    private static async Task TriesToAFinding(Workshop workshop)
    {
        List<string[]> rows = [];
        foreach (var folder in Directory.GetDirectories(Races).Order(StringComparer.Ordinal))
        {
            var racy = Path.Combine(folder, "racy.conf");
            var search = await Explore(workshop, racy);
            var seeds = await Explore(workshop, racy, SeedsAlone);
            rows.Add([
                Path.GetFileName(folder),
                search.FailingSeed is null ? "missed" : $"{search.Tries} in {search.Seconds:F1} s",
                seeds.FailingSeed is { } seed ? $"{seed}" : "missed",
            ]);
        }

        Workshop.Table(["Race", "Tries of the search", $"First of {Seeds} seeds to fail"], rows);
    }

    private static async Task<Outcome> Explore(Workshop workshop, string scenario, params string[] flags)
    {
        const int FoundAFault = 1;
        var run = await workshop.Watch(["explore", scenario, .. flags], alsoExpected: FoundAFault);
        using var json = JsonDocument.Parse(await File.ReadAllTextAsync(workshop["out/explore.json"]));
        var findings = json.RootElement.GetProperty("findings").EnumerateArray();
        return new(
            run.Seconds,
            json.RootElement.GetProperty("tries").GetInt32(),
            findings.Min(finding => (int?)finding.GetProperty("seed").GetInt32())
        );
    }

    /// <summary>One search. <c>FailingSeed</c> is null with no finding, and 0 for a finding that needs no seed.</summary>
    private sealed record Outcome(double Seconds, int Tries, int? FailingSeed)
    {
        public double Rate => Tries / Seconds;
    }
}
