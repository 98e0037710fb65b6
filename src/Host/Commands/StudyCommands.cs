using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Reports;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss explain</c> and <c>boss diff</c>, which study recorded runs.</summary>
internal static class StudyCommands
{
    public static Command Explain(Terminal terminal)
    {
        var at = new Option<string>("--at")
        {
            Description = "Explains what was waiting at this simulated time, instead of the worst waits",
            HelpName = "TIME",
        };
        var top = new Option<int>("--top")
        {
            Description = "How many of the worst waits of each kind, up to 10",
            HelpName = "N",
            DefaultValueFactory = _ => 2,
        };
        var store = new StoreFlags();
        var command = Cli.Define(
            "explain",
            "Says why the worst waits of a run happened.",
            "explain last --at 1m12s",
            store.Run,
            at,
            top,
            store.Option
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var each = parsed.GetValue(top) is >= 1 and <= 10 and var count
                    ? count
                    : throw new InputException("--top must be from 1 to 10");
                using var opened = store.Open(parsed);
                var run = store.Find(parsed, opened);
                await using var actors = new OwnedActors();
                if (run.Shortcoming is { } doubt)
                    terminal.Warn(doubt);
                var investigation = new Investigation(run, actors.System);
                var when = parsed.GetValue(at);
                var delays = when is null
                    ? investigation.Worst(each)
                    : await investigation.At(
                        run.Within(
                            Duration.Parse(when)
                                ?? throw new InputException(
                                    $"--at: '{when}' is not a time such as 90s, 20m or 0:01:30.250"
                                )
                        )
                    );

                terminal.Line(
                    $"Run {run.Id}, {run.Started.Name}, under the policy '{investigation.Scenario.Boss.PolicyName}'."
                );
                if (delays.Count == 0)
                    terminal.Line(
                        when is null ? "Nothing had to wait." : $"Nothing was waiting at {when}, or soon after."
                    );
                foreach (var delay in delays)
                {
                    terminal.Lines([
                        "",
                        $"{Delays.Headline(delay, investigation.Scenario)}: {Duration.Describe(delay.To - delay.From)} from {Duration.Clock(delay.From)}",
                    ]);
                    terminal.Lines((await investigation.Explain(delay)).Select(sentence => $"  {sentence}"));
                }
            }
        );
        return command;
    }

    public static Command Diff(Terminal terminal)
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
                var (first, second) =
                    parsed.GetValue(other) is { } name ? (run, RecordedRun.Find(opened, name))
                    : run.Started.Parent.Length > 0 ? (RecordedRun.Find(opened, run.Started.Parent), run)
                    : throw new InputException(
                        $"run {run.Id} is not a rerun, so name the run to compare it with; boss runs lists them"
                    );
                await using var actors = new OwnedActors();
                var (left, right) = (await Facts(first, actors), await Facts(second, actors));
                terminal.Table([
                    ["", first.Id, second.Id, ""],
                    .. left
                        .Keys.Union(right.Keys)
                        .Select(name =>
                            Row(name, left.GetValueOrDefault(name, "-"), right.GetValueOrDefault(name, "-"))
                        )
                        .OfType<string[]>(),
                ]);
                terminal.Line();
                if (left["digest"] == right["digest"])
                    terminal.Line("The two runs are the same from start to end.");
                else
                    terminal.Lines(Parting(first, second, await Divergence.Find(actors.System, first, second)));
            }
        );
        return command;

        // Settings and files are many, so only those that differ are shown.
        static string[]? Row(string name, string one, string other) =>
            one != other ? [name, one, other, "*"]
            : name.Contains(' ') ? null
            : [name, one, other];
    }

    private static IEnumerable<string> Parting(
        RecordedRun first,
        RecordedRun second,
        (Occurrence? Common, Occurrence? First, Occurrence? Second) found
    )
    {
        if (found is (_, null, null))
            return
            [
                "Every request and function is the same in both; they differ only in core, in what was written on tape, or in when they end.",
            ];
        var sameButData = found.First?.Time == found.Second?.Time && found.First?.Text == found.Second?.Text;
        return
        [
            $"They part at {Duration.Clock(Math.Min(found.First?.Time ?? Duration.Never, found.Second?.Time ?? Duration.Never))}{(sameButData ? ", in the data of a function" : "")}:",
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
        foreach (
            var (name, content) in RunFiles
                .PaperFiles(end, simulation.Scenario.Devices.Punch.ColumnBinary)
                .Concat(RunFiles.Reels(simulation, end))
        )
            facts[$"file {name}"] =
                $"{content.Length:N0} bytes, {Digest.Format(Digest.Add(0, content.ToArray()))[..6]}";
        return facts;

        void AddSettings(Setting setting, string key)
        {
            if (setting is TextSetting { Value: var text })
                facts[$"setting {key}"] =
                    text.Length <= 40 && !text.Contains('\n')
                        ? text
                        : $"(text {Digest.Format(Digest.Add(0, System.Text.Encoding.UTF8.GetBytes(text)))[..6]})";
            foreach (var (i, item) in ((setting as ListSetting)?.Values ?? []).Index())
                AddSettings(item, $"{key}[{i}]");
            if (setting is ObjectSetting map)
            {
                foreach (var (name, value) in map.Fields)
                    AddSettings(value, key.Length == 0 ? name : $"{key}.{name}");
            }
        }
    }
}
