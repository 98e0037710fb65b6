using System.Text;

namespace BossActors.Host.Common;

/// <summary>
/// The folder that a run's files go to. It lists what it has written there, and never replaces or removes
/// anything else. The list is also a lock, so the folder has one run at a time.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    public const string Tapes = "tapes/";
    private const string ListName = ".boss-output";

    private readonly List<string> written = [];
    private readonly List<Stream> open = [];
    private readonly string realPath;
    private readonly FileStream list;

    /// <param name="names">The files that will be written. A name that ends in / stands for a folder's.</param>
    /// <param name="inputs">The full paths of files that must not change.</param>
    public OutputFolder(string path, IEnumerable<string> names, IReadOnlyList<string> inputs)
    {
        OutputFile.RequireUsableName(path);
        Path = path;
        realPath = RealPath.Of(path);
        if (File.Exists(realPath))
            throw new InputException(new Place(path), "this is a file, so it cannot be the output folder");

        // A folder that is refused does not even get a list.
        List<string> wanted = [.. names];
        if (RealPath.IsLink(Full(ListName)))
            throw NotOurs(Full(ListName));
        if (!File.Exists(Full(ListName)))
            RequireNoForeignFiles(wanted, []);

        Directory.CreateDirectory(realPath);
        list = FileLock.TryTake(Full(ListName), FileMode.OpenOrCreate, FileAccess.ReadWrite)
            ?? throw new InputException(
                new Place(path),
                "another run is writing to this output folder; wait for it, or choose another --out"
            );
        try
        {
            RemoveEarlierRun(wanted, inputs);
        }
        catch
        {
            list.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public IReadOnlyList<string> Written => written;

    /// <summary>Opens a file that grows while the run goes on.</summary>
    public Stream Open(string name)
    {
        open.Add(Create(name));
        return open[^1];
    }

    public void Write(string name, Action<Stream> write)
    {
        using var file = Create(name);
        write(file);
    }

    public void Write(string name, string text) => Write(name, file => file.Write(Encoding.UTF8.GetBytes(text)));

    public void Dispose()
    {
        foreach (var file in open)
        {
            try
            {
                file.Dispose();
            }
            catch (IOException)
            {
                // A run that ends well has flushed already, so this repeats a failure that is being reported.
            }
        }

        list.Dispose();
    }

    private static InputException NotOurs(string file) =>
        new(
            new Place(file),
            "this file is not from an earlier run, and would be overwritten; move it, or choose another --out"
        );

    private static bool IsWithin(string folder, string path) =>
        path.StartsWith(
            folder.TrimEnd(System.IO.Path.DirectorySeparatorChar) + System.IO.Path.DirectorySeparatorChar,
            StringComparison.Ordinal
        );

    private void RemoveEarlierRun(List<string> names, IReadOnlyList<string> inputs)
    {
        var ours = ReadList();
        RequireNoForeignFiles(names, ours);
        if (inputs.FirstOrDefault(input => ours.Any(file => RealPath.AreSameFile(input, file))) is { } input)
        {
            throw new InputException(
                new Place(input),
                "this input is in the output folder, and would be overwritten; choose another --out"
            );
        }

        foreach (var file in ours.Where(File.Exists))
            File.Delete(file);
        list.SetLength(0);
    }

    /// <summary>
    /// The files of the earlier run. The list has the places where they really went, so one that a link now leads away
    /// from is somebody else's.
    /// </summary>
    private HashSet<string> ReadList()
    {
        using var reader = new StreamReader(list, leaveOpen: true);
        var lines = reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var tapes = RealPath.Of(Full(Tapes));
        return
        [
            .. lines
                .Where(line => !line.Contains('\0') && line != ListName)
                .Select(Full)
                .Where(file => IsWithin(realPath, file) || IsWithin(tapes, file))
                .Where(file => RealPath.OfEntry(file) == file),
        ];
    }

    private void RequireNoForeignFiles(List<string> names, HashSet<string> ours)
    {
        foreach (var file in names.SelectMany(FilesNamed))
        {
            if (System.IO.Path.Exists(file) && !ours.Contains(RealPath.OfEntry(file)))
                throw NotOurs(file);
        }
    }

    private string[] FilesNamed(string name)
    {
        var path = Full(name.TrimEnd('/'));
        if (!name.EndsWith('/') || !Directory.Exists(path))
            return [path];
        return name == Tapes
            ? Directory.GetFiles(path, "*.tap")
            : Directory.GetFiles(path, "*", SearchOption.AllDirectories);
    }

    private Stream Create(string name)
    {
        if (name.AsSpan().ContainsAny('\0', '\n', '\r') || !IsWithin(realPath, Full(name)))
            throw new InvalidDataException($"'{name}' is not a file within the output folder");

        // Only what this run has written itself is ever written over.
        var file = RealPath.OfEntry(Full(name));
        var isAgain = written.Contains(name);
        if (!isAgain && System.IO.Path.Exists(file))
            throw NotOurs(file);

        list.Write(Encoding.UTF8.GetBytes(System.IO.Path.GetRelativePath(realPath, file) + '\n'));
        written.Add(name);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(file) ?? realPath);
        return OutputFile.Open(file, isAgain ? FileMode.Create : FileMode.CreateNew);
    }

    private string Full(string name) => System.IO.Path.GetFullPath(name, realPath);
}
