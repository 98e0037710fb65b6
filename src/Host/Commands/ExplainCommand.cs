using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss explain</c>.</summary>
internal static class ExplainCommand
{
    private const int MostWaits = 10;

    public static Command Create(Terminal terminal)
    {
        var at = new Option<string>("--at")
        {
            Description = "Explains what was waiting at this simulated time, instead of the worst waits",
            HelpName = "TIME",
        };
        var top = new Option<int>("--top")
        {
            Description = $"How many of the worst waits of each kind, up to {MostWaits}",
            HelpName = "N",
            DefaultValueFactory = _ => 2,
        };
        var store = new StoreFlags();
        var command = Cli.Define(
            "explain",
            "Says why the worst waits of a run happened, and why its tasks missed their deadlines.",
            "explain last --at 1m12s",
            store.Run,
            at,
            top,
            store.Option
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var each = parsed.GetValue(top);
                if (each is < 1 or > MostWaits)
                    throw new InputException($"--top must be from 1 to {MostWaits}");
                using var opened = store.Open(parsed);
                var run = store.Find(parsed, opened);
                await using var actors = new OwnedActors();
                if (run.Shortcoming is { } doubt)
                    terminal.Warn(doubt);
                await Explain(terminal, run, actors, parsed.GetValue(at), each);
            }
        );
        return command;
    }

    private static async Task Explain(Terminal terminal, RecordedRun run, OwnedActors actors, string? when, int each)
    {
        var scenario = run.Scenario;
        Micros? instant = when is null ? null : run.Within(TimeOf(when));
        var investigation = new Investigation(run, actors.System);
        var ofTasks = await new WorkloadInvestigation(run, actors.System, investigation).Explain(instant, each);
        var policy = $"the policy '{scenario.Boss.PolicyName}'{(ofTasks.Count > 0 ? " for tape" : "")}";
        terminal.Line($"Run {run.Id}, {run.Started.Name}, under {policy}.");
        terminal.Lines(ofTasks);

        // With no other program, a device that stands idle has only not been asked.
        var tasksAreExplained = ofTasks.Count > 1;
        if (tasksAreExplained && scenario.HasDefaultScript && scenario.Settings["programs"].Items.IsEmpty)
            return;
        var delays = instant is { } time ? await investigation.At(time) : investigation.Worst(each);
        if (delays.Count == 0 && !tasksAreExplained)
            terminal.Line(when is null ? "Nothing had to wait." : $"Nothing was waiting at {when}, or soon after.");
        foreach (var delay in delays)
        {
            var length = Duration.Describe(delay.To - delay.From);
            terminal.Lines(["", $"{Delays.Headline(delay, scenario)}: {length} from {Duration.Clock(delay.From)}"]);
            terminal.Lines((await investigation.Explain(delay)).Select(sentence => $"  {sentence}"));
        }
    }

    private static Micros TimeOf(string text) =>
        Duration.Parse(text)
        ?? throw new InputException($"--at: '{text}' is not a time such as 90s, 20m or 0:01:30.250");
}
