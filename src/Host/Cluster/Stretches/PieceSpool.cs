using System.Threading.Channels;
using BossActors.Host.Study;
using Google.Protobuf;
using Microsoft.Win32.SafeHandles;

namespace BossActors.Host.Cluster;

/// <summary>
/// Keeps the pieces of one stretch until their turn to be read, beyond a few megabytes in a temporary file. A node is
/// never made to wait for the reader, since it might hold the only core that an earlier stretch could have.
/// </summary>
internal sealed class PieceSpool(long mostInMemory = 8 << 20) : IDisposable
{
    private readonly Channel<Func<StretchPiece>> pieces = Channel.CreateUnbounded<Func<StretchPiece>>();
    private readonly Lock gate = new();
    private SafeFileHandle? file;
    private long fileLength;
    private long inMemory;
    private bool isClosed;

    /// <summary>How many pieces it has been given.</summary>
    public int Count { get; private set; }

    /// <summary>A stretch that is done again sends the same pieces again, and those are ignored.</summary>
    public void Add(int index, StretchPiece piece)
    {
        lock (gate)
        {
            if (isClosed || index != Count)
                return;
            Count++;
            var size = piece.CalculateSize();
            pieces.Writer.TryWrite(Volatile.Read(ref inMemory) + size <= mostInMemory ? Hold(piece, size) : Put(piece));
        }
    }

    public void Complete(Exception? error = null) => pieces.Writer.TryComplete(error);

    /// <summary>Hands on each piece in order, until it is complete.</summary>
    public async Task Drain(Action<StretchPiece> emit, CancellationToken stop)
    {
        await foreach (var read in pieces.Reader.ReadAllAsync(stop))
            emit(read());
    }

    public void Dispose()
    {
        lock (gate)
        {
            isClosed = true;
            file?.Dispose();
        }
    }

    private Func<StretchPiece> Hold(StretchPiece piece, int size)
    {
        Interlocked.Add(ref inMemory, size);
        return () =>
        {
            Interlocked.Add(ref inMemory, -size);
            return piece;
        };
    }

    private Func<StretchPiece> Put(StretchPiece piece)
    {
        var spill = file ??= File.OpenHandle(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            options: FileOptions.DeleteOnClose
        );
        var written = piece.ToByteArray();
        var (offset, length) = (fileLength, written.Length);
        RandomAccess.Write(spill, written, offset);
        fileLength += length;
        return () => ReadBack(spill, offset, length);
    }

    private static StretchPiece ReadBack(SafeFileHandle spill, long offset, int length)
    {
        var bytes = new byte[length];
        return RandomAccess.Read(spill, bytes, offset) == length
            ? StretchPiece.Parser.ParseFrom(bytes)
            : throw new IOException("a temporary file was cut short");
    }
}
