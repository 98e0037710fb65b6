namespace BossActors.Host.Study;

/// <summary>Who has touched one word, and what they have seen of it. A set of parties is a bit for each.</summary>
internal struct WordHistory
{
    /// <summary>Stands for the last store: its value, its instruction and how far its party had got.</summary>
    public ulong Version;

    /// <summary>The parties that have not read the word since another stored into it.</summary>
    public ulong Stale;

    public ulong TouchedBy;

    public Address StoredAt;

    public bool IsStored;

    /// <summary>Whether one party has ever read what another stored.</summary>
    public bool HasCrossed;
}

/// <summary>
/// The histories of core and of the registers that BOSS does not save, in pages so that a copy is cheap.
/// </summary>
internal sealed class WordTable
{
    /// <summary>Index register n counts as the word at this address plus n.</summary>
    public const Address IndexRegisters = Core.Largest;

    /// <summary>The same for the sense indicators, from 1.</summary>
    public const Address SenseIndicators = IndexRegisters + 16;

    private const int PageBits = 6;
    private const int PageSize = 1 << PageBits;

    private readonly WordHistory[]?[] pages;
    private readonly bool[] isOwn = new bool[(Core.Largest / PageSize) + 1];

    public WordTable() => pages = new WordHistory[isOwn.Length][];

    /// <summary>
    /// Shares the pages of a table that is no longer changed, and copies each when it first needs it.
    /// </summary>
    public WordTable(WordTable frozen) => pages = [.. frozen.pages];

    public ref WordHistory this[Address address]
    {
        get
        {
            var number = address >> PageBits;
            if (!isOwn[number] || pages[number] is not { } page)
            {
                page = pages[number] = pages[number] is { } shared ? [.. shared] : new WordHistory[PageSize];
                isOwn[number] = true;
            }

            return ref page[address & (PageSize - 1)];
        }
    }

    /// <summary>Changes nothing, so any thread may ask a table that is no longer changed.</summary>
    public WordHistory Peek(Address address) => pages[address >> PageBits]?[address & (PageSize - 1)] ?? default;

    /// <summary>A copy that later changes to this table leave alone.</summary>
    public WordTable Freeze()
    {
        Array.Clear(isOwn);
        return new(this);
    }
}
