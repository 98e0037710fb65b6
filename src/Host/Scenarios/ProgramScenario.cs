using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace BossActors.Host.Scenarios;

/// <summary>Finds the scenario that runs a program's file, or else makes one.</summary>
internal static class ProgramScenario
{
    public const string Extension = ".utm";

    private const string UsualDeck = "deck.txt";

    private const string Setup = """
        DUMP   01 DUMP
        . This only names the dump tape, without which SUCO takes no symbiont.
        START   SLJ  EOJ
                END  START
        """;

    private static readonly JsonSerializerOptions Quoting = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static ScenarioSource For(string program, IReadOnlyList<string> overrides)
    {
        if (!program.EndsWith(Extension, StringComparison.OrdinalIgnoreCase))
            throw new InputException(new Place(program), $"a program is a {Extension} file");
        var content = InputFiles.ReadFile(program);
        var path = Path.GetFullPath(program);
        var found = NearestScenario.Of(path);
        return found is null ? Make(path, content, overrides) : ScenarioSource.FromDisk(found, overrides);
    }

    private static ScenarioSource Make(string path, byte[] content, IReadOnlyList<string> overrides)
    {
        var defaults = ScenarioSource.Bare(overrides);
        var bare = new Scenario(defaults, defaults.Settings(), Model.Present);
        var program = ProgramFile.Assemble(path, content, bare.Installation, bare.Symbols);
        var name = Path.ChangeExtension(path, ".conf").Replace('\\', '/');
        var folder = name[..(name.LastIndexOf('/') + 1)];
        var files = new InputFiles(diskGeneration: 0);
        List<string> lines = [$"programs = [{JsonSerializer.Serialize(Path.GetFileName(path), Quoting)}]"];
        if (program.Preamble.Needs.HasFlag(Dispatchers.Reader) && File.Exists(folder + UsualDeck))
            lines.Add($"reader.deck = \"{UsualDeck}\"");

        // The default script runs a principal program, but no symbiont.
        if (program.Preamble.IsSymbiont)
        {
            var setup = program.Name == "SETUP" ? "setup2" : "setup";
            files.Add(0, $"{folder}{setup}{Extension}", Encoding.UTF8.GetBytes(Setup));
            lines.Add($"programs += \"{setup}{Extension}\"");
            lines.Add($"operator = \"\"\"{Script(setup.ToUpperInvariant(), program, bare.Installation)}\"\"\"");
        }

        files.Add(0, name, Encoding.UTF8.GetBytes(string.Join('\n', lines)));
        return ScenarioSource.Of(name, overrides, files);
    }

    /// <summary>A symbiont has no end, and may ask questions, so the user takes over once it has been called.</summary>
    private static string Script(string setup, ProgramFile symbiont, Installation installation)
    {
        var needs = symbiont.Preamble.Needs;
        var channel =
            needs.HasFlag(Dispatchers.Reader) ? installation.ReaderChannel
            : needs.HasFlag(Dispatchers.Punch) ? installation.PunchChannel
            : installation.PrinterChannel;
        return $"""
            press CLEAR REWIND LOAD RUN
            expect WHATS NEXT
            type RS KILL 0 CALL {setup} {User.Principal}
            expect WHATS NEXT
            type GO
            type RS KILL 0 CALL {symbiont.Name} {channel}
            takeover
            """;
    }
}
