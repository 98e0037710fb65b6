using BossActors.Host.Live;

namespace BossActors.Host.DebugAdapter;

/// <summary>
/// The breakpoints that the client has set. It sends them in groups, each of which replaces the one before: a source's,
/// the functions', and the data's.
/// </summary>
/// <param name="areIgnored">Whether the user has asked only to run.</param>
internal sealed class ClientBreakpoints(
    LiveSession session,
    ClientSources sources,
    Conventions conventions,
    bool areIgnored
)
{
    /// <summary>Starts the id of a register's data. A word's is its place.</summary>
    public const string RegisterPrefix = "register ";

    private const string Functions = "functions",
        Data = "data";

    private readonly Dictionary<string, List<int>> groups = [];

    private Debugger Debugger => session.Debugger;

    private BreakpointReader Reader => new(session.Travel.Simulation);

    public object SetLines(Fields arguments)
    {
        var source = arguments.Object("source");
        var wanted = arguments
            .Objects("breakpoints")
            ?.ConvertAll(each =>
                (Line: each.Number("line") ?? throw Fields.Missing("line"), Condition: each.FilledIn("condition"))
            )
            ?? arguments.Numbers("lines")?.ConvertAll(line => (Line: line, Condition: (string?)null))
            ?? [];
        return Replace($"source {ClientSources.KeyOf(source)}", wanted, each =>
            Reader.AtLine(sources.Find(source), conventions.LineFromClient(each.Line), each.Condition)
        );
    }

    public object SetFunctions(Fields arguments) =>
        Replace(Functions, arguments.Objects("breakpoints") ?? [], each =>
            Reader.At(each.Text("name") ?? throw Fields.Missing("name"), each.FilledIn("condition"))
        );

    public object SetData(Fields arguments) => Replace(Data, arguments.Objects("breakpoints") ?? [], Watch);

    /// <summary>Forgets those that a console line has deleted, and returns their numbers.</summary>
    public List<int> TakeDeleted()
    {
        var deleted = groups
            .Values.SelectMany(group => group)
            .Except(Debugger.Breakpoints.Select(each => each.Number))
            .ToList();
        foreach (var group in groups.Values)
            group.RemoveAll(deleted.Contains);
        return deleted;
    }

    private Breakpoint Watch(Fields wanted)
    {
        var id = wanted.Text("dataId") ?? throw Fields.Missing("dataId");
        var condition = wanted.FilledIn("condition");
        var kind = wanted.Text("accessType") switch
        {
            null or "write" => WatchKind.Write,
            "read" => WatchKind.Read,
            "readWrite" => WatchKind.Access,
            var other => throw new InputException($"'accessType' must be read, write or readWrite, not '{other}'"),
        };
        if (!id.StartsWith(RegisterPrefix, StringComparison.Ordinal))
            return Reader.Watch(id, kind, condition);
        return kind == WatchKind.Write
            ? Reader.WatchRegister(id[RegisterPrefix.Length..], condition)
            : throw new InputException("a register is watched only for changes");
    }

    private object Replace<T>(string group, List<T> wanted, Func<T, Breakpoint> read)
    {
        if (groups.TryGetValue(group, out var old))
            Debugger.Delete(breakpoint => old.Contains(breakpoint.Number));
        var numbers = groups[group] = [];
        return new { Breakpoints = wanted.ConvertAll(each => Set(() => read(each), numbers)) };
    }

    private object Set(Func<Breakpoint> read, List<int> numbers)
    {
        try
        {
            var added = areIgnored
                ? throw new InputException("this run was started without debugging")
                : Debugger.Add(read());
            numbers.Add(added.Number);
            var line = added is Breakpoint.At { Line: > 0 } at ? conventions.LineToClient(at.Line) : (int?)null;
            return new
            {
                Id = added.Number,
                Verified = true,
                line,
            };
        }
        catch (InputException error)
        {
            return new
            {
                Verified = false,
                error.Message,
                Reason = "failed",
            };
        }
    }
}
