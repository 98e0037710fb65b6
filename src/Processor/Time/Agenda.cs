namespace BossActors.Processor;

/// <summary>
/// The requests that are out, in the one order in which their answers are applied: time, channel, sequence number.
/// An answer is not looked at before the earliest time that it could have, so when it arrives makes no difference.
/// </summary>
internal sealed class Agenda
{
    /// <summary>The least latency of anything that the operator does to a device.</summary>
    public const Micros HandlingLatency = Duration.Millisecond;

    private readonly DueList entries = new();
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
        foreach (var entry in saved.Entries)
            Restore(entry, chunks);
    }

    public DriveLamps Lamps { get; }

    /// <summary>The time up to which the processor may run without looking here again.</summary>
    public Micros NextTime => entries.NextTime;

    /// <summary>The answers that have come and are not yet due, in order.</summary>
    public IEnumerable<Answer> Answers => entries.InOrder.Select(entry => entry.Answer).OfType<Answer>();

    /// <summary>The requests whose answers have not been applied, whether they have come or not, in no order.</summary>
    public Ticket[] UnderWay
    {
        get
        {
            var all = entries.InAnyOrder;
            var tickets = new Ticket[all.Length];
            for (var i = 0; i < all.Length; i++)
                tickets[i] = all[i].Ticket;
            return tickets;
        }
    }

    public bool AllAnswered
    {
        get
        {
            foreach (var entry in entries.InAnyOrder)
            {
                if (entry.Answer is null)
                    return false;
            }

            return true;
        }
    }

    /// <summary>Whether the next thing due is an answer that has not come.</summary>
    public bool IsBlocked => entries.First.Answer is null;

    public void Start(ChannelWiring wire, Micros time, Word function, ImmutableArray<Word> words, Spares spares)
    {
        var ticket = Issue(wire.Channel, time, wire.DeviceFor(function));
        Send(StartFunction.From(spares, ticket, function, words), function, wire.LeastLatency);
    }

    public void Attend(Micros time, DeviceId device, Handling handling, Medium? medium = null, bool withRing = false) =>
        Send(
            new Attend(Issue(ChannelNumber.Operator, time, device), handling, medium ?? Medium.Empty, withRing),
            default,
            HandlingLatency
        );

    /// <summary>Files an answer. One that was already given is ignored.</summary>
    public void Accept(Answer answer)
    {
        foreach (var entry in entries.InAnyOrder)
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
            return;
        }
    }

    /// <summary>
    /// Takes the answer that is due, or returns null after moving one that turns out to be for later.
    /// </summary>
    public (Answer Answer, Word Function)? Take(Schedule schedule)
    {
        var entry = entries.First;
        var answer = entry.Answer ?? throw new InvalidOperationException("The answer has not come.");
        if (answer.Time != entry.Due)
        {
            entry.Due = answer.Time;
        }
        else if (answer is not Interrupt || !Postpone(entry, answer, schedule))
        {
            var function = entry.Function;
            var planned = entry.Planned;
            entries.RemoveFirst();
            if (planned != 0)
                TellOfLaterEnd(answer, planned);
            return (answer, function);
        }

        entries.FindFirst();
        return null;
    }

    /// <summary>Whether an interrupt of a device is being kept back.</summary>
    public bool KeepsBack(DeviceId device) => KeptBack(device).Any();

    /// <summary>Makes the interrupts of a device that are being kept back due now.</summary>
    public void Release(DeviceId device, Micros now)
    {
        foreach (var entry in KeptBack(device).ToList())
            entry.MoveTo(now);
        entries.FindFirst();
    }

    public AgendaState Save(ChunkSet chunks) =>
        new()
        {
            Sequence = sequence,
            Turns = { turns },
            Lamps = { Lamps.Save() },
            Entries =
            {
                entries.InOrder.Select(entry => new AgendaEntry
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

    private void Restore(AgendaEntry saved, ChunkSet chunks)
    {
        var answer = Wire.ToAnswer(saved.Answer, chunks);
        var entry = entries.Add(answer.Ticket, new(saved.Function), saved.Due);
        entry.Planned = saved.Planned;
        entry.Answer = answer;
    }

    /// <summary>Moves the end of a function that is due, if it is to be moved. Returns whether it was.</summary>
    private static bool Postpone(DueEntry entry, Answer answer, Schedule schedule)
    {
        var ticket = answer.Ticket;
        var later = entry.Planned == 0 ? schedule.DelayOf(ticket.Device, answer.Time, answer.Time - ticket.Time) : 0;
        if (later <= 0 && !schedule.IsHeld(ticket.Device))
            return false;
        entry.Planned = entry.Planned == 0 ? answer.Time : entry.Planned;
        entry.MoveTo(later > 0 ? answer.Time + later : Duration.Never);
        return true;
    }

    /// <summary>The reader's cycle and a tape's motion go on from the new end.</summary>
    private void TellOfLaterEnd(Answer answer, Micros planned)
    {
        var device = answer.Ticket.Device;
        if (!device.IsTape && device != DeviceId.Reader)
            return;
        var time = new byte[sizeof(Micros)];
        System.Buffers.Binary.BinaryPrimitives.WriteInt64LittleEndian(time, planned);
        Attend(answer.Time, device, Handling.EndLater, Medium.Of(time));
    }

    private IEnumerable<DueEntry> KeptBack(DeviceId device) =>
        entries.InOrder.Where(entry => entry.IsHeld && entry.Ticket.Device == device);

    private Ticket Issue(int channel, Micros time, DeviceId device) =>
        new(channel, sequence++, time, device, turns[device.Number]++);

    private void Send(Request request, Word function, Micros leastLatency)
    {
        entries.Add(request.Ticket, function, due: request.Ticket.Time + leastLatency);
        Lamps.Follow(request);
        send(request);
    }
}
