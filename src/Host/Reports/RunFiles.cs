using BossActors.Host.Common;
using BossActors.Host.Engine;

namespace BossActors.Host.Reports;

/// <summary>The files of a run: its paper, cards, reels and reports.</summary>
internal static class RunFiles
{
    public const string SummaryName = "summary.json",
        ReportName = "report.html",
        TraceName = "trace.json";

    private static readonly ImmutableArray<string> Names =
    [
        .. Papers
            .All.SelectMany(paper => new[] { Papers.FileName(paper, false), Papers.FileName(paper, true) })
            .Distinct(),
        OutputFolder.Tapes,
        SummaryName,
        ReportName,
        TraceName,
    ];

    /// <summary>The files that a run can write.</summary>
    public static ImmutableArray<string> NamesFor(bool byHand) =>
        byHand
            ? [.. Names, SavedScript.UsualName, $"{Path.GetFileNameWithoutExtension(SavedScript.UsualName)}-files/"]
            : Names;

    /// <summary>Says where text could not show what was punched, so that those cards would not read back.</summary>
    public static IEnumerable<string> Losses(Snapshot end, bool columnBinary)
    {
        if (columnBinary)
            yield break;
        foreach (var paper in new[] { Paper.Punch, Paper.PunchStackerOne })
        {
            if (FirstLoss(end.Paper(paper)) is not { } place)
                continue;
            yield return $"{Papers.FileName(paper, columnBinary)}: {place} has holes that are no character, which text cannot "
                + "keep; set punch.format = binary";
        }
    }

    /// <summary>Every reel that has been written on, with the name of its file.</summary>
    public static IEnumerable<(string Name, Medium Content)> Reels(
        Simulation simulation,
        Snapshot end,
        Func<int, bool>? onUnit = null
    )
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (
            var (sticker, reel) in simulation.Operator.Library.Written(unit =>
                TapeDrive.ReelOf(end.Device(new(unit)), end.Chunks)
            )
        )
        {
            var stem =
                sticker.Text.Length > 0
                    ? string.Concat(
                        sticker.Text.Select(character => char.IsAsciiLetterOrDigit(character) ? character : '-')
                    )
                    : $"unit{sticker.Unit:00}";
            var name = stem;
            for (var copy = 2; !names.Add(name); copy++)
                name = $"{stem}.{copy}";
            if (onUnit?.Invoke(sticker.Unit) != false)
                yield return ($"tapes/{name}.tap", reel.Content);
        }
    }

    public static IEnumerable<(string Name, Medium Content)> PaperFiles(Snapshot state, bool columnBinary) =>
        Papers
            .All.Where(paper => Papers.IsAlwaysWritten(paper) || state.Paper(paper).Length > 0)
            .Select(paper => (Papers.FileName(paper, columnBinary), state.Paper(paper)));

    /// <summary>The files that are not known until the end of a run.</summary>
    public static List<(string Name, Medium Content)> Closing(
        Simulation simulation,
        Snapshot end,
        Summary summary,
        StudyFiles study
    ) => [.. Reels(simulation, end), .. Reports(simulation, summary, study)];

    /// <summary>Writes the rest of the paper, and the reels, while the reports are made. Returns every file of the run.</summary>
    public static async Task<List<(string Name, Medium Content)>> Finish(
        OutputFolder folder,
        PaperWriter paper,
        Simulation simulation,
        Snapshot end,
        Summary summary,
        StudyFiles study
    )
    {
        var reels = Reels(simulation, end).ToList();
        var making = Task.Run(() => Reports(simulation, summary, study));
        try
        {
            await paper.CatchUp(simulation);
            Write(folder, reels);
        }
        finally
        {
            await ((Task)making).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        var reports = await making;
        Write(folder, reports);
        return [.. PaperFiles(end, simulation.Scenario.Devices.Punch.ColumnBinary), .. reels, .. reports];
    }

    private static List<(string Name, Medium Content)> Reports(Simulation simulation, Summary summary, StudyFiles study)
    {
        var json = Task.Run(summary.ToJson);
        return
        [
            .. TaskFiles.Of(simulation),
            .. study.Make(simulation, summary),
            .. simulation.Scenario.Source.ByHand ? SavedScript.Files(SavedScript.UsualName, simulation) : [],
            (SummaryName, Medium.Of(System.Text.Encoding.UTF8.GetBytes(json.GetAwaiter().GetResult()))),
        ];
    }

    private static string? FirstLoss(Medium text)
    {
        var card = 1L;
        foreach (var chunk in text.Chunks)
        {
            // No card is split between chunks, and only the mark for such holes is beyond ASCII.
            var bytes = chunk.Bytes.Span;
            var mark = bytes.IndexOfAnyExceptInRange((byte)0, (byte)127);
            card += (mark < 0 ? bytes : bytes[..mark]).Count((byte)'\n');
            if (mark >= 0)
                return $"card {card}, column {mark - bytes[..mark].LastIndexOf((byte)'\n')}";
        }

        return null;
    }

    private static void Write(OutputFolder folder, List<(string Name, Medium Content)> files)
    {
        foreach (var (name, content) in files)
            folder.Write(name, content.CopyTo);
    }
}
