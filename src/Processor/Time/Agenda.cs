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
    public (Answer Answer, Word Function)? Take(Schedule schedule)
    {
        var entry = entries[0];
        var answer = entry.Answer ?? throw new InvalidOperationException("The answer has not come.");
        entries.RemoveAt(0);
        if (answer.Time != entry.Due)
            entry.Due = answer.Time;
        else if (answer is not Interrupt || !Postpone(entry, answer, schedule))
            return (answer, entry.Function);
        Insert(entry);
        return null;
    }

    /// <summary>Whether an interrupt of a device is being kept back.</summary>
    public bool KeepsBack(DeviceId device) => entries.Exists(entry => entry.IsHeld && entry.Ticket.Device == device);

    /// <summary>Makes the interrupts of a device that are being kept back due now.</summary>
    public void Release(DeviceId device, Micros now)
    {
        foreach (var entry in entries.FindAll(entry => entry.IsHeld && entry.Ticket.Device == device))
        {
            entries.Remove(entry);
            entry.MoveTo(now);
            Insert(entry);
        }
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
                    Planned = entry.Planned,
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
        return new(answer.Ticket, new(saved.Function))
        {
            Due = saved.Due,
            Planned = saved.Planned,
            Answer = answer,
        };
    }

    /// <summary>Moves the end of a function that is due, if it is to be moved. Returns whether it was.</summary>
    private bool Postpone(Entry entry, Answer answer, Schedule schedule)
    {
        var ticket = answer.Ticket;
        var later = entry.Planned == 0 ? schedule.DelayOf(ticket.Device, answer.Time, answer.Time - ticket.Time) : 0;
        if (later > 0 || schedule.IsHeld(ticket.Device))
        {
            entry.Planned = entry.Planned == 0 ? answer.Time : entry.Planned;
            entry.MoveTo(later > 0 ? answer.Time + later : Duration.Never);
            return true;
        }

        // The reader's cycle and a tape's motion go on from the new end.
        if (entry.Planned != 0 && (ticket.Device.IsTape || ticket.Device == DeviceId.Reader))
        {
            var planned = new byte[sizeof(Micros)];
            System.Buffers.Binary.BinaryPrimitives.WriteInt64LittleEndian(planned, entry.Planned);
            Attend(answer.Time, ticket.Device, Handling.EndLater, Medium.Of(planned));
        }

        return false;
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

        /// <summary>When the function would have ended, if that has been moved, and otherwise 0.</summary>
        public Micros Planned { get; set; }

        public bool IsHeld => Due == Duration.Never;

        public void MoveTo(Micros time)
        {
            Due = time;
            Answer = Answer is null ? null : Answer with { Time = time };
        }

        public bool Precedes(Entry other) =>
            Due != other.Due ? Due < other.Due
            : Ticket.Channel != other.Ticket.Channel ? Ticket.Channel < other.Ticket.Channel
            : Ticket.Sequence < other.Ticket.Sequence;
    }
}
