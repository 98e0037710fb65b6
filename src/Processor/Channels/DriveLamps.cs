namespace BossActors.Processor;

/// <summary>
/// What can be seen of each tape drive without moving it: whether it has a reel that is not interlocked, and when that
/// reel was changed [R]. A drive serves its requests in order, so the lamps follow the requests and need no answer.
/// </summary>
internal sealed class DriveLamps
{
    private readonly DriveLampState[] lamps;

    public DriveLamps(IReadOnlyList<DriveLampState> saved) =>
        lamps = [
            .. Enumerable.Range(0, DeviceId.TapeUnits).Select(unit => saved.ElementAtOrDefault(unit)?.Clone() ?? new()),
        ];

    /// <summary>A bit for each drive that is ready.</summary>
    public int ReadyUnits => Enumerable.Range(0, DeviceId.TapeUnits).Where(IsReady).Sum(unit => 1 << unit);

    public bool IsReady(int unit) => lamps[unit] is { Interlocked: false, Empty: false };

    /// <summary>The sequence number of the first request that could find the present reel.</summary>
    public long ReelSince(int unit) => lamps[unit].Changed;

    public void Follow(Request request)
    {
        if (!request.Ticket.Device.IsTape)
            return;
        var lamp = lamps[request.Ticket.Device.Number];
        switch (request)
        {
            case Attend { Handling: Handling.Mount or Handling.Dismount } change:
                lamp.Changed = request.Ticket.Sequence + 1;
                lamp.Interlocked = false;
                lamp.Empty = change.Handling == Handling.Dismount;
                break;
            case StartFunction start:
                lamp.Interlocked |= new FunctionSpecification(start.Function).Tape == TapeFunction.RewindWithInterlock;
                break;
        }
    }

    public IEnumerable<DriveLampState> Save() => lamps.Select(lamp => lamp.Clone());
}
