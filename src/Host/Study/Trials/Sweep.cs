using System.Security.Cryptography;
using System.Text;
using Google.Protobuf;

namespace BossActors.Host;

/// <summary>A key of the scenario, and the values to try for it.</summary>
internal sealed record Variation(string Key, ImmutableArray<string> Values)
{
    /// <summary>Reads <c>KEY=A,B,…</c>. A comma within brackets, braces or quotes belongs to its value.</summary>
    public static Variation Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } list]) throw new InputException($"--vary: '{text}' must have the form KEY=A,B,…");
        List<string> values = [""];
        var (depth, quoted) = (0, false);
        foreach (var character in list)
        {
            quoted ^= character == '"';
            if (!quoted) depth += character is '[' or '{' ? 1 : character is ']' or '}' ? -1 : 0;
            if (character == ',' && depth == 0 && !quoted) values.Add("");
            else values[^1] += character;
        }

        return new(key, [.. values.Select(value => value.Trim()).Distinct()]);
    }
}

/// <summary>Every combination of some variations, each with every seed.</summary>
internal sealed class Sweep
{
    public const int MostRuns = 100_000, MostCombinations = 10_000;

    /// <summary>Reads the scenario of each combination, so that a mistake in any is found before the first is run.</summary>
    /// <param name="seeds">How many seeds to try from 1 up, or null to keep the scenario's.</param>
    public Sweep(ScenarioSource source, IReadOnlyList<Variation> variations, int? seeds)
    {
        Source = source;
        if (variations.CountBy(variation => variation.Key).FirstOrDefault(key => key.Value > 1).Key is { } twice) throw new InputException($"--vary: {twice} is varied twice");
        Variations = [.. variations.Where(variation => variation.Key != "seed")];
        var listed = variations.FirstOrDefault(variation => variation.Key == "seed")?.Values;
        if (listed is not null && seeds is not null) throw new InputException("give either --seeds or --vary seed, not both");

        var combinations = Variations.Aggregate(1.0, (count, variation) => count * variation.Values.Length);
        if (seeds < 1 || combinations > MostCombinations || combinations * (seeds ?? listed?.Length ?? 1) > MostRuns)
            throw new InputException($"a sweep has from 1 to {MostRuns:N0} runs, of at most {MostCombinations:N0} combinations");

        IEnumerable<string> seedValues = seeds is { } count ? Enumerable.Range(1, count).Select(seed => $"{seed}") : listed ?? [source.Settings()["seed"].Text];
        var all = Variations.Aggregate<Variation, IEnumerable<ImmutableArray<string>>>([[]], (rows, variation) => rows.SelectMany(row => variation.Values.Select(row.Add))).ToList();
        Rows = [.. all.SelectMany(row => seedValues.Select(row.Add))];
        Trials = [.. Rows.Select((row, number) => new Trial { Number = number, Overrides = { Keys.Zip(row, (key, value) => $"{key}={value}") } })];
        var toCheck = Trials.Where((_, number) => number % (Rows.Length / all.Count) == 0 || (listed is not null && number < listed.Value.Length));
        foreach (var trial in toCheck) Warnings.UnionWith(Scenario.Read(source with { Overrides = [.. source.Overrides, .. trial.Overrides.Select(set => new Override(set))] }).Warnings);
    }

    public ScenarioSource Source { get; }

    public ImmutableArray<Variation> Variations { get; }

    /// <summary>The varied keys, and then the seed.</summary>
    public IEnumerable<string> Keys => Variations.Select(variation => variation.Key).Append("seed");

    /// <summary>For each trial, a value for each of the keys.</summary>
    public ImmutableArray<ImmutableArray<string>> Rows { get; }

    public ImmutableArray<Trial> Trials { get; }

    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    /// <summary>The same for two sweeps only if they would give the same rows.</summary>
    public byte[] Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{Versions.Model}\n{Source.Path}\n{string.Join('\n', Source.Overrides.Select(set => set.Assignment))}"));
        foreach (var (name, content) in Source.Files.All) hash.AppendData([.. Encoding.UTF8.GetBytes(name), .. SHA256.HashData(content)]);
        foreach (var trial in Trials) hash.AppendData(trial.ToByteArray());
        return hash.GetCurrentHash();
    }
}
