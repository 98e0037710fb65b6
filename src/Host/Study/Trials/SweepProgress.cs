using BossActors.Host.Common;
using Google.Protobuf;

namespace BossActors.Host.Study;

/// <summary>
/// The results of a sweep so far, kept in a file as they come, so that the same sweep goes on from there after an
/// interruption.
/// </summary>
internal sealed class SweepProgress : IDisposable
{
    private readonly FileStream file;

    public SweepProgress(string folder, byte[] fingerprint)
    {
        var path = Path.Combine(folder, ".boss-sweep");
        if (RealPath.IsLink(path))
            throw new InputException(new Place(path), "this is a link, whose file would be overwritten; remove it");

        file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        var found = new byte[fingerprint.Length];
        if (
            file.ReadAtLeast(found, found.Length, throwOnEndOfStream: false) < found.Length
            || !found.SequenceEqual(fingerprint)
        )
        {
            file.SetLength(0);
            file.Write(fingerprint);
        }

        var whole = file.Position;
        try
        {
            for (; whole < file.Length; whole = file.Position)
                Keep(TrialResult.Parser.ParseDelimitedFrom(file));
        }
        catch (InvalidProtocolBufferException)
        {
            // The process was killed while it wrote this one.
            file.SetLength(whole);
        }
    }

    public SortedDictionary<int, TrialResult> Results { get; } = [];

    public void Add(TrialResult result)
    {
        if (!Keep(result))
            return;
        result.WriteDelimitedTo(file);
        file.Flush();
    }

    /// <summary>Removes the file, once the sweep's own files are written.</summary>
    public void Finish()
    {
        file.Dispose();
        File.Delete(file.Name);
    }

    public void Dispose() => file.Dispose();

    private bool Keep(TrialResult result) => Results.TryAdd(result.Number, result);
}
