using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Recording;

namespace BossActors.Host.Commands;

/// <summary><c>boss dump</c>.</summary>
internal static class DumpCommand
{
    private static readonly Dictionary<string, char> Formats = new(StringComparer.OrdinalIgnoreCase)
    {
        ["instruction"] = 'I',
        ["alpha"] = 'A',
        ["decimal"] = 'D',
        ["octal"] = 'O',
        ["both"] = 'B',
    };

    public static Command Create(Terminal terminal)
    {
        var at = new Option<string>("--at")
        {
            Description = "A simulated time such as 90s or 0:01:30.250, or a checkpoint's name",
            HelpName = "TIME",
            Required = true,
        };
        var format = new Option<string>("--format")
        {
            Description = $"{string.Join(", ", Formats.Keys)} (octal and instruction), or the first letter",
            DefaultValueFactory = _ => "both",
        };
        var core = new Option<string>("--core")
        {
            Description = "The core to print: all, none, a program's name, or FIRST-LAST in octal or as labels",
            HelpName = "PART",
            DefaultValueFactory = _ => "all",
        };
        var store = new StoreFlags();
        var command = Cli.Define(
            "dump",
            "Shows the registers, queues and core of a recorded run at any instant.",
            "dump last --at 2m --core SORT",
            store.Run,
            at,
            format,
            core,
            store.Option
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var letter = Format(parsed.GetRequiredValue(format));
                using var opened = store.Open(parsed);
                var run = store.Find(parsed, opened);
                if (run.Shortcoming is { } doubt)
                    terminal.Warn($"{doubt}; only its checkpoints are sure to be as recorded");
                await using var actors = new OwnedActors();
                using var simulation = await Reach(run, parsed.GetRequiredValue(at), actors);
                var dump = new MachineDump(simulation);
                var range = Range(parsed.GetRequiredValue(core), simulation, dump.Symbols);
                terminal.Line(
                    $"Run {run.Id} at {Duration.Clock(simulation.Now)}{simulation.Now % Duration.Millisecond:000}: {Situation.Describe(simulation.Boss)}"
                );
                Section("Registers", dump.Registers());
                Section("Programs", dump.Programs().DefaultIfEmpty("none"));
                Section("Queues", dump.Queues());
                if (range is var (first, last))
                    Section("Core", dump.Core(new(letter, first, last)));
            }
        );
        return command;

        void Section(string title, IEnumerable<string> lines) =>
            terminal.Lines(["", title, .. lines.Select(line => $"  {line}")]);
    }

    private static Task<Simulation> Reach(RecordedRun run, string when, OwnedActors actors)
    {
        if (Duration.Parse(when) is { } time)
            return run.SimulateTo(actors.System, run.Within(time));
        if (when is [>= '0' and <= '9' or '-', ..])
            throw new InputException($"--at: '{when}' is not a time such as 90s, 20m or 0:01:30.250");
        return Task.FromResult(new Simulation(actors.System, run.Scenario, run.Restore(run.Checkpoint(when))));
    }

    private static char Format(string name)
    {
        var begun = Formats.Where(format => format.Key.StartsWith(name, StringComparison.OrdinalIgnoreCase)).ToList();
        if (name.Length > 0 && begun is [var only])
            return only.Value;
        throw new InputException($"--format: '{name}' is not one of {string.Join(", ", Formats.Keys)}");
    }

    private static (Address First, Address Last)? Range(string part, Simulation simulation, Symbols symbols)
    {
        if (part is "all" or "none")
            return part == "all" ? (0, simulation.Machine.Core.Size - 1) : null;
        var program = simulation.Boss.Residents.FirstOrDefault(resident =>
            resident.Name.Equals(part, StringComparison.OrdinalIgnoreCase)
        );
        if (program is not null)
            return (program.First, program.End - 1);
        var ends = part.Split('-', 2).Select(symbols.Parse).ToList();
        return ends[0] <= ends[^1]
            ? (ends[0], ends[^1])
            : throw new InputException($"--core: '{part}' ends before it starts");
    }
}
