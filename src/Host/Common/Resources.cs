using System.Text;

namespace BossActors.Host.Common;

/// <summary>The files that are built into the program, by their paths in the repository.</summary>
internal static class Resources
{
    // A build on Windows puts backslashes in the names of resources.
    private static readonly SortedDictionary<string, string> Names = new(
        typeof(Resources).Assembly.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/')),
        StringComparer.Ordinal
    );

    /// <summary>The paths within a folder, which ends in a slash.</summary>
    public static IEnumerable<string> Under(string folder) =>
        Names
            .Keys.Where(path => path.StartsWith(folder, StringComparison.Ordinal))
            .Select(path => path[folder.Length..]);

    public static byte[] Bytes(string path)
    {
        using var resource = typeof(Resources).Assembly.GetManifestResourceStream(Names.GetValueOrDefault(path, path))
            ?? throw new FileNotFoundException(null, path);
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    public static string Text(string path) => Encoding.UTF8.GetString(Bytes(path));
}
