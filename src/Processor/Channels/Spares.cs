namespace BossActors.Processor;

/// <summary>
/// The messages and arrays of a channel's last function, for its next one to fill in again. A channel has one function
/// at a time, so nobody needs them by then. An observer must copy whatever it wants to keep.
/// </summary>
internal sealed class Spares
{
    /// <summary>Keeps nothing, so that every message and array is a new one.</summary>
    public static readonly Spares None = new();

    /// <summary>The programs that share a tape channel each have blocks of their own length.</summary>
    private const int LengthsKept = 8;

    private readonly Word[][] words = [.. Enumerable.Repeat(Array.Empty<Word>(), LengthsKept)];
    private readonly List<Word> list = [];
    private int oldestWords;
    private byte[] forDevice = [];
    private byte[] forPaper = [];

    public StartFunction? Start
    {
        get;
        set => Keep(ref field, value);
    }

    /// <summary>What the synchronizer sent to its device.</summary>
    public Request? Order
    {
        get;
        set => Keep(ref field, value);
    }

    /// <summary>What the device sent back.</summary>
    public object? Outcome
    {
        get;
        set => Keep(ref field, value);
    }

    public Interrupt? Interrupt
    {
        get;
        set => Keep(ref field, value);
    }

    /// <summary>Room for the words that a function either reads or writes. It may hold anything, as may the others.</summary>
    public Word[] Words(int count)
    {
        foreach (var kept in words)
        {
            if (kept.Length == count)
                return kept;
        }

        var room = new Word[count];
        if (this != None)
        {
            words[oldestWords] = room;
            oldestWords = (oldestWords + 1) % LengthsKept;
        }

        return room;
    }

    /// <summary>A list to gather words in.</summary>
    public List<Word> EmptyList()
    {
        var empty = this == None ? [] : list;
        empty.Clear();
        return empty;
    }

    /// <summary>Room for a card or a line on its way to the device.</summary>
    public Memory<byte> ForDevice(int length) => Room(ref forDevice, length);

    /// <summary>Room for what the device puts out.</summary>
    public Memory<byte> ForPaper(int length) => Room(ref forPaper, length);

    private Memory<byte> Room(ref byte[] room, int length) =>
        (room.Length >= length ? room : Keep(ref room, new byte[length])).AsMemory(0, length);

    private T Keep<T>(ref T place, T spare)
    {
        if (this != None)
            place = spare;
        return spare;
    }
}
