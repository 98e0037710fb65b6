namespace BossActors.Synchronizers;

/// <summary>What all devices have: a turn, a random stream, and faults that strike them and are cleared.</summary>
internal abstract class Device(DeviceId id, DeviceSettings settings, DeviceState saved)
{
    private readonly Fault[] faults =
    [
        .. settings.Faults.Where(fault => fault.Unit is null || fault.Unit == id.Number),
    ];

    /// <summary>The turn of the next request to serve.</summary>
    public long Turn => State.Turn;

    protected DeviceState State { get; } = saved.Clone();

    public static Device Create(DeviceId id, DeviceSettings settings, DeviceState saved, ChunkSet chunks) =>
        id.Type.Create(id, settings, saved, chunks);

    /// <summary>Serves the request whose turn it is, and returns the answer.</summary>
    public object Serve(Request request)
    {
        State.Turn++;
        if (
            State.StoppedUntil <= request.Ticket.Time
            || request is Attend { Handling: Handling.Ready or Handling.Mount }
        )
            State.StoppedBy = 0;
        if (request is Attend { Handling: Handling.Inject } inject)
            State.Injected.Add(inject.Medium.ToArray()[0]);
        return request switch
        {
            Operate operate => Operate(operate),
            StartFunction direct => Operate(Synchronizers.Operate.For(direct)).ToInterrupt([]),
            Attend attend => new Attended(
                attend.Ticket,
                attend.Ticket.Time + Agenda.HandlingLatency,
                attend.Handling,
                Handle(attend)
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(request), request, null),
        };
    }

    public virtual DeviceState Save(ChunkSet chunks) => State.Clone();

    /// <summary>Null if its answers cannot be worked out before their functions come.</summary>
    public virtual Outlook? OutlookAt(Micros now) => null;

    /// <summary>A device in the same state, to try functions on. Nothing done to it reaches this one.</summary>
    public virtual Device Copy() => Create(id, settings, State, new());

    protected abstract Operated Operate(Operate order);

    /// <summary>The outlook of a device that is in order, which lasts until the next timed fault.</summary>
    protected Outlook? SteadyFrom(Micros from, Motion? motion = null)
    {
        var until = Duration.Never;
        foreach (var fault in faults)
        {
            if (fault.At is { } at && at > from)
                until = Math.Min(until, at);
        }

        return State.StoppedBy == 0 ? new(from, until, motion) : null;
    }

    /// <summary>Does what the operator asks, and returns the reel that came off, if one did.</summary>
    protected virtual Reel? Attend(Attend attend) => null;

    /// <summary>A schedule has moved the end of a function.</summary>
    protected virtual void EndLater(Micros planned, Micros actual) { }

    protected Micros Jittered(Micros time) =>
        settings.Jitter == 0 ? time : time + (Micros)(time * settings.Jitter * Draw());

    /// <summary>Counts an operation that a kind of fault could strike, and returns the fault if one does.</summary>
    protected Fault? Strikes(FaultKind kind, Micros time)
    {
        while (State.Operations.Count <= (int)kind)
            State.Operations.Add(0);
        var operation = ++State.Operations[(int)kind];
        if (State.Injected.Count > 0 && State.Injected.Remove((int)kind))
            return new(kind);
        foreach (var fault in faults)
        {
            if (fault.Kind != kind)
                continue;
            if (fault.Rate is { } rate ? Draw() < rate : (time >= fault.At || operation >= fault.Nth) && TryUse(fault))
                return fault;
        }

        return null;
    }

    /// <summary>
    /// The indicators of the fault that has stopped the device, which may be one of this kind that strikes now.
    /// </summary>
    protected Indicators StoppedBy(FaultKind kind, Indicators indicators, Micros time)
    {
        if (State.StoppedBy == 0 && Strikes(kind, time) is { } fault)
        {
            State.StoppedBy = (int)indicators;
            State.StoppedUntil = time + fault.Lasts ?? Duration.Never;
        }
        return (Indicators)State.StoppedBy;
    }

    private Reel? Handle(Attend attend)
    {
        if (attend.Handling == Handling.EndLater)
            EndLater(
                System.Buffers.Binary.BinaryPrimitives.ReadInt64LittleEndian(attend.Medium.ToArray()),
                attend.Ticket.Time
            );
        return attend.Handling is Handling.Inject or Handling.EndLater ? null : Attend(attend);
    }

    private bool TryUse(Fault fault)
    {
        var key = fault.Key;
        var state = State.Faults.FirstOrDefault(known => known.Key == key);
        if (state is null)
            State.Faults.Add(state = new() { Key = key });
        if (state.Struck >= fault.Times)
            return false;
        state.Struck++;
        return true;
    }

    // The streams after those of the standard devices are the processor's, so added devices count down from zero.
    private double Draw() => RandomStream.At(settings.Seed, id.IsAdded ? -id.Number : id.Number, State.Draws++);
}
