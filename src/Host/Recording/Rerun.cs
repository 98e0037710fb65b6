using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Recording;

/// <summary>Works out how a new run goes on from a checkpoint of an old one, with changed settings.</summary>
internal static class Rerun
{
    /// <summary>
    /// What these keys set up is already part of any later state, so changing them there would do nothing, or harm.
    /// </summary>
    private static readonly string[] FixedAtStart =
    [
        "programs",
        "tasks",
        "workload",
        "channels",
        ScenarioSymbols.Key,
        "tapes",
        "core",
        "dispatchers",
        "reader.deck",
        "reader.repeat",
        "reader.channel",
        "punch.channel",
        "punch.format",
        "printer.channel",
    ];

    /// <returns>The scenario, and the state to go on from, or null to switch the machine on afresh.</returns>
    public static (Scenario Scenario, Snapshot? From) Plan(
        RecordedRun parent,
        CheckpointTaken checkpoint,
        IReadOnlyList<string> overrides
    )
    {
        if (checkpoint.Time == 0)
            return (Scenario.Read(parent.Source().With(overrides)), null);
        return (
            overrides.Count == 0 ? parent.Scenario : Changed(parent.Scenario, overrides),
            parent.Restore(checkpoint)
        );
    }

    /// <summary>
    /// Says which behaviour the rerun of an older recording has, or is null if there is only the one.
    /// </summary>
    public static string? AboutModel(RecordedRun parent, Scenario rerun)
    {
        if (parent.Started.Model == Model.Present)
            return null;
        var recorded = $"Run {parent.Id} was recorded under model {parent.Started.Model}.";
        return rerun.Model == Model.Present
            ? $"{recorded} From the start, this rerun has the present behaviour, model {Model.Present}."
            : $"{recorded} This rerun keeps that behaviour; --from start gives the present one, model {Model.Present}.";
    }

    private static Scenario Changed(Scenario before, IEnumerable<string> overrides)
    {
        var source = before.Source.With(overrides);
        var was = before.Source.Settings();
        var now = source.Settings();
        if (FixedAtStart.FirstOrDefault(key => !Same(was[key], now[key], IsFile(key))) is { } key)
        {
            throw new InputException(
                $"{key} is settled when the machine is switched on, so it can only be changed with --from start; "
                    + "the operator's script can load decks and mount reels later"
            );
        }

        if (before.Workload is not null && !Same(was["seed"], now["seed"], isFile: false))
            throw new InputException(
                "the seed decides the tasks' arrivals, so it can only be changed with --from start"
            );

        // The programs in the checkpoint's core are the recorded ones.
        return Scenario.Read(source, before.Model) with
        {
            Programs = before.Programs,
            Tapes = before.Tapes,
            Deck = before.Deck,
        };
    }

    private static bool IsFile(string key) => key is "programs" or "tapes" or "reader.deck";

    // A file that is named again is read again, and may have changed.
    private static bool Same(Setting was, Setting now, bool isFile) =>
        (was, now) switch
        {
            (TextSetting a, TextSetting b) => a.Value == b.Value
                && (!isFile || a.Origin.Generation == b.Origin.Generation),
            (ListSetting a, ListSetting b) => a.Values.Length == b.Values.Length
                && a.Values.Zip(b.Values, (x, y) => Same(x, y, isFile)).All(same => same),
            (ObjectSetting a, ObjectSetting b) => a.Fields.Keys.SequenceEqual(b.Fields.Keys)
                && a.Fields.All(field => Same(field.Value, b.Fields[field.Key], isFile)),
            _ => false,
        };
}
