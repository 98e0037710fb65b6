using System.Buffers.Binary;
using System.Security.Cryptography;
using BossActors.Host.Common;
using Google.Protobuf;

namespace BossActors.Host.Recording;

/// <summary>
/// A run as one file: <c>BOSSRUN\n</c>, the format as 4 bytes, entries with their lengths as 4 bytes before each, and
/// the SHA-256 of all that. Numbers have the low byte first. The chunks come before the events.
/// </summary>
internal static class RunArchive
{
    public const string Extension = ".bossrun";
    private const int HeadLength = 12,
        LongestEntry = 64 << 20;

    private static ReadOnlySpan<byte> Signature => "BOSSRUN\n"u8;

    public static bool Begins(ReadOnlySpan<byte> head) => head.StartsWith(Signature);

    public static bool MayReplace(string path)
    {
        if (RealPath.Length(path) == 0)
            return true;
        using var file = File.OpenRead(path);
        var head = new byte[Signature.Length];
        return Begins(head.AsSpan(0, file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)));
    }

    public static void Export(RecordedRun run, string path)
    {
        using var file = new WholeFile(path);
        Write(file.Stream, EntriesOf(run));
        file.Finish();
    }

    public static IEnumerable<ArchiveEntry> EntriesOf(RecordedRun run)
    {
        foreach (var name in run.Holder.ChunkNames(run.Id))
            yield return new() { Chunk = StoredChunk.Of(run.Fetch(name)) };
        yield return new() { Event = new() { Started = run.Started } };
        foreach (var acted in run.Acts)
            yield return new() { Event = new() { Outside = acted } };
        foreach (var checkpoint in run.Checkpoints)
            yield return new()
            {
                Event = new() { Checkpoint = checkpoint },
                State = ByteString.CopyFrom(run.StateOf(checkpoint)),
            };
        if (run.Ended is { } ended)
            yield return new() { Event = new() { Ended = ended } };
    }

    public static void Write(Stream file, IEnumerable<ArchiveEntry> entries, int format = Versions.Format)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Put([.. Signature, .. Number(format)]);
        foreach (var entry in entries)
            Put([.. Number(entry.CalculateSize()), .. entry.ToByteArray()]);
        file.Write(hash.GetCurrentHash());

        void Put(byte[] bytes)
        {
            hash.AppendData(bytes);
            file.Write(bytes);
        }
    }

    /// <summary>
    /// The entries of a file. Its checksum is compared after the last, so nothing may be done with them until they have
    /// been read through once.
    /// </summary>
    public static IEnumerable<ArchiveEntry> Read(string path)
    {
        if (Directory.Exists(path))
            throw new InputException(new Place(path), "this is a folder, not an exported run");
        if (!File.Exists(path))
            throw new InputException(new Place(path), "there is no such file");
        using var file = File.OpenRead(path);
        if (!file.CanSeek)
            throw new InputException(new Place(path), "an exported run must be a file, not a pipe");
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var end = file.Length - hash.HashLengthInBytes;
        var head = new byte[HeadLength];
        if (file.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false) < HeadLength || !Begins(head))
            throw new InputException(new Place(path), "this file is not an exported run");
        if (BinaryPrimitives.ReadInt32LittleEndian(head.AsSpan(Signature.Length)) is > Versions.Format and var format)
            throw new InputException(
                new Place(path),
                $"the run was exported by a newer release (format {format}, and this one reads up to {Versions.Format}); upgrade boss"
            );

        hash.AppendData(head);
        while (file.Position < end)
            yield return Parse(Take(BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)))));
        var sum = new byte[hash.HashLengthInBytes];
        if (
            file.ReadAtLeast(sum, sum.Length, throwOnEndOfStream: false) < sum.Length
            || !sum.AsSpan().SequenceEqual(hash.GetCurrentHash())
        )
            throw Damaged();

        InputException Damaged() => new(new Place(path), "the exported run is cut short or damaged");

        byte[] Take(int count)
        {
            var bytes =
                count is >= 0 and <= LongestEntry && count <= end - file.Position ? new byte[count] : throw Damaged();
            file.ReadExactly(bytes);
            hash.AppendData(bytes);
            return bytes;
        }

        ArchiveEntry Parse(byte[] bytes)
        {
            try
            {
                return ArchiveEntry.Parser.ParseFrom(bytes);
            }
            catch (InvalidProtocolBufferException)
            {
                throw Damaged();
            }
        }
    }

    private static byte[] Number(int value)
    {
        var bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, value);
        return bytes;
    }
}
