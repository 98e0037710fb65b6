using System.Globalization;
using System.Text.Json;
using BossActors.Host.Engine;
using BossActors.Host.Reports;
using CsvHelper;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace BossActors.Host.Study;

/// <summary>
/// The mean of a measure over the seeds of one combination, with half the width of its 95% confidence interval
/// (Student's t).
/// </summary>
internal readonly record struct Estimate(int Count, double Mean, double Margin)
{
    public static Estimate Of(IReadOnlyList<double> values) =>
        new(
            values.Count,
            values.Mean(),
            values.Count < 2
                ? 0
                : StudentT.InvCDF(0, 1, values.Count - 1, 0.975) * values.StandardDeviation() / Math.Sqrt(values.Count)
        );
}

/// <summary>A finished sweep as a table and as a page of plots.</summary>
internal sealed class SweepFiles(Sweep sweep, IReadOnlyList<TrialResult> results)
{
    public const string TableName = "sweep.csv",
        PageName = "sweep.html";

    private readonly List<string> measures =
    [
        .. results.SelectMany(result => result.Measures).Select(measure => measure.Name).Distinct(),
    ];

    /// <summary>Each combination's values, with the results of its seeds.</summary>
    public List<(ImmutableArray<string> Values, List<TrialResult> Runs)> Combinations { get; } =
    [
        .. results
            .GroupBy(result => string.Join('\n', sweep.Rows[result.Number][..^1]))
            .Select(runs => (sweep.Rows[runs.First().Number][..^1], runs.ToList())),
    ];

    /// <summary>
    /// Over the runs that finished, since the figures of one that failed are of another length of work.
    /// </summary>
    public static Estimate? EstimateOf(IEnumerable<TrialResult> runs, string measure)
    {
        var done = runs.Where(run => run.Outcome == Summary.Done);
        var values = done.Select(run => ValueOf(run, measure)).OfType<double>().ToList();
        return values.Count > 0 ? Estimate.Of(values) : null;
    }

    /// <summary>
    /// The few measures that a terminal has room for: of the rates and the worst waits, those that the combinations
    /// change most.
    /// </summary>
    public List<string> Headline()
    {
        var telling = measures
            .Where(name =>
                name.EndsWith(".perMinute", StringComparison.Ordinal)
                || name.EndsWith(".worstWaitMs", StringComparison.Ordinal)
            )
            .Select(name =>
                (Name: name, Means: Combinations.ConvertAll(each => EstimateOf(each.Runs, name)?.Mean ?? 0))
            )
            .Where(measure => measure.Means.Max() > 0)
            .OrderBy(measure => measure.Means.Min() / measure.Means.Max())
            .Take(3)
            .Select(measure => measure.Name);
        return ["simulatedSeconds", "share.principal", .. measures.Intersect(telling)];
    }

    // A spreadsheet would take a text that starts with =, +, - or @ for a formula, so such a text gets an apostrophe
    // before it.
    public void WriteTable(Stream stream)
    {
        using var csv = CsvWriter.Create(stream, new() { Injection = CsvInjection.Escape, NewLine = "\n" });
        csv.WriteRecord((string[])[.. sweep.Keys, "outcome", "digest", .. measures, "message"]);
        foreach (var result in results)
        {
            var figures = measures.Select(name =>
                ValueOf(result, name)?.ToString("0.######", CultureInfo.InvariantCulture) ?? ""
            );
            csv.WriteRecord(
                (string[])[.. sweep.Rows[result.Number], result.Outcome, result.Digest, .. figures, result.Message]
            );
        }
    }

    public string Page(string scenario) =>
        Pages.Bundle("sweep", $"{scenario}: BossActors sweep", json => json.Object(null, () =>
            {
                json.WriteString("scenario", scenario);
                json.Strings("keys", sweep.Variations.Select(variation => variation.Key));
                json.Strings("measures", measures);
                if (sweep.Workload is { } workload)
                    json.Object("workload", () => WriteWorkload(json, workload));
                json.Objects("combinations", Combinations, combination =>
                {
                    json.Strings("values", combination.Values);
                    json.WriteNumber("runs", combination.Runs.Count);
                    json.WriteNumber("failed", combination.Runs.Count(run => run.Outcome != Summary.Done));
                    json.Array(
                        "estimates",
                        measures.Select(measure => EstimateOf(combination.Runs, measure)),
                        estimate =>
                            json.Array(
                                null,
                                estimate is { } known ? [known.Mean, known.Margin] : Array.Empty<double>(),
                                json.WriteNumberValue
                            )
                    );
                });
            }));

    private void WriteWorkload(Utf8JsonWriter json, Workload workload)
    {
        json.Strings("tasks", workload.Tasks.Select(task => task.Name));
        json.Objects("charts", results.Where(result => result.Gantt.Length > 0), result =>
        {
            json.Strings("values", sweep.Rows[result.Number][..^1]);
            json.WriteString("message", result.Outcome == Summary.Done ? "" : result.Message);
            json.WritePropertyName("gantt");
            json.WriteRawValue(result.Gantt);
        });
        if (sweep.Axis is not { } axis)
            return;
        json.Object("axis", () =>
        {
            json.WriteNumber("key", axis.Key);
            json.Strings("values", sweep.Variations[axis.Key].Values);
            json.Array("positions", axis.Positions, json.WriteNumberValue);
            json.WriteBoolean("isTime", axis.IsTime);
        });
    }

    private static double? ValueOf(TrialResult result, string name)
    {
        // A large sweep comes here millions of times, so this allocates nothing.
        var all = result.Measures;
        for (var i = 0; i < all.Count; i++)
        {
            if (all[i].Name == name)
                return all[i].Value;
        }

        return null;
    }
}
