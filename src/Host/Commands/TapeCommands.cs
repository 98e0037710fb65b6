using System.CommandLine;
using System.Text;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Commands;

/// <summary><c>boss tape list</c>, <c>from-text</c> and <c>to-text</c>.</summary>
internal static class TapeCommands
{
    public static Command Create(Terminal terminal)
    {
        var command = Cli.Define(
            "tape",
            "Looks into tapes, and converts them to and from text.",
            "tape list out/tapes/unit03.tap"
        );
        command.Add(List(terminal));
        command.Add(FromText(terminal));
        command.Add(ToText(terminal));
        return command;
    }

    private static Command List(Terminal terminal)
    {
        var tape = new Argument<string>("TAPE");
        var words = new Option<bool>("--words")
        {
            Description = "Shows every word, in octal, as characters and as an instruction",
        };
        var command = Cli.Define("list", "Lists the records of a SIMH .tap file.", "tape list system.tap", tape, words);
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(tape);
            var blocks = 0;
            var marks = 0;
            var foreign = (TapeRecord?)null;
            terminal.Line(" record      offset   bytes  holds");
            foreach (var record in TapeFile.Records(path, InputFiles.ReadFile(path)))
            {
                var number = record.Data.IsEmpty && !record.Bad ? null : (int?)++blocks;
                marks += number is null ? 1 : 0;
                foreign ??= record.HoldsWords ? null : record;
                terminal.Line($"{number, 7}  {record.Offset, 10}  {record.Data.Length, 6}  {Describe(record)}");
                if (parsed.GetValue(words) && record.HoldsWords)
                    terminal.Lines(
                        WordBytes
                            .ToWords(record.Data.Span)
                            .Select(
                                (word, i) =>
                                    $"{"", 27}  {i, 4}  {word}  {CharacterSet.Decode(word)}  {Disassembler.Disassemble(word)}"
                            )
                    );
            }

            terminal.Line($"{blocks} record{(blocks == 1 ? "" : "s")}, {marks} tape mark{(marks == 1 ? "" : "s")}");
            if (foreign is { } first)
                terminal.Warn(
                    $"{path}: the tape comes from another kind of machine: the record at byte {first.Offset} is not a block of 25-bit words"
                );
        });
        return command;
    }

    private static string Describe(TapeRecord record)
    {
        if (record.Bad)
            return "a record flagged as bad";
        if (record.Data.IsEmpty)
            return "a tape mark";
        if (!record.HoldsWords)
            return "another machine's data";

        var words = WordBytes.ToWords(record.Data.Span);
        var header = new BlockHeader(words[0]);
        var holdsItems =
            !header.Word.IsMinus && header.ItemWords > 0 && words.Length == 1 + (header.Items * header.ItemWords);
        var meaning = SystemTape.NameIn(words) switch
        {
            SystemTape.Sentinel => ": the end of the system tape",
            { } name => $": the symbol block of {name}",
            _ when words is [{ IsMinus: true }] => ": the end of a file",
            _ when holdsItems => $": {header.Items} of {header.ItemWords} words each",
            _ => "",
        };
        return $"{words.Length} word{(words.Length == 1 ? "" : "s")}{meaning}";
    }

    private static Command FromText(Terminal terminal)
    {
        var text = new Argument<string>("TEXT");
        var output = new Option<string>("--out")
        {
            Description = "The tape to write; by default the text's name with .tap",
            HelpName = "TAPE",
        };
        var strict = new Option<bool>("--strict") { Description = "Refuses text that would have to be changed" };
        var command = Cli.Define(
            "from-text",
            "Writes the lines of a text file on a data tape.",
            "tape from-text master.txt --out master.tap",
            text,
            output,
            strict
        );
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(text);
            var tape = MediaReader.TapeOfText(
                path,
                InputFiles.ReadFile(path),
                new(parsed.GetValue(strict), terminal.Warn)
            );
            ProgramCommands.Save(parsed.GetValue(output) ?? Path.ChangeExtension(path, ".tap"), tape, [path]);
        });
        return command;
    }

    private static Command ToText(Terminal terminal)
    {
        var tape = new Argument<string>("TAPE");
        var output = new Option<string>("--out")
        {
            Description = "The file to write; by default the standard output",
            HelpName = "TEXT",
        };
        var command = Cli.Define(
            "to-text",
            "Prints the items of a data tape as lines of text.",
            "tape to-text out/tapes/unit03.tap",
            tape,
            output
        );
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(tape);
            var lines = DataTape.Lines(path, InputFiles.ReadFile(path));
            if (parsed.GetValue(output) is { } file)
                ProgramCommands.Save(
                    file,
                    Medium.Of(Encoding.ASCII.GetBytes(string.Concat(lines.Select(line => line + '\n')))),
                    [path]
                );
            else
                terminal.Lines(lines);
        });
        return command;
    }
}
