namespace BossActors.Host;

/// <summary>The folder that a run's files go to. It lists what it has written there, and never replaces or removes anything else.</summary>
internal sealed class OutputFolder : IDisposable
{
    private const string ListName = ".boss-output";
    private readonly List<string> written = [];
    private readonly List<Stream> open = [];

    /// <param name="names">The files that will be written. A name that ends in / stands for everything in that folder.</param>
    /// <param name="inputs">The full paths of files that must not change.</param>
    public OutputFolder(string path, IEnumerable<string> names, IReadOnlyList<string> inputs)
    {
        Path = path;
        if (File.Exists(path)) throw new InputException(new Place(path), "this is a file, so it cannot be the output folder");
        var ours = File.Exists(Full(ListName)) ? File.ReadAllLines(Full(ListName)).Where(IsInside).Select(Full).ToHashSet() : [];
        var inTheWay = names.SelectMany(name => !name.EndsWith('/') ? [Full(name)] : Directory.Exists(Full(name)) ? Directory.GetFiles(Full(name), "*.tap") : []);
        if (inTheWay.FirstOrDefault(file => System.IO.Path.Exists(file) && !ours.Contains(file)) is { } foreign)
            throw new InputException(new Place(foreign), "this file is not from an earlier run, and would be overwritten; move it, or choose another --out");
        if (inputs.FirstOrDefault(ours.Contains) is { } input)
            throw new InputException(new Place(input), "this input is in the output folder, and would be overwritten; choose another --out");

        Directory.CreateDirectory(path);
        foreach (var file in ours.Where(File.Exists)) File.Delete(file);
        File.WriteAllText(Full(ListName), "");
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

    public void Write(string name, string text) => Write(name, file => file.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    public void Flush() => open.ForEach(file => file.Flush());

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
    }

    private FileStream Create(string name)
    {
        if (!IsInside(name)) throw new InvalidDataException($"'{name}' is not a file within the output folder");
        File.AppendAllLines(Full(ListName), [name]);
        written.Add(name);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Full(name)) ?? Path);
        return new(Full(name), FileMode.Create, FileAccess.Write, FileShare.Read, Chunk.Full);
    }

    private string Full(string name) => System.IO.Path.GetFullPath(System.IO.Path.Combine(Path, name));

    private bool IsInside(string name) => !name.Contains('\0') && Full(name).StartsWith(Full(".").TrimEnd(System.IO.Path.DirectorySeparatorChar) + System.IO.Path.DirectorySeparatorChar, StringComparison.Ordinal);
}
