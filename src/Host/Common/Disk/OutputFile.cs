namespace BossActors.Host.Common;

/// <summary>
/// A file that is being written, all of whose failures are an <see cref="IOException"/> that names it.
/// </summary>
internal sealed class OutputFile : FileStream
{
    public const string TooLarge = "larger than the file system or the limit on a file's size (ulimit -f) allows";

    private OutputFile(string path, FileMode mode)
        : base(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0) { }

    public static Stream Open(string path, FileMode mode) => new BufferedStream(new OutputFile(path, mode), Chunk.Full);

    /// <summary>.NET reports a file that may grow no more as a wrong argument.</summary>
    public static bool MeansTooLarge(Exception error) =>
        error is ArgumentOutOfRangeException
        && error.Message.Contains("too large for the file", StringComparison.Ordinal);

    /// <summary>Refuses a name for a file or a folder that is plainly meant as something else.</summary>
    public static void RequireUsableName(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
            throw new InputException("the output needs a name");
        if (Secrets.AreIn(path) && !Path.Exists(path))
            throw new InputException(
                "the output's name seems to hold a password; a connection string goes after --store"
            );
    }

    // In a class that is derived from FileStream, the writing of a span comes here too.
    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            base.Write(buffer, offset, count);
        }
        catch (ArgumentOutOfRangeException error) when (MeansTooLarge(error))
        {
            throw new IOException($"{Name}: the file would be {TooLarge}", error);
        }
    }
}
