namespace BossActors.Host.Common;

/// <summary>Finds the file that a path leads to, since many paths can lead to one file.</summary>
internal static class RealPath
{
    /// <summary>Links that lead on for longer than this are taken to go round in a circle.</summary>
    private const int MostLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>The full path of what .NET would open, with every link followed. It need not exist.</summary>
    public static string Of(string path) => Follow(Path.GetFullPath(path));

    /// <summary>The same, but with <c>..</c> as the system has it: the folder above where a link has led.</summary>
    public static string AsTheSystemHasIt(string path) =>
        OperatingSystem.IsWindows() ? Of(path) : Follow(Path.Combine(Environment.CurrentDirectory, path));

    /// <summary>Where a name stands: links to its folder are followed, but not the name itself if it is one.</summary>
    public static string OfEntry(string path)
    {
        var full = Path.GetFullPath(path);
        return Path.GetDirectoryName(full) is { } folder ? Path.Combine(Follow(folder), Path.GetFileName(full)) : full;
    }

    public static bool IsLink(string path) => new FileInfo(path).LinkTarget is not null;

    /// <summary>The length of the file, not of a link to it. It is 0 for a pipe, a device or no file.</summary>
    public static long Length(string path) => new FileInfo(Of(path)) is { Exists: true } file ? file.Length : 0;

    /// <summary>Whether two paths lead to one file: through links, hard links, mounts or letter case.</summary>
    public static bool AreSameFile(string one, string other)
    {
        var first = new FileInfo(Of(one));
        var second = new FileInfo(Of(other));
        if (first.FullName == second.FullName)
            return true;
        if (!first.Exists || !second.Exists || first.Length == 0)
            return false;
        if (first.Length != second.Length || first.LastWriteTimeUtc != second.LastWriteTimeUtc)
            return false;

        // .NET does not tell a file's identity. But a lock on one name is a lock on all its others.
        using var held = FileLock.TryTake(first.FullName, FileMode.Open, FileAccess.Read);
        return held is null || FileLock.IsHeld(second.FullName);
    }

    private static string Follow(string fullPath)
    {
        var reached = Path.GetPathRoot(fullPath) ?? "";
        var ahead = new Stack<string>(PartsFromTheEnd(fullPath[reached.Length..]));
        var links = 0;
        while (ahead.TryPop(out var part))
        {
            var next = Path.GetFullPath(Path.Combine(reached, part));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                reached = next;
                continue;
            }

            if (++links > MostLinks)
                throw new InputException(new Place(fullPath), "its links go round in a circle");
            var root = Path.GetPathRoot(target) ?? "";
            if (root.Length > 0)
                reached = root;
            foreach (var step in PartsFromTheEnd(target[root.Length..]))
                ahead.Push(step);
        }

        return reached;
    }

    private static IEnumerable<string> PartsFromTheEnd(string path) =>
        Enumerable.Reverse(path.Split(Separators, StringSplitOptions.RemoveEmptyEntries));
}
