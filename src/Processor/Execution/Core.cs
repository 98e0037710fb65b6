namespace BossActors.Processor;

/// <summary>
/// The memory. To the supervisor and the operator, what is not installed reads as zero and ignores a store.
/// </summary>
internal sealed class Core(int size)
{
    public const int Smallest = 8192;
    public const int Largest = 32768;

    /// <summary>
    /// Where the counter is stored at a processor error [M]. Control goes to the next word, as for the other two.
    /// </summary>
    public const Address ProcessorErrorCell = 16;

    /// <summary>Where the counter is stored at a contingency [M].</summary>
    public const Address ContingencyCell = 18;

    /// <summary>Where the counter is stored at an input-output interrupt [R].</summary>
    public const Address InputOutputCell = 20;

    // What each changed word held at the mark.
    private readonly Dictionary<Address, Word> overwritten = [];
    private bool marked;
    private Address firstWatched;
    private int watchedWords;

    /// <summary>The words themselves. A store made here is not seen by <see cref="IsAsMarked"/>.</summary>
    public Word[] Words { get; } = new Word[size];

    public int Size => Words.Length;

    public ITracer? Tracer { get; set; }

    /// <summary>
    /// Whether every word is what it was at <see cref="Mark"/>, even if it has been something else since.
    /// </summary>
    public bool IsAsMarked
    {
        get
        {
            foreach (var (address, word) in overwritten)
            {
                if (Words[address] != word)
                    return false;
            }

            return true;
        }
    }

    public Word this[Address address]
    {
        get
        {
            if (IsWatched(address))
                Tracer?.Reading(address);
            return Peek(address);
        }
        set
        {
            if ((uint)address >= (uint)Words.Length)
                return;
            Tracer?.Storing(address, value);
            if (marked && Words[address] != value)
                overwritten.TryAdd(address, Words[address]);
            Words[address] = value;
        }
    }

    /// <summary>A look by an observer, which is no access of the machine's.</summary>
    public Word Peek(Address address) => (uint)address < (uint)Words.Length ? Words[address] : Word.Zero;

    /// <summary>From now on the tracer is told of every look at these words, and at no others.</summary>
    public void WatchReads(Address first, int count)
    {
        firstWatched = first;
        watchedWords = count;
    }

    public bool IsWatched(Address address) => (uint)(address - firstWatched) < (uint)watchedWords;

    public void Mark()
    {
        overwritten.Clear();
        marked = true;
    }

    public void Unmark() => marked = false;

    public bool Holds(Address first, int count) => first >= 0 && first + count <= Words.Length;

    /// <summary>Whether these words are installed, and nobody needs to hear of stores into them.</summary>
    public bool MayWriteUnseen(Address first, int count) => !marked && Tracer is null && Holds(first, count);

    public Word[] Read(Address first, int count)
    {
        var words = new Word[count];
        Read(first, words);
        return words;
    }

    public void Read(Address first, Span<Word> words)
    {
        if (watchedWords == 0 && Holds(first, words.Length))
        {
            Words.AsSpan(first, words.Length).CopyTo(words);
            return;
        }

        for (var i = 0; i < words.Length; i++)
            words[i] = this[first + i];
    }

    public void Write(Address first, params ReadOnlySpan<Word> words)
    {
        if (MayWriteUnseen(first, words.Length))
        {
            words.CopyTo(Words.AsSpan(first));
            return;
        }

        for (var i = 0; i < words.Length; i++)
            this[first + i] = words[i];
    }

    public void Fill(Address first, int count, Word word)
    {
        for (var i = 0; i < count; i++)
            this[first + i] = word;
    }
}
