using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Keyboard;
using BossActors.Host.Live;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;
using BossActors.Host.Sessions;
using BossActors.Host.Web;

namespace BossActors.Host.Commands;

/// <summary><c>boss console</c> and <c>boss serve</c>.</summary>
internal sealed class LiveCommands(Terminal terminal, CancellationToken interrupted)
{
    private readonly Argument<string?> scenario = new("SCENARIO")
    {
        Description = "A scenario file, its folder, or the name of an example",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> script = new("--script")
    {
        Description = "Follows the scenario's script, instead of leaving the console to you",
    };
    private readonly Option<string> run = new("--run")
    {
        Description = $"Opens a recorded run or a {RunArchive.Extension} file, instead of a scenario",
        HelpName = "RUN",
    };
    private readonly Option<string> at = new("--at")
    {
        Description = "Opens paused at this simulated time; it goes with --script or --run",
        HelpName = "TIME",
    };
    private readonly Option<string> speed = new("--speed")
    {
        Description = "So many times real time, or max",
        HelpName = "N",
        DefaultValueFactory = _ => "1",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the run's files",
        HelpName = "DIR",
        DefaultValueFactory = _ => RunFlags.DefaultOut,
    };
    private readonly Option<string[]> set = Cli.SetOption();
    private readonly StoreFlags store = new();

    private Symbol[] Shared => [scenario, script, run, at, set, speed, output, store.Option];

    public Command Console()
    {
        var command = Cli.Define(
            "console",
            "Seats you at the console, in this terminal, with a debugger that can step back.",
            "console hello",
            Shared
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var source = Source(parsed);
                var console = new TerminalConsole(terminal);
                using var opened = store.Open(parsed, create: parsed.GetValue(run) is null);
                var factory = Maker(parsed, opened, TerminalConsole.IsPiped);
                await using var session = await First(parsed, source, factory)
                    ?? await factory.Start(ScenarioSource.Bare(parsed.GetRequiredValue(set)), parsed.GetValue(script));
                if (await console.Run(session) is not { } summary)
                    return console.Code;
                new RunDisplay(terminal, quiet: false).ShowSummary(summary, factory.Folder);
                return Math.Max(console.Code, RunCommand.Conclude(summary, terminal));
            }
        );
        return command;
    }

    public Command Serve()
    {
        var port = new Option<int>("--port")
        {
            Description = "The port on 127.0.0.1; by default any that is free",
            HelpName = "N",
        };
        var command = Cli.Define(
            "serve",
            "Serves the machine room as a web page, on this computer only.",
            "serve night-shift --port 8080",
            [.. Shared, port]
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var number = parsed.GetValue(port) is >= 0 and <= ushort.MaxValue and var given
                    ? given
                    : throw new InputException($"--port must be from 0 to {ushort.MaxValue}");
                var source = Source(parsed);
                if (source is null && parsed.GetRequiredValue(set).Length > 0)
                    throw new InputException("--set needs a scenario to change");
                using var opened = store.Open(parsed, create: parsed.GetValue(run) is null);
                var factory = Maker(parsed, opened, piped: false);
                await WebServer.Serve(
                    number,
                    new(factory, () => store.Open(parsed), terminal),
                    () => First(parsed, source, factory),
                    terminal,
                    interrupted
                );
            }
        );
        return command;
    }

    private SessionFactory Maker(ParseResult parsed, Store opened, bool piped) =>
        new(
            opened,
            parsed.GetRequiredValue(output) is { Length: > 0 } folder
                ? folder
                : throw new InputException("--out needs the name of a folder"),
            ConsoleLanguage.Speed(parsed.GetRequiredValue(speed)),
            piped,
            interrupted
        );

    private Micros? OpeningTime(ParseResult parsed)
    {
        if (parsed.GetValue(at) is not { } text)
            return null;
        return Duration.Parse(text)
            ?? throw new InputException($"--at: '{text}' is not a time such as 90s, 20m or 0:01:30.250");
    }

    private ScenarioSource? Source(ParseResult parsed)
    {
        var name = parsed.GetValue(scenario);
        var overrides = parsed.GetRequiredValue(set);
        if (parsed.GetValue(run) is not null && (name is not null || overrides.Length > 0 || parsed.GetValue(script)))
            throw new InputException(
                "--run opens a run as it was recorded, so it goes with no scenario, --set or --script"
            );
        var hasCourse = parsed.GetValue(run) is not null || (name is not null && parsed.GetValue(script));
        if (OpeningTime(parsed) is not null && !hasCourse)
            throw new InputException("--at needs a run to go through: give a scenario and --script, or --run");
        return name is null ? null : SessionFactory.SourceOf(name, overrides);
    }

    private async Task<LiveSession?> First(ParseResult parsed, ScenarioSource? source, SessionFactory factory)
    {
        var session =
            parsed.GetValue(run) is { } id ? await factory.Open(id, store.TrustsCode(parsed))
            : source is null ? null
            : await factory.Start(source, parsed.GetValue(script));
        foreach (var warning in session?.Travel.Scenario.Warnings ?? [])
            terminal.Warn(warning);
        if (session is not null && OpeningTime(parsed) is { } time)
            await session.Debugger.OpenAt(time);
        return session;
    }
}
