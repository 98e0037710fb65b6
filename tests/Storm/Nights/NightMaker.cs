namespace BossActors.Tests.Storm;

/// <summary>Plans the work of a night from its seed.</summary>
internal sealed class NightMaker
{
    private readonly Dice dice;

    private NightMaker(int seed) => dice = new(seed);

    public static Night Make(int seed) => new NightMaker(seed).Plan(seed);

    private static string[] Items(string prefix, int first, int count) =>
        [.. Enumerable.Range(first, count).Select(number => $"{prefix} {number:000}")];

    private Night Plan(int seed)
    {
        var jobs = Jobs();
        var startsFromCards = dice.Percent(8);
        var symbionts = Symbiont.All.Where(_ => dice.Percent(50)).ToList();
        if (startsFromCards)
            symbionts.Remove(Symbiont.Reader);
        var targets = new Targets(dice, jobs, symbionts, startsFromCards);
        var whims = new Whims(dice, targets);
        var mishaps = Dice.Several(dice.OneOf(0, 1, 1, 2, 3, 4), new Mishaps(dice, targets).Next);
        var hastyAnswers = mishaps.Where(_ => dice.Percent(50)).Select(whims.AnswerTo).ToList();
        return new()
        {
            Seed = seed,
            Tempo = new(
                CharactersPerSecond: dice.OneOf(10, 30, 100),
                TapeGap: dice.OneOf(40, 80, 150) * Duration.Millisecond,
                Handling: dice.Milliseconds(200, dice.OneOf(1500, 4000, 8000)),
                Reaction: dice.Milliseconds(100, 1500)
            ),
            Jobs = jobs,
            Calls = Calls(jobs, symbionts),
            PrintReel = ListReel("print", "LINE"),
            PunchReel = ListReel("punch", "HOLE"),
            Decks = startsFromCards ? [] : Decks(),
            StartsFromCards = startsFromCards,
            Faults = [.. mishaps.Select(mishap => mishap.Fault)],
            Whims = [.. hastyAnswers, .. Dice.Several(dice.OneOf(0, 1, 2, 3, 4, 6, 9), whims.Next)],
            StrayEntries = Dice.Several(dice.OneOf(0, 0, 0, 1, 2), whims.StrayEntry),
            CallsBesideJobs = dice.Percent(60),
            PutsUnitsBack = dice.Percent(33),
            WalksOutAtLine = dice.Percent(15) ? dice.Between(5, 90) : null,
            AnswerToLoss = dice.OneOf("G", "RS RERUN", "RS RERUN", "RS KILL 2 CALL 0"),
        };
    }

    private ImmutableArray<CopyJob> Jobs()
    {
        var count = dice.OneOf(1, 1, 2, 2, 3);
        List<CopyJob> jobs = [];
        for (var number = 1; number <= count; number++)
        {
            var producer = jobs is [.., { SavesOutput: true } before] ? before : null;
            var reels = producer is null ? InputReels(number) : [];
            var entries = dice.Shuffled(Enumerable.Range(2, 6));
            jobs.Add(
                new()
                {
                    Number = number,
                    InputReels = reels,
                    Producer = producer,
                    Entries = new(
                        Input: entries[0],
                        Output: entries[1],
                        InputAlternate: reels.Length > 1 && dice.Percent(50) ? entries[2] : null,
                        OutputAlternate: dice.Percent(50) ? entries[3] : null,
                        Work: dice.Percent(25) ? entries[4] : null
                    ),
                    SavesOutput = number < count && dice.Percent(50),
                    HasNextCard = number < count && dice.Percent(50),
                    BlocksPerReel = dice.OneOf(3, 4, 5, 99),
                    BlocksPerPoint = dice.Between(2, 5),
                }
            );
        }

        return [.. jobs];
    }

    private ImmutableArray<DataReel> InputReels(int job)
    {
        var count = dice.Between(1, 3);
        List<DataReel> reels = [];
        for (var reel = 1; reel <= count; reel++)
        {
            var blocks = Items($"ITEM {job}", reel * 100, dice.Between(4, 11)).Chunk(3).ToArray();
            var end = reel < count ? ReelEnd.MoreFollows : ReelEnd.EndOfFile;
            reels.Add(DataReel.Of($"in{job}-{reel}", blocks, end, badBlock: SometimesOneOf(blocks, percent: 3)));
        }

        return [.. reels];
    }

    private DataReel ListReel(string name, string prefix)
    {
        var blocks = Items(prefix, 1, dice.Between(5, 24)).Chunk(dice.OneOf(2, 4, 10)).ToArray();
        var badBlock = SometimesOneOf(blocks, percent: 8);
        var shortBlock = SometimesOneOf(blocks, percent: 5);
        return DataReel.Of(name, blocks, ReelEnd.EndOfFile, badBlock, shortBlock);
    }

    private int SometimesOneOf(string[][] blocks, int percent) =>
        dice.Percent(percent) ? dice.Between(0, blocks.Length - 1) : -1;

    private ImmutableArray<ImmutableArray<string>> Decks()
    {
        ImmutableArray<string> first = [.. Items("CARD", 100, dice.Between(8, 45))];
        ImmutableArray<string> second = [.. Items("CARD", 200, dice.Between(1, 15))];
        return dice.Percent(35) ? [first, second] : [first];
    }

    /// <summary>The first job comes first, since a symbiont needs its dump tape.</summary>
    private ImmutableArray<string> Calls(ImmutableArray<CopyJob> jobs, List<Symbiont> symbionts)
    {
        var calls = jobs.Select(job => job.Name).ToList();
        foreach (var symbiont in symbionts)
            calls.Insert(dice.Between(1, calls.Count), symbiont.Name);
        return [.. calls];
    }
}
