using BossActors.Host.Scenarios;

namespace BossActors.Host.Recording;

/// <summary>
/// Works out the scenario of a recording from release 0.1, which holds the source files but not what was read from
/// them. They are read again. Its checkpoints must open even if this release refuses one of the files.
/// </summary>
internal sealed class SourceOnlyRun
{
    private readonly RecordedRun run;
    private readonly List<string> refusals = [];

    public SourceOnlyRun(RecordedRun run)
    {
        this.run = run;
        var source = run.Source();
        var scenario = Try(() => new(source, source.Settings(), run.Started.Model))
            ?? new(source, ScenarioSource.Bare([]).Settings(), run.Started.Model);
        foreach (var add in ScenarioReader.Parts)
            scenario = Try(() => add(scenario)) ?? scenario;
        Scenario = WithRecordedMedia(scenario);
    }

    public Scenario Scenario { get; }

    /// <summary>Why a simulation of the run might not be what was recorded.</summary>
    public string Doubt => $"run {run.Id} holds its scenario only as text, which this release reads again{Difference}";

    private string Difference =>
        refusals.Count > 0
            ? $", and now refuses: {refusals[0]}"
            : "; the release that recorded it misread some settings (+=, ${?…}, merges with a substitution, a key "
                + "spelled in two ways), some lines of script and some decks, and this one reads them rightly";

    /// <summary>Whether a part of the scenario had to be left out.</summary>
    public bool IsPartial => refusals.Count > 0;

    /// <summary>
    /// The first checkpoint has the deck and the reels as they were read then, the system tape among them.
    /// </summary>
    private Scenario WithRecordedMedia(Scenario scenario)
    {
        if (run.Checkpoints is not [{ Time: 0 } first, ..])
            return scenario;
        var start = run.Restore(first);
        var drives = Enumerable.Range(0, DeviceId.TapeUnits).Select(unit => start.Device(new(unit)));
        return scenario with
        {
            Deck = start.Chunks.Get(start.Device(DeviceId.Reader).Reader.Deck),
            Tapes = [.. drives.Select(drive => TapeDrive.ReelOf(drive, start.Chunks) ?? Reel.Blank)],
        };
    }

    private Scenario? Try(Func<Scenario> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            refusals.Add(error.Message);
            return null;
        }
    }
}
