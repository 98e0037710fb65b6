using System.Globalization;

namespace BossActors.Benchmarks;

/// <summary>How many activations a second four periodic tasks get through, at a load of 0.9.</summary>
internal static class TaskBenchmark
{
    private static readonly string Scenario = Path.Combine(Workshop.Root, "benchmarks", "tasks", "scenario.conf");

    private static readonly (string Name, string[] Flags)[] Cases =
    [
        ("Fixed priorities", []),
        ("The same with overheads off", ["--set", "dispatch.overheads=off"]),
        ("EDF", ["--set", "dispatch.processor=edf"]),
        ("Round robin", ["--set", "dispatch.processor=round-robin"]),
    ];

    public static async Task Run(Workshop workshop)
    {
        await workshop.Install();
        List<string[]> rows = [];
        foreach (var (name, flags) in Cases)
        {
            List<double> simulating = [];
            List<double> whole = [];
            for (var round = 0; round < Workshop.Rounds; round++)
            {
                File.Delete(workshop["boss.db"]);
                var seconds = await workshop.Boss(["run", Scenario, "--quiet", .. flags]);
                var summary = await workshop.LastSummary();
                double activations = summary.Workload?.Tasks.Sum(task => task.Count) ?? 0;
                simulating.Add(activations / summary.WallSeconds);
                whole.Add(activations / seconds);
            }

            rows.Add([name, Thousands(simulating), Thousands(whole)]);
        }

        Workshop.Table(["Activations a second", "In the simulation", "Start to exit, with every file"], rows);
    }

    private static string Thousands(List<double> rates) =>
        (Math.Round(Workshop.Median(rates) / 1000) * 1000).ToString("N0", CultureInfo.InvariantCulture);
}
