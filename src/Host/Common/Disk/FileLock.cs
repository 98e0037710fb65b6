namespace BossActors.Host.Common;

/// <summary>A file that one holder has at a time. The system frees it when the holder's process ends.</summary>
internal static class FileLock
{
    /// <summary>The system's number for "someone else has it".</summary>
    private static readonly int Busy =
        OperatingSystem.IsWindows() ? unchecked((int)0x8007_0020)
        : OperatingSystem.IsLinux() ? 11
        : 35;

    /// <summary>Opens and locks a file, or returns null if it has a holder.</summary>
    public static FileStream? TryTake(string path, FileMode mode, FileAccess access, FileOptions options = default)
    {
        try
        {
            return new(path, mode, access, FileShare.None, bufferSize: 0, options);
        }
        catch (IOException error) when (error.HResult == Busy)
        {
            return null;
        }
    }

    /// <summary>Whether a file has a holder. Asking writes nothing.</summary>
    public static bool IsHeld(string path)
    {
        try
        {
            File.OpenHandle(path).Dispose();
            return false;
        }
        catch (IOException error)
        {
            return error.HResult == Busy;
        }
    }
}
