using static BossActors.Tests.SymbiontBench;

namespace BossActors.Tests;

/// <summary><c>boss history</c>. BOSS_HISTORIES sets the number of random pairs of programs.</summary>
public sealed class HistoryTests : IDisposable
{
    private const string ShortStretches = "checkpoint-interval = 1s\n";

    private readonly Asking asking = new();

    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("BOSS_HISTORIES") ?? "4", null))];

    public void Dispose() => asking.Dispose();

    [Theory, MemberData(nameof(Seeds))]
    public async Task It_equals_a_plain_log_of_every_access_and_explains_all_that_a_dump_shows(int seed)
    {
        var programs = new RandomSharers(seed);
        var settings = $"{ShortStretches}jitter = 0.2\nseed = {seed}";
        var scenario = asking.Write(RandomSharers.Script, settings, ("main", programs.Main), ("side", programs.Side));
        await asking.Record(scenario).Succeed();
        var plain = await BenchRun.Of(Scenario.Read(ScenarioSource.FromDisk(scenario, [])), [programs]);
        programs.Finish(plain.Core);

        var rows = await asking.History(RandomSharers.Place, "--reads", "--jobs", $"{1 + (seed % 3)}");

        var ofPrograms = rows.Where(row => row[5] is "MAIN" or "SIDE").Select(row => string.Join(',', row)).ToList();
        Assert.Equal(programs.Log, ofPrograms);
        Assert.True(programs.Log.Count(row => row.Contains("SIDE", StringComparison.Ordinal)) > 50);
        Assert.True(asking.Scratch.Summary().SkippedInstructions > 0);
        Assert.Equal(rows.Where(row => row[1] == "write"), await asking.History(RandomSharers.Place));

        // These take in the executive, its buffers and the principal program, which is dumped and read back.
        var random = new Random(seed);
        var instants = Enumerable.Range(0, 12).Select(_ => random.NextInt64(plain.Simulation.Now));
        await asking.AssertExplainsCore(await asking.History("0-5777"), 0, 3072, instants);
    }

    [Fact]
    public async Task In_a_lost_update_it_names_both_stores_in_order()
    {
        await RecordLostUpdate();

        var rows = (await asking.History("BALANCE", "--reads")).Where(row => row[5] is "TELLER" or "BONUS").ToList();

        Assert.Equal(
            [
                "read TELLER teller.utm:12",
                "read BONUS bonus.utm:16",
                "write BONUS bonus.utm:18",
                "write TELLER teller.utm:14",
                "read TELLER teller.utm:17",
            ],
            rows.Select(row => $"{row[1]} {row[5]} {row[6]}")
        );
        var list = (await asking.Boss("history", "last", "TAB2+9", "--last", "2").Succeed()).Out.Split('\n');
        Assert.Matches(@"write .* BALANCE .* :1005 +BONUS +bonus.utm:18  SA 8,BALANCE", list[1]);
        Assert.Matches(@"write .* :1100 +TELLER +teller.utm:14  SA 8,BALANCE", list[2]);
    }

    [Fact]
    public async Task A_window_and_the_last_few_are_parts_of_the_whole()
    {
        await asking.Record(Repository.Example("list-deck"), "--set", "checkpoint-interval=3s").Succeed();
        var whole = await asking.History("2000", "--reads");
        var (from, to) = (long.Parse(whole[7][0], null), long.Parse(whole[^9][0], null));
        var within = whole.Where(row => long.Parse(row[0], null) is var time && time >= from && time < to).ToList();

        Assert.Equal(within, await asking.History("2000", "--reads", "--window", $"{from}us..{to}us"));
        Assert.Equal(within[^3..], await asking.History("2000", "--reads", "--window", $"..{to}us", "--last", "3"));
        Assert.Equal(whole, await asking.History("2000", "--reads", "--last", "100000"));

        // The reader's channel puts each card in the dispatcher's read-in area, and BOSS takes it from there (IV.E).
        var cards = asking.Scratch.Summary().Devices["reader"].Count;
        Assert.Equal(cards, whole.Count(row => row is [_, "write", _, _, _, "reader channel", ""]));
        Assert.Contains(whole, row => row is [_, "read", _, _, _, "BOSS interrupt analyzer", ""]);
    }

    [Fact]
    public async Task It_follows_a_symbiont_that_is_moved()
    {
        const string Counter = """
            $ SYM R
                    USE  3
            BASE    EQU  $
            FIRST   LA   8,TURNS
                    BA   8,(1)
                    SA   8,TURNS
                    LA   8,(01300000+LINE)
                    SLJ  PRRQ
                    NOP
                    SLJ  SLEEP
                    J    FIRST
            SLEEP   + FIRST
                    SLJ  *$+1
                    + PRRL
                    + SAVE
                    + BASE
            ENTRY   J    *SLEEP
            SAVE    RES  9
            TURNS   + 0
            LINE    RES  32
                    END  ENTRY
            """;
        var script = $"{Idle}{CardTape(2)}type RS KILL 0 CALL COUNTER 7\nwait 2s\ntype RS KILL 5 CALL 0\nwait 3s\n";
        var setup = JobText.Job(JobText.DumpCard);
        await asking.Record(asking.Write(script, ShortStretches, ("setup", setup), ("counter", Counter))).Succeed();

        var rows = await asking.History("COUNTER:TURNS");

        var counted = rows.FindAll(row => row[5] == "COUNTER");
        Assert.Equal(Enumerable.Range(1, counted.Count), counted.Select(row => Convert.ToInt32(row[4], 8)));
        Assert.Equal(2, counted.Select(row => row[2]).Distinct().Count());
        var move = rows.FindIndex(row => row[2] == counted[^1][2]);
        Assert.Equal(["BOSS operational control", rows[move - 1][4]], [rows[move][5], rows[move][4]]);
        Assert.Equal(["00000000", "BOSS operational control"], rows[0][4..6]);
        Assert.Contains("TURNS as it was loaded (counter.utm:19", await asking.Origin("COUNTER:TURNS"));
    }

    [Fact]
    public async Task A_patch_is_the_operator_s_and_the_saved_counter_is_the_interrupt_s()
    {
        var script = $"{Bench.Call("SPIN")}wait 1s\ntype LO 171 -1234\nwait 1s\n";
        await asking.Record(asking.Write(script, "", ("spin", " USE 3\nSTART J $\n END START\n"))).Succeed();

        Assert.Equal(["-00001234", "operator", ""], (await asking.History("171"))[^1][4..]);
        Assert.Equal(["interrupt", "spin.utm:2"], (await asking.History("22"))[^1][5..]);
        Assert.Contains("From what the operator keyed in", await asking.Origin("171"));
    }

    [Fact]
    public async Task Every_turn_of_a_task_s_countdown_reads_its_constant()
    {
        var scenario = asking.Scratch.Write(
            "s.conf",
            "tasks.t { at = [0ms], does = \"compute 12ms\" }\nworkload.lasts = 1s"
        );
        await asking.Record(scenario).Succeed();

        var reads = (await asking.History("TASKS:TONE", "--reads")).Count(row => row[5] == "t");

        // A turn takes three cycles of 4 us, and a few cycles go on setting it up.
        Assert.InRange(reads, 995, 1000);
    }

    [Theory]
    [InlineData("NOSUCH", "NOSUCH")]
    [InlineData("AR8", "is a register")]
    [InlineData("100000", "outside core")]
    [InlineData("20-10", "ends before it starts")]
    [InlineData("20-", "is not a place")]
    [InlineData("HELLO:START-20", "must be in one program")]
    [InlineData("HELLO:START+32000", "outside core")]
    [InlineData("20 --last 0", "--last must be")]
    [InlineData("20 --window 5h..", "none of that is in the window")]
    public async Task A_bad_question_is_refused_with_its_cause(string arguments, string cause)
    {
        await asking.Record(Repository.Example("hello")).Succeed();

        await asking.Boss(["history", "last", .. arguments.Split(' ')]).Fail(2, cause);
    }

    [Fact]
    public async Task It_overwrites_no_other_kind_of_file()
    {
        await asking.Record(Repository.Example("hello")).Succeed();
        var notes = asking.Scratch.Write("notes.csv", "mine");

        await asking.Boss("history", "last", "20", "--out", notes).Fail(2, "would be overwritten");

        Assert.Equal("mine", File.ReadAllText(notes));
    }

    private async Task RecordLostUpdate()
    {
        var found = asking.Scratch["found"];
        await Scratch
            .Boss("explore", Repository.Example(Path.Combine("lessons", "lost-update")), "--out", found)
            .Fail(1);
        await asking.Record(Path.Combine(found, "finding-1.conf")).Fail(1);
    }
}
