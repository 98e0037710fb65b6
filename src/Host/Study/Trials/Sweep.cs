using System.Security.Cryptography;
using System.Text;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;
using Google.Protobuf;

namespace BossActors.Host.Study;

/// <summary>Every combination of some variations, each with every seed.</summary>
internal sealed class Sweep
{
    public const int MostRuns = 100_000,
        MostCombinations = 10_000;

    /// <summary>As many Gantt charts as can be compared on one page.</summary>
    private const int MostCharts = 12;
    private const string Seed = "seed";

    /// <summary>
    /// Reads the scenario of each combination, so that a mistake in any is found before the first is run.
    /// </summary>
    /// <param name="seeds">How many seeds to try from 1 up, or null to keep the scenario's.</param>
    public Sweep(ScenarioSource source, IReadOnlyList<Variation> variations, int? seeds)
    {
        Source = source;
        if (variations.CountBy(variation => variation.PlainKey).FirstOrDefault(key => key.Value > 1).Key is { } twice)
            throw new InputException($"--vary: {twice} is varied twice");

        Variations = [.. variations.Where(variation => variation.PlainKey != Seed)];
        var listed = variations.FirstOrDefault(variation => variation.PlainKey == Seed)?.Values;
        if (listed is not null && seeds is not null)
            throw new InputException("give either --seeds or --vary seed, not both");

        var count = Variations.Aggregate(1.0, (product, variation) => product * variation.Values.Length);
        if (seeds < 1 || count > MostCombinations || count * (seeds ?? listed?.Length ?? 1) > MostRuns)
            throw new InputException(
                $"a sweep has from 1 to {MostRuns:N0} runs, of at most {MostCombinations:N0} combinations"
            );

        List<ImmutableArray<string>> combinations =
        [
            [],
        ];
        foreach (var variation in Variations)
            combinations = [.. combinations.SelectMany(row => variation.Values.Select(row.Add))];

        // With no seeds to try, each combination keeps its own, which may come from a key that is varied.
        var tried = seeds is { } last ? [.. Enumerable.Range(1, last).Select(seed => $"{seed}")] : listed;
        Rows = [.. combinations.SelectMany(row => (tried ?? [SourceOf(row).Settings()[Seed].Text]).Select(row.Add))];
        Trials = [.. Rows.Select((row, number) => new Trial { Number = number, Overrides = { Assignments(row) } })];

        var toCheck = tried is { } all
            ? combinations.Select(row => row.Add(all[0])).Concat((listed ?? []).Select(combinations[0].Add))
            : combinations;
        Check(toCheck.Select(row => SourceOf(row, seeds is null ? Override.Vary : "--seeds")));

        Axis = SweepAxis.Of(Variations);
        if (Workload is not null && Axis is null)
        {
            foreach (var runs in Trials.Chunk(Trials.Length / combinations.Count).Take(MostCharts))
                runs[0].Chart = true;
        }
    }

    public ScenarioSource Source { get; }

    public ImmutableArray<Variation> Variations { get; }

    /// <summary>The varied keys, and then the seed.</summary>
    public IEnumerable<string> Keys => Variations.Select(variation => variation.Key).Append(Seed);

    /// <summary>For each trial, a value for each of the keys.</summary>
    public ImmutableArray<ImmutableArray<string>> Rows { get; }

    public ImmutableArray<Trial> Trials { get; }

    /// <summary>That of the first combination that has tasks.</summary>
    public Workload? Workload { get; private set; }

    public SweepAxis? Axis { get; }

    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    /// <summary>The same for two sweeps only if they would give the same rows.</summary>
    public byte[] Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(
            Encoding.UTF8.GetBytes(
                $"{Versions.Model}\n{Source.Path}\n{string.Join('\n', Source.Overrides.Select(set => set.Assignment))}"
            )
        );
        foreach (var (name, content) in Source.Files.All)
            hash.AppendData([.. Encoding.UTF8.GetBytes(name), .. SHA256.HashData(content)]);
        foreach (var trial in Trials)
            hash.AppendData(trial.ToByteArray());
        return hash.GetCurrentHash();
    }

    private IEnumerable<string> Assignments(ImmutableArray<string> row) =>
        Keys.Zip(row, (key, value) => $"{key}={value}");

    /// <param name="row">A value for each varied key, and perhaps a seed.</param>
    private ScenarioSource SourceOf(ImmutableArray<string> row, string seedFlag = Override.Vary)
    {
        var varied = Assignments(row)
            .Select((set, i) => new Override(set) { Flag = i < Variations.Length ? Override.Vary : seedFlag });
        return Source with { Overrides = [.. Source.Overrides, .. varied] };
    }

    private void Check(IEnumerable<ScenarioSource> sources)
    {
        // A setting has its use if any of the runs uses it.
        HashSet<string>? unused = null;
        foreach (var scenario in sources.Select(source => Scenario.Read(source)))
        {
            Workload ??= scenario.Workload;
            var warnings = scenario.Warnings;
            Warnings.UnionWith(warnings.Where(warning => !UnusedSettings.Gave(warning)));
            unused ??= [.. warnings.Where(UnusedSettings.Gave)];
            unused.IntersectWith(warnings);
        }

        Warnings.UnionWith(unused ?? []);
    }
}
