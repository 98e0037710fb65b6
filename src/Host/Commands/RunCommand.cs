using System.CommandLine;
using System.Diagnostics;

namespace BossActors.Host;

/// <summary><c>boss run</c>.</summary>
internal static class RunCommand
{
    public static Command Create(Terminal terminal, CancellationToken interrupted)
    {
        var path = new Argument<string>("SCENARIO");
        var output = new Option<string>("--out") { DefaultValueFactory = _ => "out" };
        var set = Cli.SetOption();
        var command = Cli.Define("run", "Runs a scenario.", "run examples/night-shift/scenario.conf", path, output, set);
        command.SetAction(async (parsed, _) =>
        {
            var scenario = Scenario.Read(ScenarioSource.FromDisk(parsed.GetRequiredValue(path), parsed.GetRequiredValue(set)));
            foreach (var warning in scenario.Warnings) terminal.Warn(warning);
            using var folder = new OutputFolder(parsed.GetRequiredValue(output), RunFiles.Names, scenario.Source.Files.DiskPaths);
            var display = new RunDisplay(terminal, false);
            using var simulation = new Simulation(ActorSystems.Create(), scenario, null, display, new RunFiles(folder), new RunLog(Serilog.Log.Logger));
            var wall = Stopwatch.StartNew();
            while (!simulation.IsOver && !interrupted.IsCancellationRequested)
            {
                await simulation.RunUntil(simulation.Now + Duration.Minute);
                folder.Flush();
                display.ShowProgress(simulation);
            }

            var end = await simulation.Save();
            var summary = Summary.Of("", simulation, end, wall.Elapsed, simulation.Machine.Cpu.Instructions - simulation.Machine.SkippedInstructions);
            foreach (var (name, content) in RunFiles.Reels(simulation, end)) folder.Write(name, content.CopyTo);
            folder.Write(RunFiles.SummaryName, summary.ToJson());
            display.ShowSummary(summary, folder.Path);
            if (summary.Message is { } message) terminal.Fail(message);
            return simulation.Operator.Outcome == Outcome.Done ? ExitCode.Done : ExitCode.RunFailed;
        });
        return command;
    }
}
