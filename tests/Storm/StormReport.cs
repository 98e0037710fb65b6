using System.Text;

namespace BossActors.Tests.Storm;

/// <summary>Plays many nights on all the cores, and tells what they got done and how they failed.</summary>
internal sealed class StormReport
{
    private const int ShrunkOfEachKind = 3;

    private readonly int model;
    private readonly ImmutableArray<Result> results;

    private StormReport(int model, IEnumerable<Result> results)
    {
        this.model = model;
        this.results = [.. results.OrderBy(result => result.Seed)];
    }

    public bool HasFailures => Failures.Any();

    public IEnumerable<string> TooRare =>
        Sight.All.Where(sight => Share(sight) < sight.Floor).Select(sight => sight.Name);

    private IEnumerable<Result> Failures => results.Where(result => result.Wrong is not null);

    public static async Task<StormReport> Of(IEnumerable<int> seeds, int model)
    {
        var cores = Environment.ProcessorCount;
        var shares = await Task.WhenAll(seeds.GroupBy(seed => seed % cores).Select(share => Play(share, model)));
        return new(model, shares.SelectMany(share => share));
    }

    /// <summary>Writes a night's scenario and its log to a folder, and returns the path of the scenario.</summary>
    public static string Keep(PlayedNight played, string folder)
    {
        var scenario = NightFiles.Write(played.Night, played.Evidence.Script, folder);
        var log = played.Evidence.Log.Select(line => $"{line}");
        File.WriteAllLines(Path.Combine(folder, "verdict.txt"), [played.Verdict?.ToString() ?? "Passed", .. log]);
        return scenario;
    }

    /// <summary>The shares, then the failures by kind. The first few of a kind are shrunk and kept.</summary>
    public async Task<string> Describe(string folder)
    {
        var text = new StringBuilder();
        void Say(string line) => text.AppendLine(line);

        Say($"{Failures.Count()} of {results.Length} nights failed under model {model}.");
        foreach (var sight in Sight.All)
            Say($"{Share(sight), 6:0.0}% had {sight.Name}");

        await using var stage = new Stage(model);
        PlayedNight first = null;
        foreach (var kind in Failures.GroupBy(failure => failure.Wrong, failure => failure.Seed))
        {
            Say($"{kind.Key}: {kind.Count()} nights, with seeds {string.Join(' ', kind.Take(20))}");
            foreach (var seed in kind.Take(ShrunkOfEachKind))
            {
                var small = await Shrinker.Shrink(await stage.Play(seed), stage);
                Say($"  {Keep(small, Path.Combine(folder, $"night-{seed}"))}: {small.Verdict.Detail}");
                first ??= small;
            }
        }

        if (first is null)
            return text.ToString();
        Say($"The scenario and the script of night {first.Night.Seed}, shrunk:");
        foreach (var line in NightFiles.Settings(first.Night).Concat(first.Evidence.Script))
            Say($"  {line}");
        return text.ToString();
    }

    private static async Task<List<Result>> Play(IEnumerable<int> seeds, int model)
    {
        await using var stage = new Stage(model);
        List<Result> results = [];
        foreach (var seed in seeds)
        {
            var played = await stage.Play(seed);
            var sights = Sight.All.Where(sight => played.Evidence.Shows(sight.Pattern));
            results.Add(new(seed, played.Verdict?.Kind, [.. sights]));
        }

        return results;
    }

    private double Share(Sight sight) =>
        100.0 * results.Count(result => result.Sights.Contains(sight)) / results.Length;

    private sealed record Result(int Seed, Wrong? Wrong, Sight[] Sights);
}
