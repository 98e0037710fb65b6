namespace BossActors.Host;

/// <summary>Works out how a new run goes on from a checkpoint of an old one, with changed settings.</summary>
internal static class Rerun
{
    /// <summary>What these keys set up is already part of any later state, so changing them there would do nothing, or harm.</summary>
    private static readonly string[] FixedAtStart =
        ["programs", "tapes", "core", "dispatchers", "reader.deck", "reader.repeat", "reader.channel", "punch.channel", "punch.format", "printer.channel"];

    /// <returns>The scenario, and the state to go on from, or null to switch the machine on afresh.</returns>
    public static (Scenario Scenario, Snapshot? From) Plan(RecordedRun parent, CheckpointTaken checkpoint, IEnumerable<string> overrides)
    {
        var before = parent.Source();
        var after = before.With(overrides);
        if (checkpoint.Time == 0) return (Scenario.Read(after), null);

        parent.RequireSameModel();
        var (was, now) = (before.Settings(), after.Settings());
        if (FixedAtStart.FirstOrDefault(key => !Same(was[key], now[key], IsFile(key))) is { } key)
            throw new InputException($"{key} is settled when the machine is switched on, so it can only be changed with --from start; the operator's script can load decks and mount reels later");
        return (Scenario.Read(after), parent.Restore(checkpoint));
    }

    private static bool IsFile(string key) => key is "programs" or "tapes" or "reader.deck";

    // A file that is named again is read again, and may have changed.
    private static bool Same(Setting was, Setting now, bool isFile) => (was, now) switch
    {
        (TextSetting a, TextSetting b) => a.Value == b.Value && (!isFile || a.Origin.Generation == b.Origin.Generation),
        (ListSetting a, ListSetting b) => a.Values.Length == b.Values.Length && a.Values.Zip(b.Values, (x, y) => Same(x, y, isFile)).All(same => same),
        (ObjectSetting a, ObjectSetting b) => a.Fields.Keys.SequenceEqual(b.Fields.Keys) && a.Fields.All(field => Same(field.Value, b.Fields[field.Key], isFile)),
        _ => false,
    };
}
