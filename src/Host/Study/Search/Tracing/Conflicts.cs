namespace BossActors.Host.Study;

/// <summary>
/// Sums up the order of a run's conflicting accesses. A party's course depends only on where in it each store of
/// another first shows. So two runs that agree in all of those points do the same, however else their timing differs,
/// and a loop that reads one value again and again adds nothing.
/// </summary>
internal sealed class Conflicts
{
    private const int MostTimes = 4096;

    private readonly HashSet<long> pairs = [];
    private readonly Dictionary<Address, Address> answers = [];

    public Conflicts() => Words = new();

    private Conflicts(Conflicts other, WordTable words)
    {
        Words = words;
        pairs = [.. other.pairs];
        answers = new(other.answers);
        Order = other.Order;
        Outline = other.Outline;
        Times = [.. other.Times];
    }

    public WordTable Words { get; }

    /// <summary>
    /// A hash of all the points at which a party first saw another's store, or another answer from BOSS.
    /// </summary>
    public ulong Order { get; private set; }

    /// <summary>A hash of only which instructions saw which instructions' stores.</summary>
    public ulong Outline { get; private set; }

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
        var pair = ((long)at << 32) + word.StoredAt;
        if (pairs.Add(pair))
            Outline += Mix.Of(0, pair);
        NoteTime(cpu.Now);
    }

    public void Store(Party party, Address address, int value, Address at, Cpu cpu)
    {
        ref var word = ref Words[address];
        word.TouchedBy |= party.Bit;
        word.Stale = ~party.Bit;
        word.IsStored = true;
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

    public void NoteTime(Micros time)
    {
        if (Times.Count < MostTimes)
            Times.Add(time);
    }
}
