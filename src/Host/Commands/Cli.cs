using System.CommandLine;
using BossActors.Host.Common;

namespace BossActors.Host.Commands;

/// <summary>The <c>boss</c> command: its subcommands, and what each kind of failure means for the exit code.</summary>
internal static class Cli
{
    /// <param name="interrupted">Signalled by Ctrl-C.</param>
    public static async Task<int> Run(string[] arguments, Terminal terminal, CancellationToken interrupted)
    {
        terminal.HideSecretsOf([.. arguments, Environment.GetEnvironmentVariable(StoreFlags.Variable) ?? ""]);
        var running = new RunCommand(terminal, interrupted);
        var trials = new TrialCommands(terminal, interrupted);
        var root = new RootCommand("Simulates a UNIVAC III running its executive, BOSS III.")
        {
            NewCommand.Create(terminal),
            running.Run(),
            ProgramCommands.Assemble(terminal),
            ProgramCommands.Deco(terminal),
            TapeCommands.Create(terminal),
            StoreCommands.Runs(terminal),
            ReplayCommand.Create(terminal, interrupted),
            running.Resume(),
            running.Rerun(),
            DumpCommand.Create(terminal),
            StoreCommands.Export(terminal),
            StoreCommands.Import(terminal),
            ExplainCommand.Create(terminal),
            DiffCommand.Create(terminal),
            EventsCommand.Create(terminal, interrupted),
            new HistoryCommand(terminal, interrupted).Create(),
            new OriginCommand(terminal, interrupted).Create(),
            trials.Sweep(),
            new ExploreCommand(terminal, interrupted).Create(),
            new LiveCommands(terminal, interrupted).Console(),
            new LiveCommands(terminal, interrupted).Serve(),
            DapCommand.Create(terminal, interrupted),
            ClusterCommands.Node(terminal, interrupted),
            ClusterCommands.Certificates(terminal),
        };

        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            terminal.Fail(Explain(parsed));
            return ExitCode.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new()
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                },
                CancellationToken.None
            );
        }
        catch (OperationCanceledException) when (interrupted.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error) when (Failure.Of(error) is { } failure)
        {
            terminal.Fail(failure.Cause);
            return failure.Code;
        }
    }

    /// <summary>A subcommand whose help ends with an example.</summary>
    public static Command Define(string name, string description, string example, params Symbol[] parts)
    {
        var command = new Command(name, $"{description}\nExample: boss {example}");
        foreach (var option in parts.OfType<Option>())
            command.Add(option);
        foreach (var follower in parts.OfType<LeadingOption>().SelectMany(option => option.Followers))
            command.Add(follower);
        foreach (var argument in parts.OfType<Argument>())
            command.Add(argument);
        return command;
    }

    public static Option<string[]> SetOption() =>
        new("--set")
        {
            Description = "Changes a key of the scenario; may be repeated",
            HelpName = "KEY=VALUE",
            DefaultValueFactory = _ => [],
        };

    private static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = $"see 'boss {(command is RootCommand ? "" : $"{command.Name} ")}--help'";
        var known = command.Subcommands.Select(sub => sub.Name).Concat(command.Options.Select(option => option.Name));
        var stray = parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal) && !known.Contains(token));
        if (parsed.UnmatchedTokens is not [var unknown, ..])
            return $"{parsed.Errors[0].Message.TrimEnd('.')}; {help}";
        return $"'{stray ?? unknown}' is not understood here{(Suggestion.For(stray ?? unknown, known) is { Length: > 0 } hint ? hint : $"; {help}")}";
    }
}
