using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Commands;

/// <summary><c>boss asm</c> and <c>boss deco</c>.</summary>
internal static class ProgramCommands
{
    private const string Nearest = "nearest";

    public static Command Assemble(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A program (.utm), or the name of a standard symbiont",
        };
        var deck = new Option<string>("--deck")
        {
            Description = "Also punches a column-binary deck for the card loader",
            HelpName = "FILE",
        };
        var scenario = new Option<string>("--scenario")
        {
            Description = $"Takes the symbols and channels of a scenario, or of the {Nearest} that lists the program",
            HelpName = $"SCENARIO|{Nearest}",
        };
        var set = Cli.SetOption();
        var command = Cli.Define(
            "asm",
            "Assembles a program and prints its listing.",
            "asm payroll.utm",
            file,
            deck,
            scenario,
            set
        );
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var standard = File.Exists(path)
                ? default
                : ProgramFile
                    .StandardSymbionts()
                    .FirstOrDefault(symbiont =>
                        path.Equals(ProgramFile.NameOf(symbiont.Name), StringComparison.OrdinalIgnoreCase)
                    );
            var named = parsed.GetValue(scenario);
            var settings = named == Nearest ? NearestScenario.Of(path) : named;
            var (installation, symbols) = ReadSettings(settings, parsed.GetRequiredValue(set), terminal);
            var program = standard.Source is { } source
                ? ProgramFile.Assemble(path, source, installation)
                : ProgramFile.Assemble(path, InputFiles.ReadFile(path), installation, symbols);
            Warn([program], symbols, terminal);
            if (parsed.GetValue(deck) is { } deckPath)
                Save(deckPath, DeckFile.Of(BinaryDeck.Punch(program).Select(card => Card.FromWords(card))), [path]);
            terminal.Lines(Listing.Of(program.Code));
        });
        return command;
    }

    public static Command Deco(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "The programs, in the order for the tape",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "The tape to write",
            HelpName = "TAPE",
            Required = true,
        };
        var set = Cli.SetOption();
        var command = Cli.Define(
            "deco",
            "Writes a system tape: BOSS III, the standard symbionts and your programs.",
            "deco sort.utm copy.utm --out system.tap",
            files,
            output,
            set
        );
        command.SetAction(parsed =>
        {
            var paths = parsed.GetValue(files) ?? [];
            var (installation, symbols) = ReadSettings(null, parsed.GetRequiredValue(set), terminal);
            var sources = paths.Select(path => (path, InputFiles.ReadFile(path)));
            var programs = SystemTape.Assemble(installation, sources, symbols: symbols);
            Warn(programs, symbols, terminal);
            Save(parsed.GetRequiredValue(output), TapeFile.Of(SystemTape.Write(installation, programs)), paths);
            terminal.Table(
                [
                    ["Program", "Kind", "Next", "Words"],
                    .. programs.Select(program =>
                        new[]
                        {
                            program.Name,
                            program.Preamble.IsSymbiont ? "symbiont" : "principal",
                            program.Preamble.Next,
                            $"{program.Preamble.Size}",
                        }
                    ),
                ],
                textColumns: 3
            );
        });
        return command;
    }

    /// <summary>Writes a file that the user has named, unless it is one of the command's inputs.</summary>
    public static void Save(string path, Medium content, IEnumerable<string> inputs)
    {
        OutputFile.RequireUsableName(path);
        if (Directory.Exists(path))
            throw new InputException(new Place(path), "this is a folder, not a file");
        if (inputs.Any(input => RealPath.AreSameFile(InputFiles.Locate(input), path)))
            throw new InputException(
                new Place(path),
                "the output needs a name of its own, so that no input is overwritten"
            );

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
        using var file = OutputFile.Open(path, FileMode.Create);
        content.CopyTo(file);
    }

    private static void Warn(
        ImmutableArray<ProgramFile> programs,
        ImmutableArray<GivenSymbol> symbols,
        Terminal terminal
    )
    {
        var slips = programs.SelectMany(program => program.Code.Warnings);

        // A scenario's symbol may be meant for another of its programs.
        var fromFlags = symbols.Where(symbol => symbol.Place.File == Override.Set);
        foreach (var warning in slips.Concat(ScenarioSymbols.Unused(fromFlags, programs)))
            terminal.Warn(warning);
    }

    private static (Installation, ImmutableArray<GivenSymbol>) ReadSettings(
        string? scenario,
        string[] overrides,
        Terminal terminal
    )
    {
        var source = scenario is null ? ScenarioSource.Bare(overrides) : ScenarioSource.FromDisk(scenario, overrides);
        var settings = new ScenarioSettings(source);
        foreach (var warning in new UnusedSettings(source, settings).InAssembling())
            terminal.Warn(warning);
        var installation = HardwareReader.Installation(settings.Values, HardwareReader.Devices(settings.Values));
        return (installation, ScenarioSymbols.Read(settings.Values));
    }
}
