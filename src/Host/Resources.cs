using System.Text;

namespace BossActors.Host;

/// <summary>The files that are built into the program, by their paths in the repository.</summary>
internal static class Resources
{
    public static byte[] Bytes(string path)
    {
        using var resource = typeof(Resources).Assembly.GetManifestResourceStream(path) ?? throw new FileNotFoundException(null, path);
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    public static string Text(string path) => Encoding.UTF8.GetString(Bytes(path));
}
