using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;
using BossActors.Host.Sessions;

namespace BossActors.Host.Commands;

/// <summary><c>boss run</c>, and <c>resume</c> and <c>rerun</c>, which also record what they run.</summary>
internal sealed class RunCommand(Terminal terminal, CancellationToken interrupted)
{
    public Command Run()
    {
        var path = new Argument<string>("SCENARIO")
        {
            Description = "A scenario file, or a folder with a scenario.conf",
        };
        var noRecord = new Option<bool>("--no-record") { Description = "Keeps no recording" };
        var set = Cli.SetOption();
        var store = new StoreFlags(opensRuns: false);
        var flags = new RunFlags();
        var command = Cli.Define(
            "run",
            "Runs a scenario, and records it.",
            "run examples/night-shift/scenario.conf --set reader.deck=cards.txt",
            [path, set, store.Option, noRecord, .. flags.All]
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var options = flags.Read(parsed);
                Scenario Read() =>
                    Scenario.Read(ScenarioSource.FromDisk(parsed.GetRequiredValue(path), parsed.GetRequiredValue(set)));
                if (parsed.GetValue(noRecord))
                {
                    await using var session = await RunSession.Open(
                        terminal,
                        options,
                        Summary.Unrecorded,
                        Read(),
                        null,
                        interrupted
                    );
                    return Conclude(await session.Run(null, default, interrupted), terminal);
                }

                // The store's actors start while the scenario is read, but a bad scenario must not make a store.
                using var opened = Store.Locate(store.Address(parsed));
                await using var actors = new StoreActors(opened);
                var scenario = Read();
                Snapshot.PrepareStart(scenario);
                opened.Connect(create: true);
                await using var recorder = new Recorder(opened, started: actors);
                return await Record(opened, recorder, options, scenario, null, default, simulation =>
                    recorder.Begin(simulation, default)
                );
            }
        );
        return command;
    }

    public Command Resume()
    {
        var store = new StoreFlags();
        var flags = new RunFlags();
        var command = Cli.Define(
            "resume",
            "Finishes a run that was interrupted, from its last checkpoint.",
            "resume last",
            [store.Run, store.Option, .. flags.All]
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var options = flags.Read(parsed);
                using var opened = store.Open(parsed);

                var named = store.Find(parsed, opened);
                if (named is { Holder: RunFile, Ended: { } endInFile })
                    return AlreadyEnded(named, endInFile, options);
                if (named.Holder is RunFile file)
                    await CopyToGoOn(file, opened, options);

                // The run is read again once it is ours, since another process may have been adding to it.
                await using var recorder = new Recorder(opened, named.Id);
                var run = RecordedRun.Read(opened, recorder.Id);
                if (run.Ended is { } ended)
                    return AlreadyEnded(run, ended, options);

                var scenario = run.Scenario;
                if (run.Shortcoming is { } doubt)
                    terminal.Warn(doubt);
                await recorder.Continue(run);
                if (run.Checkpoints is [.., var last])
                {
                    if (!options.Quiet)
                        terminal.Line($"Going on from checkpoint {last.Number} at {Duration.Clock(last.Time)}.");
                    return await Record(opened, recorder, options, scenario, run.Restore(last), last.HostCost, _ =>
                        Task.CompletedTask
                    );
                }

                return run.Started.Parent.Length > 0
                    ? throw new InputException(
                        $"run {run.Id} was stopped before its first checkpoint; rerun {run.Started.Parent} from checkpoint {run.Started.ParentCheckpoint} again"
                    )
                    : await Record(opened, recorder, options, scenario, null, default, async simulation =>
                        await recorder.Keep(new(simulation, await simulation.Save(), [CheckpointPlan.Start], default))
                    );
            }
        );
        return command;
    }

    public Command Rerun()
    {
        var from = new Option<string>("--from")
        {
            Description = "A checkpoint's number or name, or a time for the last one before it",
            HelpName = "CHECKPOINT",
            Required = true,
        };
        var set = Cli.SetOption();
        var store = new StoreFlags();
        var flags = new RunFlags();
        var command = Cli.Define(
            "rerun",
            "Goes on from a checkpoint as a new run, with other settings if wanted.",
            "rerun last --from start-SORT --set printer.lines-per-minute=200",
            [store.Run, from, set, store.Option, .. flags.All]
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var options = flags.Read(parsed);
                using var opened = store.Open(parsed);
                var parent = store.Find(parsed, opened);
                var checkpoint = parent.Checkpoint(parsed.GetRequiredValue(from));
                var (scenario, state) = Host.Recording.Rerun.Plan(parent, checkpoint, parsed.GetRequiredValue(set));
                if (Host.Recording.Rerun.AboutModel(parent, scenario) is { } remark)
                    terminal.Line(remark);
                await using var recorder = new Recorder(opened);
                var before = checkpoint.HostCost;
                var code = await Record(opened, recorder, options, scenario, state, before, simulation =>
                    recorder.Begin(simulation, before, parent, checkpoint)
                );
                if (parent.Holder is RunFile file)
                    SayWhere(recorder.Id, opened, file, options);
                if (parent.Holder is RunFile && !options.Quiet)
                {
                    var where = Flag("--store", opened.Name, StoreFlags.Default);
                    var trust = store.TrustsCode(parsed) ? " --trust-code" : "";
                    terminal.Line($"To compare them: boss diff {parent.Argument} {recorder.Id}{where}{trust}");
                }

                return code;
            }
        );
        return command;
    }

    /// <summary>Says why a run failed, if it did, and returns its exit code.</summary>
    public static int Conclude(Summary summary, Terminal terminal)
    {
        if (summary.Message is { } message)
            terminal.Fail(summary.LineOfHang is { } line ? $"{message}\nthe program is at {line}" : message);
        return summary.Outcome switch
        {
            Summary.Done => ExitCode.Done,
            Summary.Interrupted => ExitCode.Interrupted,
            _ => ExitCode.RunFailed,
        };
    }

    private int AlreadyEnded(RecordedRun run, RunEnded ended, RunOptions options)
    {
        var written = ReplayCommand.WriteRecorded(run, options.Out);
        terminal.Line($"Run {run.Id} has already ended ({ended.Outcome}). {written}");
        return ended.Outcome == Summary.Done ? ExitCode.Done : ExitCode.RunFailed;
    }

    private async Task CopyToGoOn(RunFile file, Store store, RunOptions options)
    {
        // A run that cannot be simulated must not make a store.
        _ = file.Run.Scenario;
        await file.AddTo(store);
        SayWhere(file.Run.Id, store, file, options);
    }

    /// <summary>An exported run is never added to, so what goes on from one is recorded in the store.</summary>
    private void SayWhere(string id, Store store, RunFile from, RunOptions options)
    {
        if (!options.Quiet)
            terminal.Line($"Run {id} is recorded in {store.Name}, and {from.Name} stays as it is.");
    }

    private async Task<int> Record(
        Store store,
        Recorder recorder,
        RunOptions options,
        Scenario scenario,
        Snapshot? from,
        HostCost before,
        Func<Simulation, Task> begin
    )
    {
        await using var session = await RunSession.Open(terminal, options, recorder.Id, scenario, from, interrupted);
        await begin(session.Simulation);
        var resume =
            $"boss resume {recorder.Id}{Flag("--store", store.Name, StoreFlags.Default)}{Flag("--out", options.Out, RunFlags.DefaultOut)}{options.Cluster?.Settings.Flags}";
        try
        {
            var summary = await session.Run(recorder, before, interrupted);
            if (summary.Outcome == Summary.Interrupted)
                terminal.Line($"To go on: {resume}");
            return Conclude(summary, terminal);
        }
        catch (IOException error) when (recorder.Begun.IsCompletedSuccessfully)
        {
            throw new IOException(
                $"{error.Message}\nonce that is mended, go on from the last checkpoint with: {resume}",
                error
            );
        }
    }

    private static string Flag(string name, string value, string usual) =>
        value == usual ? "" : $" {name} {Shell.Quote(value)}";
}
