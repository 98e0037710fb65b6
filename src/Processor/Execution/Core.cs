namespace BossActors.Processor;

/// <summary>The memory. To the supervisor and the operator, what is not installed reads as zero and ignores a store.</summary>
internal sealed class Core(int size)
{
    public const int Smallest = 8192;
    public const int Largest = 32768;

    /// <summary>Where the counter is stored at a processor error [M]. Control goes to the next word, as for the other two.</summary>
    public const Address ProcessorErrorCell = 16;

    /// <summary>Where the counter is stored at a contingency [M].</summary>
    public const Address ContingencyCell = 18;

    /// <summary>Where the counter is stored at an input-output interrupt [R].</summary>
    public const Address InputOutputCell = 20;

    public Word[] Words { get; } = new Word[size];

    public int Size => Words.Length;

    public Word this[Address address]
    {
        get => (uint)address < (uint)Words.Length ? Words[address] : Word.Zero;
        set
        {
            if ((uint)address < (uint)Words.Length) Words[address] = value;
        }
    }

    public bool Holds(Address first, int count) => first >= 0 && first + count <= Words.Length;

    public Word[] Read(Address first, int count)
    {
        if (Holds(first, count)) return Words.AsSpan(first, count).ToArray();
        return [.. Enumerable.Range(first, count).Select(address => this[address])];
    }

    public void Write(Address first, params ReadOnlySpan<Word> words)
    {
        for (var i = 0; i < words.Length; i++) this[first + i] = words[i];
    }

    public void Fill(Address first, int count, Word word)
    {
        for (var i = 0; i < count; i++) this[first + i] = word;
    }
}
