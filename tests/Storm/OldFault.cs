using System.Text.RegularExpressions;

namespace BossActors.Tests.Storm;

/// <summary>A known fault of model 1, and how to tell it from the others in a night that has been shrunk.</summary>
/// <param name="FirstSeed">Where to start looking. If the generator changes, the search only takes longer.</param>
/// <param name="Signs">Patterns that match, in this order, the night's settings, its log and the verdict.</param>
internal sealed record OldFault(string Name, int FirstSeed, Wrong Kind, params string[] Signs)
{
    private const int MostNights = 3000;

    /// <summary>No more lines until the next sign, other than the machine's.</summary>
    private const string Unprompted = @"(\n[^>\n].*)*\n";

    public static readonly ImmutableArray<OldFault> All =
    [
        new(
            "the LOAD key boots the wrong block after a read error",
            8,
            Wrong.BootFailed,
            "tape-read-error, unit = 0, nth = 1,"
        ),
        new(
            "a mistyped call ends the running job",
            138,
            Wrong.JobVanished,
            "BEGINS",
            $"> RS KILL 0 CALL (JOBX|TAPEPRNT) 2{Unprompted}.*(NOT FOUND|REFUSED)",
            "EOJ SUCO"
        ),
        new(
            "a patch to a dumped job is lost",
            88,
            Wrong.Patch,
            "BEGINS",
            "> RS KILL 0 CALL .* [578]",
            "> LO ",
            "IS NONE"
        ),
        new(
            "a symbiont is given the dump tape",
            1335,
            Wrong.RerunPointDenied,
            @"RERUN POINT \d",
            "DEFINE FILE\n> RS 1$",
            "> RS RERUN",
            "NO SUCH RERUN POINT"
        ),
        new(
            "a symbiont and a job share a tape",
            692,
            Wrong.JobOutput,
            @"faults = \[\n\]",
            "DEFINE FILE\n> RS [2-7]$",
            @"> S\d GO",
            "EOJ JOB"
        ),
        new(
            "a restart reads the reel of an older MOUNT",
            120,
            Wrong.JobOutput,
            @"faults = \[\n\]",
            "> RS RERUN",
            "RERUN FROM",
            @"should be ITEM (?<job>\d) (?<reel>\d)\d\d, and is ITEM \k<job> (?!\k<reel>)"
        ),
        new(
            "a listing cut short by RT is DONE",
            129,
            Wrong.Listing,
            "1[12] READ ERROR",
            "> RT",
            "TAPEP... DONE",
            "and is missing"
        ),
        new(
            "a short block repeats old lines",
            118,
            Wrong.Listing,
            @"faults = \[\n\]",
            "TAPEP... DONE",
            "a block is short"
        ),
        new("a second GO erases the first deck", 1, Wrong.CardsErased, "CARDTAPE DONE", "> S5 GO", "CARDTAPE DONE"),
        new(
            "GO without readying the reader moves cards",
            186,
            Wrong.CardsOnTape,
            @"faults = \[\n.*reader-.*\n\]",
            "DEFINE FILE\n> RS 10$",
            "CHECK READER",
            "> S5 GO",
            "CARDTAPE DONE"
        ),
        new(
            "the attendant ignores END OF REEL",
            23,
            Wrong.CardsOnTape,
            @"faults = \[\n.*tape-end.*\n\]",
            "CARDTAPE END OF REEL",
            "> S5 GO",
            "10 NOT READY"
        ),
    ];

    /// <summary>The first night that shows this fault, shrunk, or null.</summary>
    public async Task<PlayedNight> Find(Stage stage)
    {
        foreach (var seed in Enumerable.Range(FirstSeed, MostNights))
        {
            var played = await stage.Play(seed);
            if (played.Verdict?.Kind != Kind)
                continue;
            var small = await Shrinker.Shrink(played, stage);
            if (Shows(small))
                return small;
        }

        return null;
    }

    public bool Shows(PlayedNight played)
    {
        var log = played.Evidence.Log.Select(line => line.ByOperator ? $"> {line.Text}" : line.Text);
        var story = string.Join('\n', [.. NightFiles.Settings(played.Night), .. log, played.Verdict.Detail]);
        return Regex.IsMatch(story, string.Join("(?s:.*?)", Signs), RegexOptions.Multiline);
    }
}
