namespace BossActors.Host.DebugAdapter;

/// <summary>How the client counts lines and columns, and writes paths.</summary>
internal sealed record Conventions(int FirstLine, int FirstColumn, bool UsesUris)
{
    public static Conventions From(Fields initialize) =>
        new(
            initialize.Flag("linesStartAt1") == false ? 0 : 1,
            initialize.Flag("columnsStartAt1") == false ? 0 : 1,
            initialize.Text("pathFormat") switch
            {
                null or "path" => false,
                "uri" => true,
                var other => throw new InputException($"'pathFormat' must be path or uri, not '{other}'"),
            }
        );

    public int LineToClient(int line) => line - 1 + FirstLine;

    public int LineFromClient(int line) => line - FirstLine + 1;

    public string PathToClient(string path)
    {
        if (!UsesUris)
            return path;

        // Uri would take a % or a # in a name for its own. A drive keeps its colon.
        var names = path.Split(Path.DirectorySeparatorChar)
            .Select(name => name is [_, ':'] ? $"/{name}" : Uri.EscapeDataString(name));
        return $"file://{string.Join('/', names)}";
    }

    public string PathFromClient(string path) =>
        UsesUris
        && path.StartsWith("file:", StringComparison.OrdinalIgnoreCase)
        && Uri.TryCreate(path, UriKind.Absolute, out var uri)
            ? uri.LocalPath
            : path;
}
