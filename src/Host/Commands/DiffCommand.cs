using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Reports;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss diff</c>.</summary>
internal static class DiffCommand
{
    /// <summary>A longer setting is shown by its digest.</summary>
    private const int LongestSetting = 40;
    private const int DigestDigits = 6;

    public static Command Create(Terminal terminal)
    {
        var other = new Argument<string?>("OTHER")
        {
            Description =
                "The run to compare it with; leave it out to compare a rerun with the run that it goes on from",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var store = new StoreFlags();
        var command = Cli.Define(
            "diff",
            "Puts two runs side by side, and finds the first event at which they part.",
            "diff 3fa85f64 last",
            store.Run,
            other,
            store.Option
        );
        command.SetAction(
            async (parsed, _) =>
            {
                using var opened = store.Open(parsed);
                var run = store.Find(parsed, opened);
                var trustsCode = store.TrustsCode(parsed);
                if (parsed.GetValue(other) is { } name)
                    await Compare(terminal, run, RecordedRun.Find(opened, name, trustsCode));
                else
                    await Compare(terminal, ParentOf(run, opened, trustsCode), run);
            }
        );
        return command;
    }

    /// <summary>It is in the store, or has been exported under its usual name.</summary>
    private static RecordedRun ParentOf(RecordedRun run, Store store, bool trustsCode)
    {
        var parent = run.Started.Parent;
        if (parent.Length == 0)
            throw new InputException(
                $"run {run.Id} is not a rerun, so name the run to compare it with; boss runs lists them"
            );

        var folder = Path.GetDirectoryName((run.Holder as RunFile)?.Name) ?? "";
        var exported = Path.Combine(folder, Path.GetFileName(parent) + RunArchive.Extension);
        if (store.RunIdsIfAny().Contains(parent))
            return RecordedRun.Read(store, parent);
        if (File.Exists(exported))
            return RunFile.Open(exported, trustsCode).Run;
        throw new InputException(
            $"run {run.Id} goes on from run {parent}, which is not in {store.Name}; "
                + $"if it is in a file, name that too: boss diff FILE{RunArchive.Extension} {run.Argument}"
        );
    }

    private static async Task Compare(Terminal terminal, RecordedRun first, RecordedRun second)
    {
        await using var actors = new OwnedActors();
        var left = await Facts(first, actors);
        var right = await Facts(second, actors);
        var rows = left
            .Keys.Union(right.Keys)
            .Select(name => Row(name, left.GetValueOrDefault(name, "-"), right.GetValueOrDefault(name, "-")));
        terminal.Table([
            ["", first.Id, second.Id, ""],
            .. rows.OfType<string[]>(),
        ]);
        terminal.Line();
        if (left["digest"] == right["digest"])
            terminal.Line("The two runs are the same from start to end.");
        else
            terminal.Lines(Describe(first, second, await Divergence.Find(actors.System, first, second)));

        // Settings and files are many, so only those that differ are shown.
        static string[]? Row(string name, string one, string other) =>
            one != other ? [name, one, other, "*"]
            : name.Contains(' ') ? null
            : [name, one, other];
    }

    private static IEnumerable<string> Describe(RecordedRun first, RecordedRun second, Parting found)
    {
        if (found is (_, null, null))
            return
            [
                "Every request and function is the same in both; they differ only in core, in what was written on tape, or in when they end.",
            ];
        var sameButData = found.First?.Time == found.Second?.Time && found.First?.Text == found.Second?.Text;
        var time = Math.Min(found.First?.Time ?? Duration.Never, found.Second?.Time ?? Duration.Never);
        return
        [
            $"They part at {Duration.Clock(time)}{(sameButData ? ", in the data of a function" : "")}:",
            .. found.Common is null ? [] : new[] { Line("both", found.Common) },
            Line(first.Id, found.First),
            Line(second.Id, found.Second),
        ];

        static string Line(string who, Occurrence? what) =>
            $"  {who, -8}  {(what is null ? "has ended" : $"{Duration.Clock(what.Time)}{what.Time % Duration.Millisecond:000}  {what.Text}")}";
    }

    private static async Task<OrderedDictionary<string, string>> Facts(RecordedRun run, OwnedActors actors)
    {
        var end = run.Restore(run.Checkpoint("last"));
        using var simulation = new Simulation(actors.System, run.Scenario, end);
        var summary = Summary.Of(run.Id, simulation, await simulation.Save(), default);
        var facts = new OrderedDictionary<string, string>
        {
            ["scenario"] = summary.Scenario,
            ["outcome"] = run.Ended?.Outcome ?? Summary.Interrupted,
            ["digest"] = summary.Digest,
        };
        facts["the model"] = $"{run.Started.Model}";
        AddSettings(run.Scenario.Settings, "");
        foreach (var (name, value) in Measures.Of(summary))
            facts[name] = $"{value:0.###}";
        var paper = RunFiles.PaperFiles(end, simulation.Scenario.Devices.Punch.ColumnBinary);
        foreach (var (name, content) in paper.Concat(RunFiles.Reels(simulation, end)))
            facts[$"file {name}"] = $"{content.Length:N0} bytes, {ShortDigest(content.ToArray())}";
        return facts;

        void AddSettings(Setting setting, string key)
        {
            if (setting is TextSetting { Value: var text })
                facts[$"setting {key}"] = Abridge(text);
            foreach (var (i, item) in ((setting as ListSetting)?.Values ?? []).Index())
                AddSettings(item, $"{key}[{i}]");
            if (setting is ObjectSetting map)
            {
                foreach (var (name, value) in map.Fields)
                    AddSettings(value, key.Length == 0 ? name : $"{key}.{name}");
            }
        }
    }

    private static string Abridge(string text) =>
        text.Length <= LongestSetting && !text.Contains('\n')
            ? text
            : $"(text {ShortDigest(System.Text.Encoding.UTF8.GetBytes(text))})";

    private static string ShortDigest(byte[] content) => Digest.Format(Digest.Add(0, content))[..DigestDigits];
}
