namespace BossActors.Host.Common;

/// <summary>
/// A file that is written beside its place and then renamed, so that a failure leaves no half of one.
/// </summary>
internal sealed class WholeFile : IDisposable
{
    private readonly string path;

    /// <summary>Null if it is written in place.</summary>
    private readonly string? partial;

    public WholeFile(string path)
    {
        OutputFile.RequireUsableName(path);

        // What is there and has no length may be a pipe or a device, which a rename would do away with.
        if (File.Exists(path) && RealPath.Length(path) == 0)
        {
            this.path = path;
            Stream = OutputFile.Open(path, FileMode.OpenOrCreate);
            return;
        }

        this.path = RealPath.Of(path);
        Directory.CreateDirectory(Path.GetDirectoryName(this.path) ?? ".");
        partial = $"{this.path}.{Environment.ProcessId}.part";
        Stream = OutputFile.Open(partial, FileMode.Create);
    }

    public Stream Stream { get; }

    /// <summary>Puts it in its place. Without this, what was there before stays.</summary>
    public void Finish()
    {
        Stream.Dispose();
        if (partial is not null)
            File.Move(partial, path, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            if (partial is not null)
                File.Delete(partial);
        }
    }
}
