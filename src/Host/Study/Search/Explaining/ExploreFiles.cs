using System.Net;
using System.Text.Json;
using BossActors.Host.Common;
using BossActors.Host.Reports;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>Writes what a search has found: as text, as JSON, as a page, and as a scenario for each finding.</summary>
internal sealed class ExploreFiles(Exploration search, ExploreOptions options, Scenario scenario, ExploreText text)
{
    private const string TextName = "explore.txt";
    private const string JsonName = "explore.json";
    private const string PageName = "explore.html";

    public static IEnumerable<string> Names =>
        [TextName, JsonName, PageName, .. Enumerable.Range(1, FindingFile.Most).Select(FindingFile.NameOf)];

    public void Write(OutputFolder folder)
    {
        folder.Write(TextName, string.Concat(text.Lines.Select(line => $"{line}\n")));
        folder.Write(JsonName, WriteJson);
        folder.Write(PageName, Page());
        foreach (var (i, race) in search.Races.Index())
            folder.Write(FindingFile.NameOf(i + 1), FindingFile.TextOf(race, scenario, search.OverridesOf(race.Seed)));
    }

    private static string Tag(string name, string content) => $"<{name}>{WebUtility.HtmlEncode(content)}</{name}>\n";

    private static string Table(Interleaving interleaving)
    {
        var parties = interleaving.Accesses.Select(access => access.Who).Distinct().ToList();
        var rows = interleaving.Accesses.Select(access =>
            $"<tr>{Tag("td", Duration.Instant(access.Time))}{string.Concat(parties.Select(who => Tag("td", who == access.Who ? ExploreText.Cell(access) : "")))}</tr>"
        );
        return $"{Tag("h3", interleaving.Headline)}<table><tr>{string.Concat(parties.Prepend("Time").Select(who => Tag("th", who)))}</tr>{string.Concat(rows)}</table>\n";
    }

    private string Page()
    {
        var findings = search.Races.Select(
            (race, i) =>
                Tag("h2", ExploreText.Heading(race).TrimEnd(':'))
                + Tag("pre", string.Join('\n', ExploreText.Facts(race)))
                + string.Concat(race.Interleavings.Select(Table))
                + Tag("pre", string.Join('\n', text.Commands(race, i + 1)))
        );
        var title = $"{scenario.Name}: the search for races";
        return Resources
            .Text("Pages/explore.html")
            .Replace(
                "<!-- content -->",
                Tag("title", title)
                    + Tag("h1", title)
                    + string.Concat([
                        .. text.Verdict.Select(line => Tag("p", line)),
                        .. findings,
                        .. text.Notes.Select(line => Tag("p", line)),
                    ]),
                StringComparison.Ordinal
            );
    }

    private void WriteJson(Stream file)
    {
        using var json = new Utf8JsonWriter(file, new() { Indented = true, NewLine = "\n" });
        json.Object(null, () =>
        {
            json.WriteNumber("tries", search.Tries);
            json.WriteNumber(
                "completeDepth",
                search.Races.Count > 0
                    ? Math.Min(search.Search?.CompleteDepth ?? 0, ShallowestFinding - 1)
                    : search.Search?.CompleteDepth ?? 0
            );
            json.WriteNumber("depth", options.Depth);
            json.WriteNumber("jitter", options.Jitter);
            json.WriteNumber("budget", search.Budget);
            json.WriteNumber("searched", search.Searched);
            json.WriteNumber("sampled", search.Sampled);
            json.WriteNumber("rejoined", search.Rejoined);
            json.WriteNumber("seeds", search.Seeds);
            json.Objects("findings", search.Races.Index(), each => WriteRace(json, each.Item, each.Index + 1));
            json.Strings("notes", search.Notes);
        });
    }

    /// <summary>A depth is called complete only if it is also free of faults.</summary>
    private int ShallowestFinding =>
        search.Races.Min(race => race.Seed > 0 ? int.MaxValue : Math.Max(1, race.Moves.Length));

    private static void WriteRace(Utf8JsonWriter json, Race race, int number)
    {
        json.WriteString("kind", race.Symptom.Kind);
        json.WriteString("text", race.Symptom.Text);
        json.WriteString("expected", race.Symptom.Expected);
        json.WriteString("actual", race.Symptom.Actual);
        json.WriteString("file", FindingFile.NameOf(number));
        json.WriteNumber("timeUs", race.Instant);
        json.WriteNumber("seed", race.Seed);
        json.Strings("schedule", race.Moves.Select(move => ScheduleText.Write(move.Line)));
        json.Strings(
            "explanation",
            race.Interleavings.Select(one => one.Sentence).Concat(race.Breach?.Instructions ?? [])
        );
    }
}
