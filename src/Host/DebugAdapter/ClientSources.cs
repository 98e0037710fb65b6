using BossActors.Host.Engine;
using BossActors.Host.Live;
using BossActors.Host.Scenarios;

namespace BossActors.Host.DebugAdapter;

/// <summary>
/// Tells the client where each program's source is: in a file, if one has the very text that was assembled, and
/// otherwise behind a reference to the run's own copy.
/// </summary>
internal sealed class ClientSources(LiveSession session, Conventions conventions)
{
    private readonly Dictionary<ProgramMap, string?> files = [];
    private readonly List<ProgramMap> referenced = [];

    private IEnumerable<ProgramMap> Programs => ProgramMap.All(session.Travel.Simulation);

    public object Loaded() => new { Sources = Programs.Select(Describe).ToList() };

    public object Describe(ProgramMap program)
    {
        var name = Path.GetFileName(program.Program.Place.File);
        if (FileOf(program) is { } path)
            return new { name, Path = conventions.PathToClient(path) };
        if (!referenced.Contains(program))
            referenced.Add(program);
        var origin = program.IsStandard ? "a standard symbiont" : "the run's own copy";
        return new
        {
            name,
            SourceReference = referenced.IndexOf(program) + 1,
            origin,
        };
    }

    /// <summary>Answers <c>source</c>.</summary>
    public object Content(Fields arguments)
    {
        var source = arguments.Object("source");
        var reference = source.Number("sourceReference") ?? arguments.Number("sourceReference") ?? 0;
        var program = reference > 0 ? Referenced(reference) : Find(source);
        return new { Content = string.Concat(program.Text.Select(line => $"{line}\n")) };
    }

    /// <summary>What tells one of the client's sources from another.</summary>
    public static string KeyOf(Fields source) =>
        source.FilledIn("path")
        ?? source.FilledIn("name")
        ?? $"{source.Number("sourceReference") ?? throw new InputException("'source' needs a path or a sourceReference")}";

    /// <summary>The program that the client means.</summary>
    public ProgramMap Find(Fields source)
    {
        // An editor keeps its breakpoints for the next session, in which the same source may have another reference.
        if (source.Number("sourceReference") is > 0 and { } reference)
            return source.FilledIn("name") is { } name ? Named(name) : Referenced(reference);

        var path = conventions.PathFromClient(source.FilledIn("path") ?? throw Fields.Missing("path"));
        var program = Named(path);
        if (!HasTextOf(program, path))
            throw new InputException($"{program.Name} was assembled from other text than this file has now");

        // A recorded run may have been made in another folder, or on another computer.
        files[program] = Path.GetFullPath(path);
        return program;
    }

    private static bool HasTextOf(ProgramMap program, string path)
    {
        try
        {
            return File.Exists(path)
                && TextFile
                    .Lines(path, InputFiles.ReadFile(path))
                    .Select(line => line.Text)
                    .SequenceEqual(program.Text);
        }
        catch (InputException)
        {
            return false;
        }
    }

    private ProgramMap Named(string path) =>
        Programs.FirstOrDefault(program => program.Name == ProgramFile.NameOf(path))
        ?? throw new InputException($"no program of this run comes from {Path.GetFileName(path)}");

    private ProgramMap Referenced(int reference) =>
        referenced.ElementAtOrDefault(reference - 1) ?? throw new InputException($"there is no source {reference}");

    private string? FileOf(ProgramMap program)
    {
        if (files.TryGetValue(program, out var known))
            return known;
        var path = program.Program.Place.File;
        return files[program] = HasTextOf(program, path) ? Path.GetFullPath(path) : null;
    }
}
