using BossActors.Host.Recording;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>Converts a recording's journal and its stretches to and from Protobuf.</summary>
internal static class StretchWire
{
    public static RecordingParcel From(RecordedRun run)
    {
        var events = run.Events.Select(stored => new EventParcel
        {
            Sequence = stored.Sequence,
            Event = stored.Event,
            HasSnapshot = stored.HasSnapshot,
        });
        return new() { Id = run.Id, Events = { events } };
    }

    public static List<StoredEvent> ToEvents(RecordingParcel recording) =>
        [.. recording.Events.Select(entry => new StoredEvent(entry.Sequence, entry.Event, entry.HasSnapshot))];

    public static StretchParcel From(Stretch stretch, StretchQuestion question, RecordedRun run)
    {
        var parcel = new StretchParcel
        {
            CoversFrom = stretch.Covers.From,
            CoversTo = stretch.Covers.To,
            Checkpoints = { stretch.Checkpoints.Select(checkpoint => PositionOf(checkpoint, run)) },
            Question = question,
        };
        if (stretch.From is { } start)
            parcel.From = PositionOf(start.Checkpoint, run);
        return parcel;
    }

    public static Stretch ToStretch(StretchParcel parcel, RecordedRun run) =>
        new(
            parcel.HasFrom ? Past.WaypointAt(run.Checkpoints[parcel.From], run) : null,
            new(parcel.CoversFrom, parcel.CoversTo),
            [.. parcel.Checkpoints.Select(position => run.Checkpoints[position])]
        );

    private static int PositionOf(CheckpointTaken? checkpoint, RecordedRun run) =>
        checkpoint is not null && run.Checkpoints.IndexOf(checkpoint) is >= 0 and var position
            ? position
            : throw new ArgumentException("Only a stretch of the recording can go to a node.", nameof(checkpoint));
}
