using BossActors.Host.Engine;

namespace BossActors.Host.Recording;

/// <summary>Whatever a store has under one id: a run, or what is left of one.</summary>
/// <param name="Run">Null if it cannot be read as a run.</param>
/// <param name="Damage">Why not, or null if it only got no further than its inputs.</param>
internal sealed record RunListing(string Id, RecordedRun? Run, string? Damage)
{
    /// <summary>Everything in a store, oldest first. A run that is damaged does not hide the others.</summary>
    public static List<RunListing> Of(Store store)
    {
        var begun = store.RunIds();
        var unbegun = store.AllIds().Except(begun).Select(id => new RunListing(id, null, null));
        return [.. unbegun, .. begun.Select(id => Of(store, id))];
    }

    public static RunListing Of(Store store, string id)
    {
        try
        {
            return new(id, RecordedRun.Read(store, id), null);
        }
        catch (StoreException error) when (error.IsDamage)
        {
            // With no event at all, it has not begun, or has been deleted meanwhile.
            return new(id, null, store.RunIds().Contains(id) ? error.Message : null);
        }
    }

    /// <summary>The id that a name stands for, also if it is of no whole run.</summary>
    public static string IdOf(Store store, string name)
    {
        var ids = store
            .AllIds()
            .FindAll(id => name.Length > 0 && id.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return ids switch
        {
            [] => RecordedRun.IdOf(store, name),
            [var only] => only,
            _ => throw new InputException($"'{name}' starts the ids of several runs: {string.Join(", ", ids)}"),
        };
    }

    public string Standing(IRunHolder holder) =>
        Run?.Ended is { } ended ? ended.Outcome
        : holder.IsClaimed(Id) ? "running"
        : Run is not null ? Summary.Interrupted
        : Damage is not null ? "damaged"
        : "incomplete";
}
