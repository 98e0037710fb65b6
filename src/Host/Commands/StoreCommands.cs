using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Recording;

namespace BossActors.Host.Commands;

/// <summary><c>boss runs</c>, <c>export</c> and <c>import</c>.</summary>
internal static class StoreCommands
{
    public static Command Runs(Terminal terminal)
    {
        var runs = new Argument<string[]>("RUN")
        {
            Description = $"Runs or {RunArchive.Extension} files whose checkpoints to list, or runs to delete",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var delete = new Option<bool>("--delete")
        {
            Description = "Deletes the runs named, and gives their space back",
        };
        var store = new StoreFlags();
        var command = Cli.Define(
            "runs",
            "Lists the recorded runs or a run's checkpoints, or deletes runs.",
            "runs last",
            runs,
            delete,
            store.Option
        );
        command.SetAction(parsed =>
        {
            using var opened = store.Open(parsed);
            var names = (parsed.GetValue(runs) ?? [])
                .Select(name => RunFile.IsNamedBy(name) ? name : RunListing.IdOf(opened, name))
                .Distinct()
                .ToList();
            if (parsed.GetValue(delete))
                Delete(terminal, opened, names);
            else if (names.Count == 0)
                List(terminal, opened, RunListing.Of(opened));
            else
                names.ForEach(name => ListCheckpoints(terminal, opened, name, store.TrustsCode(parsed)));
        });
        return command;
    }

    public static Command Export(Terminal terminal)
    {
        var output = new Option<string>("--out")
        {
            Description = $"The file to write; by default the run's id with {RunArchive.Extension}",
            HelpName = "FILE",
        };
        var store = new StoreFlags();
        var command = Cli.Define(
            "export",
            "Writes a run as one file.",
            $"export last --out night{RunArchive.Extension}",
            store.Run,
            output,
            store.Option
        );
        command.SetAction(parsed =>
        {
            using var opened = store.Open(parsed);
            var run = store.Find(parsed, opened);
            var path = parsed.GetValue(output) is { Length: > 0 } given ? given : run.Id + RunArchive.Extension;
            if (Directory.Exists(path))
                path = Path.Combine(path, run.Id + RunArchive.Extension);
            if (run.Holder is RunFile source && RealPath.AreSameFile(source.Name, path))
                throw new InputException(new Place(path), "the run is being read from this file; choose another --out");
            if (File.Exists(path) && !RunArchive.MayReplace(path))
                throw new InputException(
                    new Place(path),
                    "this file is not an exported run, and would be overwritten; choose another --out"
                );
            RunArchive.Export(run, path);
            terminal.Line($"Run {run.Id} is in {path} ({Size(RealPath.Length(path))})");
        });
        return command;
    }

    public static Command Import(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "An exported run" };
        var store = new StoreFlags();
        var command = Cli.Define(
            "import",
            "Adds an exported run to a store.",
            $"import night{RunArchive.Extension}",
            file,
            store.Option
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var exported = RunFile.Open(parsed.GetRequiredValue(file), store.TrustsCode(parsed));
                using var opened = store.Open(parsed, create: true);
                await exported.AddTo(opened);
                terminal.Line($"Run {exported.Run.Id} ({exported.Run.Started.Name}) is in {opened.Name}");
            }
        );
        return command;
    }

    private static void List(Terminal terminal, IRunHolder holder, List<RunListing> runs)
    {
        string[] heads =
        [
            "Run",
            "Recorded (UTC)",
            "Scenario",
            "Outcome",
            "Goes on from",
            "Simulated",
            "Checkpoints",
            "Size",
        ];
        if (runs.Count == 0)
            terminal.Line("The store holds no runs.");
        else
            terminal.Table([heads, .. runs.Select(listed => Row(holder, listed))], textColumns: 5);

        foreach (var listed in runs.Where(listed => listed.Run is null && !holder.IsClaimed(listed.Id)))
        {
            var cause = listed.Damage ?? $"run {listed.Id} was cut off while its inputs went into the store";
            terminal.Warn($"{cause}; boss runs --delete {listed.Id} gives its space back");
        }
    }

    private static string[] Row(IRunHolder holder, RunListing listed)
    {
        var standing = listed.Standing(holder);
        var size = SizeOf(holder, listed.Id);
        if (listed.Run is not { } run)
            return [listed.Id, "-", "-", standing, "", "-", "-", size];

        var started = run.Started;
        var recorded = $"{DateTime.UnixEpoch.AddSeconds((uint)started.Created):yyyy-MM-dd HH:mm}";
        var parent = started.Parent.Length == 0 ? "" : $"{started.Parent} at {started.ParentCheckpoint}";
        var reached = Duration.Clock(run.Reached);
        return [run.Id, recorded, started.Name, standing, parent, reached, $"{run.Checkpoints.Length}", size];
    }

    private static void ListCheckpoints(Terminal terminal, Store store, string name, bool trustsCode)
    {
        var file = RunFile.IsNamedBy(name) ? RunFile.Open(name, trustsCode) : null;
        var listed = file is null ? RunListing.Of(store, name) : new(file.Run.Id, file.Run, null);
        if (listed.Damage is { } damage)
            throw new StoreException(damage);
        List(terminal, listed.Run?.Holder ?? store, [listed]);
        if (listed.Run is not { } run)
            return;

        terminal.Lines(run.Started.Overrides.Select(set => $"  --set {Shell.Quote(set.Text)}"));
        terminal.Line();
        terminal.Table(
            [
                ["Checkpoint", "Time", "Digest", "Names"],
                .. run.Checkpoints.Select(taken =>
                    new[]
                    {
                        $"{taken.Number}",
                        Duration.Clock(taken.Time),
                        Digest.Format(taken.Digest),
                        string.Join(", ", taken.Names),
                    }
                ),
            ],
            textColumns: 4
        );
    }

    private static void Delete(Terminal terminal, Store store, List<string> ids)
    {
        if (ids.Count == 0)
            throw new InputException("--delete needs the runs to delete, as in: boss runs --delete last");
        if (ids.Find(RunFile.IsNamedBy) is { } file)
            throw new InputException(new Place(file), "--delete takes runs out of a store, and never removes a file");
        foreach (var id in ids)
        {
            using var claim = store.TryClaim(id)
                ?? throw new InputException($"run {id} is going on in another process, so it is not deleted");
            var size = SizeOf(store, id);
            store.Delete(id);
            terminal.Line($"Deleted run {id} ({size})");
        }
    }

    private static string SizeOf(IRunHolder holder, string id)
    {
        try
        {
            return Size(holder.Size(id));
        }
        catch (StoreException error) when (error.IsDamage)
        {
            return "-";
        }
    }

    private static string Size(long bytes) => bytes < 1_000_000 ? $"{bytes / 1e3:0} kB" : $"{bytes / 1e6:0.0} MB";
}
