using BossActors.Benchmarks;

// Each benchmark prints a Markdown table. With no name, all are run.
var benchmarks = new OrderedDictionary<string, Func<Workshop, Task>>
{
    ["speed"] = SpeedBenchmark.Run,
    ["shifts"] = ShiftBenchmark.Run,
    ["history"] = HistoryBenchmark.Run,
    ["tasks"] = TaskBenchmark.Run,
    ["search"] = SearchBenchmark.Run,
    ["console"] = ConsoleBenchmark.Run,
    ["recording"] = RecordingBenchmark.Run,
    ["cluster"] = ClusterBenchmark.Run,
};

string[] names = args.Length > 0 ? args : [.. benchmarks.Keys];
foreach (var (name, part) in ClusterBenchmark.Parts)
    benchmarks[name] = part;

if (args.FirstOrDefault(name => !benchmarks.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"'{unknown}' is not one of {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

using var workshop = new Workshop();
foreach (var name in names)
    await benchmarks[name](workshop);
return 0;
