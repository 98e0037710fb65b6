using BossActors.Host.Common;

namespace BossActors.Host.Study;

/// <summary>Puts the findings and the verdict of a search into words.</summary>
/// <param name="folder">Where the findings' scenarios are.</param>
internal sealed class ExploreText(Exploration search, ExploreOptions options, string folder, bool wasStopped)
{
    private const int WidestColumn = 58;

    public IEnumerable<string> Lines =>
        [.. search.Races.SelectMany((race, i) => Describe(race, i + 1)), .. Notes, .. Verdict];

    public IEnumerable<string> Notes =>
        search.Notes.Count == 0
            ? []
            :
            [
                .. search.Notes.Select(note => $"Note: {note}"),
                "That is no fault by itself. If it is meant, list the words in the scenario's key 'shared'.",
                "",
            ];

    /// <summary>What was covered, and no more.</summary>
    public IEnumerable<string> Verdict
    {
        get
        {
            if (search.Search is { } systematic && search.Races.Count == 0)
            {
                foreach (var line in Coverage(systematic))
                    yield return line;
            }

            var tried =
                $"the scenario as it is{(search.Seeds > 0 ? $" and {search.Seeds:N0} seed{(search.Seeds == 1 ? "" : "s")}" : "")}";
            if (search.Races.Count > 0)
                yield return $"Found {search.Races.Count} in {search.Tries:N0} {(search.Tries == 1 ? "try" : "tries")}.";
            else if (search.Tries > 0)
                yield return $"Nothing was found in {tried}, nor in {search.Sampled:N0} samples of deeper schedules.";
            if (wasStopped)
                yield return "Stopped.";
        }
    }

    public static string Heading(Race race) => $"{race.Cause}, at {Duration.Clock(race.Instant)}, {race.Symptom.Kind}:";

    /// <summary>What is wrong, without the interleavings.</summary>
    public static IEnumerable<string> Facts(Race race)
    {
        foreach (var line in race.Symptom.Text.Split('\n'))
            yield return line;
        if (race.Symptom.Expected is { } expected)
        {
            yield return $"  expected: {expected}";
            yield return $"    actual: {race.Symptom.Actual}";
        }

        if (race.Breach is not { } breach)
            yield break;
        if (breach.Kind != race.Symptom.Kind)
            yield return $"Also, {breach.Kind}: {breach.Text.ReplaceLineEndings("; ")}";
        foreach (var instruction in breach.Instructions)
            yield return $"  {instruction}";
    }

    public static string Cell(SharedAccess access)
    {
        var effect = access.Stores ? $"{access.Word} <- {access.Value}" : $"{access.Word} is {access.Value}";
        return access.Source.Length == 0 ? effect : $"{access.Source}  {access.Instruction}  ({effect})";
    }

    public IEnumerable<string> Commands(Race race, int number)
    {
        var file = Shell.Quote(Path.Combine(folder, FindingFile.NameOf(number)));
        yield return $"To reproduce it: boss run {file} --out again";
        yield return $"To stop just before it: boss console {file} --script --at {race.Instant}us --out again";
    }

    private static string Moved(int count) => $"{count} moved interrupt{(count == 1 ? "" : "s")}";

    private static IEnumerable<string> Columns(Interleaving interleaving)
    {
        var parties = interleaving.Accesses.Select(access => access.Who).Distinct().ToList();
        var width =
            Math.Min(
                WidestColumn,
                interleaving.Accesses.Where(access => access.Who == parties[0]).Max(access => Cell(access).Length)
            ) + 2;
        yield return $"{"", -16}{parties[0].PadRight(width)}{parties.ElementAtOrDefault(1)}".TrimEnd();
        foreach (var access in interleaving.Accesses)
            yield return $"{Duration.Instant(access.Time), -16}{new string(' ', access.Who == parties[0] ? 0 : width)}{Cell(access)}";
    }

    private IEnumerable<string> Coverage(SystematicSearch systematic)
    {
        var complete = systematic.CompleteDepth;
        var range = $"Each function and type-in could come later by up to {options.Jitter:0.#%} of its time.";
        if (complete > 0)
            yield return $"No fault in any schedule with up to {Moved(complete)}: {search.Searched:N0} tried. {range}";
        if (complete >= options.Depth)
            yield break;
        var (done, all) = systematic.Unfinished;
        var cause = wasStopped ? "The search was stopped" : $"The budget of {search.Budget:N0} tries ran out";
        yield return $"{cause} among the schedules with {Moved(complete + 1)}, after {done:N0} of {all:N0} places to move one"
            + (complete == 0 ? $", with no fault in {search.Searched:N0} tried." : ".")
            + (wasStopped ? "" : " --tries gives it more.");
    }

    private IEnumerable<string> Describe(Race race, int number) =>
        [
            Heading(race),
            .. Facts(race).Select(line => $"  {line}"),
            .. race.Interleavings.SelectMany<Interleaving, string>(one =>
                ["", $"  {one.Headline}", .. Columns(one).Select(line => $"    {line}")]
            ),
            "",
            .. Commands(race, number).Select(line => $"  {line}"),
            "",
        ];
}
