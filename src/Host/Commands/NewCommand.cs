using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Commands;

/// <summary><c>boss new</c>.</summary>
internal static class NewCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string?>("DIR")
        {
            Description = "The folder to write it in; leave it out to list the examples",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var from = new Option<string>("--from")
        {
            Description = $"The example to copy; by default {Examples.Starter}",
            HelpName = "EXAMPLE",
        };
        var command = Cli.Define(
            "new",
            "Writes a scenario to start from.",
            "new shift --from night-shift",
            folder,
            from
        );
        command.SetAction(parsed =>
        {
            var example = Examples.Find(parsed.GetValue(from) ?? Examples.Starter);
            if (parsed.GetValue(folder) is { Length: > 0 } path)
            {
                var written = Write(example, path);
                terminal.Line($"Wrote {string.Join(", ", written)} in {path}");
                terminal.Line(
                    $"Next: {(written.Exists(file => file.EndsWith(".csproj", StringComparison.Ordinal)) ? $"dotnet build {Shell.Quote(path)}, then " : "")}boss run {Shell.Quote(path)}"
                );
                return;
            }

            if (parsed.GetValue(from) is not null)
                throw new InputException(
                    $"name the folder to write it in, as in: boss new {Path.GetFileName(example)} --from {example}"
                );
            terminal.Table(Examples.Names.Select(name => new[] { name, Examples.Describe(name) }), textColumns: 2);
            terminal.Lines(["", "Copy one with: boss new DIR --from EXAMPLE"]);
        });
        return command;
    }

    private static List<string> Write(string example, string folder)
    {
        var files = Examples.Files(example).ToList();
        if (File.Exists(folder))
            throw new InputException(new Place(folder), "this is a file, not a folder");
        if (files.Select(file => Path.Combine(folder, file.Path)).FirstOrDefault(Path.Exists) is { } taken)
            throw new InputException(
                new Place(taken),
                "this file is there already, so nothing is written; choose another folder"
            );
        foreach (var (path, content) in files)
        {
            ProgramCommands.Save(Path.Combine(folder, path), Medium.Of(content), []);
            if (content.AsSpan().StartsWith("#!"u8))
                LetRun(Path.Combine(folder, path));
        }

        return files.ConvertAll(file => file.Path);
    }

    /// <summary>Lets whoever may read a script run it. The examples are built in without their modes.</summary>
    private static void LetRun(string script)
    {
        if (OperatingSystem.IsWindows())
            return;
        var mode = File.GetUnixFileMode(script) | UnixFileMode.UserExecute;
        if (mode.HasFlag(UnixFileMode.GroupRead))
            mode |= UnixFileMode.GroupExecute;
        if (mode.HasFlag(UnixFileMode.OtherRead))
            mode |= UnixFileMode.OtherExecute;
        File.SetUnixFileMode(script, mode);
    }
}
