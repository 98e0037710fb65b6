namespace BossActors.Processor;

/// <summary>
/// The requests that are out, in the one order in which their answers are applied: time, channel, sequence number.
/// An answer is not looked at before the earliest time that it could have, so when it arrives makes no difference.
/// </summary>
internal sealed class Agenda
{
    /// <summary>The least latency of anything that the operator does to a device.</summary>
    public const Micros HandlingLatency = Duration.Millisecond;

    private readonly List<Entry> entries = [];
    private readonly long[] turns;
    private readonly Action<Request> send;
    private long sequence;

    public Agenda(AgendaState saved, int devices, ChunkSet chunks, Action<Request> send)
    {
        turns = new long[Math.Max(devices, saved.Turns.Count)];
        this.send = send;
        sequence = saved.Sequence;
        Lamps = new(saved.Lamps);
        saved.Turns.CopyTo(turns, 0);
        entries.AddRange(saved.Entries.Select(entry => Restore(entry, chunks)));
    }

    public DriveLamps Lamps { get; }

    /// <summary>The time up to which the processor may run without looking here again.</summary>
    public Micros NextTime => entries.Count == 0 ? Duration.Never : entries[0].Due;

    /// <summary>The answers that have come and are not yet due, in order.</summary>
    public IEnumerable<Answer> Answers => entries.Select(entry => entry.Answer).OfType<Answer>();

    /// <summary>The requests whose answers have not been applied, whether they have come or not.</summary>
    public IEnumerable<Ticket> UnderWay => entries.Select(entry => entry.Ticket);

    public bool AllAnswered => entries.TrueForAll(entry => entry.Answer is not null);

    /// <summary>Whether the next thing due is an answer that has not come.</summary>
    public bool IsBlocked => entries[0].Answer is null;

    public void Start(ChannelWiring wire, Micros time, Word function, ImmutableArray<Word> words) =>
        Send(
            new StartFunction(Issue(wire.Channel, time, wire.DeviceFor(function)), function, words),
            function,
            wire.LeastLatency
        );

    public void Attend(Micros time, DeviceId device, Handling handling, Medium? medium = null, bool withRing = false) =>
        Send(
            new Attend(Issue(ChannelNumber.Operator, time, device), handling, medium ?? Medium.Empty, withRing),
            default,
            HandlingLatency
        );

    /// <summary>Files an answer. One that was already given is ignored.</summary>
    public void Accept(Answer answer)
    {
        foreach (var entry in entries)
        {
            if (entry.Ticket.Sequence != answer.Ticket.Sequence || entry.Answer is not null)
                continue;
            if (answer.Time < entry.Due)
            {
                throw new InvalidOperationException(
                    $"The device on channel {answer.Ticket.Channel} answered for {answer.Time} us, before its least latency allows ({entry.Due} us)."
                );
            }

            entry.Answer = answer;
        }
    }

    /// <summary>
    /// Takes the answer that is due, or returns null after moving one that turns out to be for later.
    /// </summary>
    public (Answer Answer, Word Function)? Take()
    {
        var entry = entries[0];
        var answer = entry.Answer ?? throw new InvalidOperationException("The answer has not come.");
        entries.RemoveAt(0);
        if (answer.Time == entry.Due)
            return (answer, entry.Function);
        entry.Due = answer.Time;
        Insert(entry);
        return null;
    }

    public AgendaState Save(ChunkSet chunks) =>
        new()
        {
            Sequence = sequence,
            Turns = { turns },
            Lamps = { Lamps.Save() },
            Entries =
            {
                entries.Select(entry => new AgendaEntry
                {
                    Due = entry.Due,
                    Function = entry.Function.Bits,
                    Answer = Wire.From(
                        entry.Answer ?? throw new InvalidOperationException("A checkpoint needs every answer."),
                        chunks
                    ),
                }),
            },
        };

    private static Entry Restore(AgendaEntry saved, ChunkSet chunks)
    {
        var answer = Wire.ToAnswer(saved.Answer, chunks);
        return new(answer.Ticket, new(saved.Function)) { Due = saved.Due, Answer = answer };
    }

    private Ticket Issue(int channel, Micros time, DeviceId device) =>
        new(channel, sequence++, time, device, turns[device.Number]++);

    private void Send(Request request, Word function, Micros leastLatency)
    {
        Insert(new(request.Ticket, function) { Due = request.Ticket.Time + leastLatency });
        Lamps.Follow(request);
        send(request);
    }

    private void Insert(Entry entry)
    {
        var at = entries.Count;
        while (at > 0 && entry.Precedes(entries[at - 1]))
            at--;
        entries.Insert(at, entry);
    }

    private sealed record Entry(Ticket Ticket, Word Function)
    {
        /// <summary>The earliest time of the answer until that is reached; then its real time.</summary>
        public Micros Due { get; set; }

        public Answer? Answer { get; set; }

        public bool Precedes(Entry other) =>
            Due != other.Due ? Due < other.Due
            : Ticket.Channel != other.Ticket.Channel ? Ticket.Channel < other.Ticket.Channel
            : Ticket.Sequence < other.Ticket.Sequence;
    }
}
