using System.CommandLine;
using System.Diagnostics;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss events</c>.</summary>
internal static class EventsCommand
{
    private const string StandardOutput = "/dev/stdout";

    public static Command Create(Terminal terminal, CancellationToken interrupted)
    {
        var output = new Option<string>("--out")
        {
            Description = "The CSV file to write",
            HelpName = "FILE",
            Required = true,
        };
        var window = new Option<string>("--window")
        {
            Description = "The simulated time to cover, such as 1h..1h30s; by default the whole run",
            HelpName = "FROM..TO",
        };
        var store = new StoreFlags();
        var command = Cli.Define(
            "events",
            "Writes a run's requests, dispatches, functions, interrupts and switches as CSV.",
            "events last --out events.csv --window 1m..90s",
            store.Run,
            output,
            window,
            store.Option
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var wanted = RunFlags.ReadWindow(parsed.GetValue(window)) ?? Window.Whole;
                using var opened = store.Open(parsed);
                var run = store.Find(parsed, opened);
                return await Write(run, wanted, parsed.GetRequiredValue(output), terminal, interrupted);
            }
        );
        return command;
    }

    private static async Task<int> Write(
        RecordedRun run,
        Window window,
        string path,
        Terminal terminal,
        CancellationToken interrupted
    )
    {
        RequireOverlap(run, window);
        EventFileGuard.Check(path, run);
        if (run.Shortcoming is { } shortcoming)
            terminal.Warn(shortcoming);
        if (run.Ended is null && window.To > run.Reached)
            terminal.Warn($"run {run.Id} has not ended, so its events stop at {Duration.Clock(run.Reached)}");

        var table = new EventTable(run, window);
        await using var actors = new OwnedActors();
        using var file = new WholeFile(path);
        await table.Write(file.Stream, actors.System, Progress(table, terminal), interrupted);
        if (table.Differs)
        {
            var why = run.Doubt ?? $"boss replay {run.Argument} says where";
            terminal.Fail($"the replay differs from run {run.Id}, so its events are not that run's; {why}");
            return ExitCode.RunFailed;
        }

        file.Finish();
        if (path != StandardOutput)
            terminal.Line($"Events of run {run.Id}: {table.Rows:N0} in {path}");
        return ExitCode.Done;
    }

    private static void RequireOverlap(RecordedRun run, Window window)
    {
        var first = run.CheckpointBefore(0).Time;
        if (window.From > run.Reached || window.To <= first)
        {
            var covered = $"{Duration.Clock(first)} to {Duration.Clock(run.Reached)}";
            throw new InputException($"--window: run {run.Id} covers {covered}, and none of that is in the window");
        }
    }

    private static Action<Micros> Progress(EventTable table, Terminal terminal)
    {
        var sinceShown = Stopwatch.StartNew();
        return now =>
        {
            if (sinceShown.Elapsed.TotalSeconds < (terminal.IsInteractive ? 0.25 : 5))
                return;
            sinceShown.Restart();
            terminal.Progress($"{Duration.Clock(now), 12}   {table.Rows:N0} events");
        };
    }
}
