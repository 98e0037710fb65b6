// Runs a scenario from C#, under the manual's policy and under one written here.
// From the checkout: dotnet run --project examples/from-csharp -- examples/full-load
using BossActors.Host;
using BossActors.Supervisor;

if (args is not [var scenario])
{
    Console.Error.WriteLine("Name a scenario.");
    return 2;
}

try
{
    Show("the manual's", await Simulator.RunAsync(scenario, new() { Set = { ["vars.minutes"] = "1" } }));
    Show(
        "newest first",
        await Simulator.RunAsync(scenario, new() { Set = { ["vars.minutes"] = "1" }, Policy = () => new NewestFirst() })
    );
    return 0;
}
catch (ScenarioException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

static void Show(string policy, RunResult result) =>
    Console.WriteLine(
        $"{policy}: {result.Failure ?? "done"} after {result.SimulatedTime.TotalSeconds:0.0} s, "
            + $"{result.ReadText("printer.txt").Count('\n')} lines at {result.Measures["printer.perMinute"]:0} a minute, digest {result.Digest}"
    );

internal sealed class NewestFirst : IDispatchPolicy
{
    public Reservation Choose(ReadOnlySpan<Reservation> waiting) => waiting.ToArray().MaxBy(one => one.Arrival);
}
