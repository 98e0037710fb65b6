using System.Runtime.InteropServices;

namespace BossActors.Host.Common;

/// <summary>The memory of the C library, which SQLite and the compressor use.</summary>
internal static class NativeHeap
{
    // The numbers of the settings in the GNU C library's malloc.h.
    private const int TrimThreshold = -1;
    private const int MapThreshold = -3;

    private const int Kept = 8 << 20;

    private delegate int Setter(int setting, int value);

    /// <summary>
    /// Asks it to keep a few megabytes that are freed. SQLite takes that much for each checkpoint, and the system would
    /// have to clear it anew each time. This does nothing where the library has no such settings.
    /// </summary>
    public static void KeepSomeSpare()
    {
        if (!OperatingSystem.IsLinux())
            return;
        if (!NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallopt", out var function))
            return;
        var set = Marshal.GetDelegateForFunctionPointer<Setter>(function);
        set(TrimThreshold, Kept);
        set(MapThreshold, Kept);
    }
}
