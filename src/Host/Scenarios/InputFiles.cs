using BossActors.Host.Common;

namespace BossActors.Host.Scenarios;

/// <summary>
/// Every file that a scenario reads. Each is read once and kept, so that a recording can hold them all, and so that a
/// replay can be given them again without the disk.
/// </summary>
/// <param name="diskGeneration">
/// Files of this generation that are not yet known come from the disk; if null, none do.
/// </param>
internal sealed class InputFiles(int? diskGeneration, IEnumerable<KeyValuePair<string, byte[]>>? known = null)
{
    public const long LargestFile = 256L << 20;
    private readonly SortedDictionary<string, byte[]> files = new((known ?? []).ToDictionary(), StringComparer.Ordinal);
    private readonly List<string> fromDisk = [];

    public IReadOnlyDictionary<string, byte[]> All => files;

    /// <summary>The full paths of the files that came from the disk.</summary>
    public IReadOnlyList<string> DiskPaths => fromDisk;

    public static string KeyOf(int generation, string path) => $"{generation}:{path}";

    public static string PathIn(string key) => key[(key.IndexOf(':') + 1)..];

    /// <summary>
    /// The path to open for one that the user wrote, which may have backslashes, or <c>..</c> after a link.
    /// </summary>
    public static string Locate(string path)
    {
        if (!File.Exists(path) && File.Exists(path.Replace('\\', '/')))
            path = path.Replace('\\', '/');
        if (!path.Contains("..", StringComparison.Ordinal))
            return path;

        // .NET strikes out the name before two dots, without looking whether it is a link.
        var meant = RealPath.AsTheSystemHasIt(path);
        return meant != RealPath.Of(path) && File.Exists(meant) ? meant : path;
    }

    /// <summary>Reads a file that the user names on the command line.</summary>
    public static byte[] ReadFile(string path)
    {
        try
        {
            path = Locate(path);
            if (Directory.Exists(path))
                throw new InputException(new Place(path), "this is a folder, not a file");

            // A pipe has no length to ask for, so the limit is kept while reading.
            using var file = File.OpenRead(path);
            using var content = new MemoryStream(file.CanSeek && file.Length <= LargestFile ? (int)file.Length : 0);
            var buffer = new byte[Chunk.Full];
            for (int count; (count = file.Read(buffer)) > 0; content.Write(buffer, 0, count))
            {
                if (content.Length + count > LargestFile || (file.CanSeek && file.Length > LargestFile))
                    throw new InputException(
                        new Place(path),
                        $"the file is larger than the limit of {LargestFile >> 20} MB"
                    );
            }

            return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(path));
            var neighbours = Directory.Exists(folder)
                ? Directory.EnumerateFiles(folder).Take(1000).Select(Path.GetFileName).OfType<string>()
                : [];
            throw new InputException(
                new Place(path),
                $"there is no such file{Suggestion.For(Path.GetFileName(path), neighbours)}"
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(new Place(path), $"the file cannot be read: {error.Message}");
        }
    }

    public void Add(int generation, string path, byte[] content) => files[KeyOf(generation, path)] = content;

    /// <summary>The file that a setting names, if it has been read.</summary>
    public byte[]? Kept(Setting setting) => files.GetValueOrDefault(KeyOf(setting.Origin.Generation, PathOf(setting)));

    public bool Exists(Setting setting) =>
        Kept(setting) is not null
        || (setting.Origin.Generation == diskGeneration && File.Exists(Locate(PathOf(setting))));

    /// <summary>Reads the file that a setting names, and returns it with the path to call it by.</summary>
    public (string Path, byte[] Content) Read(Setting setting)
    {
        var path = PathOf(setting);
        var key = KeyOf(setting.Origin.Generation, path);
        if (files.TryGetValue(key, out var content))
            return (path, content);
        if (setting.Origin.Generation != diskGeneration)
            throw setting.Error($"'{path}' is not among the files of this run");
        try
        {
            files[key] = content = ReadFile(path);
            fromDisk.Add(Path.GetFullPath(Locate(path)));
            return (path, content);
        }
        catch (InputException error) when (setting.Key.Length > 0 || setting.Origin.Place.Line > 0)
        {
            throw setting.Error(error.Message);
        }
    }

    public static string PathOf(Setting setting) => Join(setting.Origin.Folder, setting.Text);

    /// <summary>
    /// Joins paths with forward slashes, by the same rule on every system, since they are names in a recording too.
    /// </summary>
    private static string Join(string folder, string path)
    {
        path = path.Replace('\\', '/');
        return folder.Length == 0 || path.StartsWith('/') || path is [_, ':', '/', ..] ? path : folder + path;
    }
}
