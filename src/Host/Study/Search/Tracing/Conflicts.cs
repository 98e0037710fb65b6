using System.Runtime.InteropServices;

namespace BossActors.Host.Study;

/// <summary>
/// Sums up the order of a run's conflicting accesses. A party's course depends only on where in it each store of
/// another first shows. So two runs that agree in all of those points do the same, however else their timing differs,
/// and a loop that reads one value again and again adds nothing.
/// </summary>
internal sealed class Conflicts
{
    private const int MostTimes = 4096;

    /// <summary>When each instruction last saw the store of each other one.</summary>
    private readonly Dictionary<long, Micros> pairs = [];
    private readonly Dictionary<Address, Address> answers = [];
    private Conflicts? appended;

    public Conflicts() => Words = new();

    private Conflicts(Conflicts other, WordTable words)
    {
        Words = words;
        pairs = new(other.pairs);
        answers = new(other.answers);
        Order = other.Order;
        Outline = other.Outline;
        LastStores = other.LastStores;
        Times = [.. other.Times];
    }

    public WordTable Words { get; }

    /// <summary>
    /// A hash of all the points at which a party first saw another's store, or another answer from BOSS.
    /// </summary>
    public ulong Order { get; private set; }

    /// <summary>A hash of only which instructions saw which instructions' stores.</summary>
    public ulong Outline { get; private set; }

    /// <summary>A hash of which instruction has stored each word last.</summary>
    public ulong LastStores { get; private set; }

    /// <summary>
    /// When those points and the programs' input and output came, to tell how far one party has slid past another.
    /// </summary>
    public List<Micros> Times { get; } = [];

    public Conflicts Freeze() => new(this, Words.Freeze());

    /// <summary>A copy of one that was frozen.</summary>
    public Conflicts Thaw() => new(this, new(Words));

    public void Read(Party party, Address address, Address at, Cpu cpu)
    {
        ref var word = ref Words[address];
        word.TouchedBy |= party.Bit;
        if ((word.Stale & party.Bit) == 0)
            return;
        word.Stale &= ~party.Bit;
        word.HasCrossed = true;
        Order += Mix.Of(Mix.Of(Mix.Of(word.Version, at), address), party.Key < 0 ? 0 : party.Progress(cpu));
        NotePair(((long)at << 32) + word.StoredAt, cpu.Now);
        NoteTime(cpu.Now);
    }

    public void Store(Party party, Address address, int value, Address at, Cpu cpu)
    {
        ref var word = ref Words[address];
        word.TouchedBy |= party.Bit;
        word.Stale = ~party.Bit;
        word.IsStored = true;
        if (word.StoredAt != at)
            LastStores ^= Mix.Of((ulong)address, word.StoredAt) ^ Mix.Of((ulong)address, at);
        word.StoredAt = at;

        // A counting loop sets its index register at every turn, and the value says how far it has got.
        var progress = party.Key < 0 || address >= WordTable.IndexRegisters ? party.Stores : party.Progress(cpu);
        word.Version = Mix.Of(Mix.Of(progress, at), value);
    }

    /// <summary>A routine of the supervisor has gone back to one of its caller's return lines.</summary>
    public void Answer(Party party, Address call, Cpu cpu)
    {
        if (answers.TryGetValue(call, out var last) && last == cpu.Counter)
            return;
        answers[call] = cpu.Counter;
        Order += Mix.Of(Mix.Of(party.Progress(cpu), call), cpu.Counter);
    }

    /// <summary>A program's own handler has gone back. See <see cref="Party.Spoiled"/>.</summary>
    public void NoteSpoiled(ulong spoiled) => Order += spoiled;

    public void NoteTime(Micros time)
    {
        if (Times.Count < MostTimes)
            Times.Add(time);
    }

    /// <summary>Adds what came after some time in a run that has ended. Its times are left to the caller.</summary>
    /// <param name="order">What that part adds to the order.</param>
    public void Append(Conflicts other, ulong order, Micros from)
    {
        Order += order;
        foreach (var (pair, time) in other.pairs.Where(pair => pair.Value >= from))
            NotePair(pair, time);
        appended = other;
    }

    /// <summary>Whether a word is stored into, and is touched by two parties.</summary>
    public bool IsShared(Address address)
    {
        var word = Words.Peek(address);
        var later = appended?.Words.Peek(address) ?? default;
        return (word.IsStored || later.IsStored) && ulong.PopCount(word.TouchedBy | later.TouchedBy) > 1;
    }

    private void NotePair(long pair, Micros time)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(pairs, pair, out var isKnown) = time;
        if (!isKnown)
            Outline += Mix.Of(0, pair);
    }
}
