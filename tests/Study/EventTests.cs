using System.Globalization;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace BossActors.Tests;

/// <summary><c>boss events</c>.</summary>
public sealed class EventTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Store => scratch["runs.db"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_rows_add_up_to_the_figures_of_the_summary()
    {
        await scratch.Record(Store, "night-shift");
        var summary = scratch.Summary();

        var rows = await Events();

        var times = rows.ConvertAll(row => Number(row["time_us"]));
        Assert.Equal(times.Order(), times);
        Assert.Equal(
            ["dispatch", "function", "interrupt", "request", "switch"],
            rows.Select(row => row["kind"]).Distinct().Order()
        );

        // Each of the 400 cards is asked for, passed on, punched in 200 ms and acknowledged.
        var punch = rows.Where(row => row["device"] == "punch").ToLookup(row => row["kind"]);
        Assert.Equal([400, 400, 400, 400], punch.Select(kind => kind.Count()));
        Assert.Equal(["request", "dispatch", "function", "interrupt"], punch.Select(kind => kind.Key));
        Assert.All(punch["function"], row => Assert.Equal(200_000, Number(row["end_us"]) - Number(row["start_us"])));

        // CARDTAPE gets each card, and then hears that the hopper is empty.
        Assert.Equal(401, rows.Count(row => row["operation"] == "next card" && row["program"] == "CARDTAPE"));
        Assert.Equal(
            summary.TapeQueues.Sum(queue => queue.Served),
            rows.Count(row => row["kind"] == "request" && row["channel"] is "3" or "4")
        );

        var switches = rows.FindAll(row => row["kind"] == "switch");
        Assert.Equal(switches[..^1].Select(row => row["program"]), switches[1..].Select(row => row["running"]));
    }

    [Fact]
    public async Task Dispatches_show_whom_the_manual_s_rule_served_first()
    {
        await scratch.Run(Contest.Write(scratch), "--store", Store).Succeed();

        var rows = await Events();

        var served = rows.FindAll(row => row["kind"] == "dispatch" && row["operation"] == "scatter read")[^7..];
        Assert.Equal(
            ["FILLER 4", "FILLER 4", "PUNCH 1", "PUNCH 1", "PRINTER 2", "MAIN 3", "FILLER 4"],
            served.Select(row => $"{row["program"]} {row["priority_class"]}")
        );
        var request = rows.Single(row => row["kind"] == "request" && row["device"] == "tape5");
        Assert.Equal(request["time_us"], served[^1]["asked_us"]);
    }

    [Fact]
    public async Task Windows_that_meet_give_the_rows_of_the_whole_run_once_each()
    {
        await scratch.Record(Store, "bad-night", "--set", "checkpoint-interval=7s");
        var whole = await Events();

        // One edge is at a checkpoint, and the other at the very time of an event.
        var edge = $"{Number(whole[^2000]["time_us"]) / 1000m}ms";
        List<Row> pieces =
        [
            .. await Events("--window", "..42s"),
            .. await Events("--window", $"42s..{edge}"),
            .. await Events("--window", $"{edge}..9h"),
        ];

        Assert.Equal(whole, pieces);
        Assert.Contains(whole, row => row["error"] == "fault");
    }

    [Fact]
    public async Task A_rerun_s_rows_start_at_its_checkpoint()
    {
        await scratch.Record(Store, "hello", "--set", "checkpoint-interval=5s");
        var later = await Events("--window", "5s..");
        await Scratch.Boss("rerun", "last", "--from", "5.1s", "--store", Store, "--out", scratch["again"]).Succeed();

        Assert.NotEmpty(later);
        Assert.Equal(later, await Events());
        await Boss(scratch["early.csv"], "--window", "..2s").Fail(2, "covers 0:00:05");
    }

    [Fact]
    public async Task A_name_that_looks_like_a_formula_stays_text()
    {
        scratch.Write("-a1.utm", "DUMP   01 DUMP\n        USE  3\nSTART   J    $\n        END  START");
        var script = $"{Bench.Call("-A1")}wait 9s";
        var scenario = scratch.Write("minus.conf", $"programs = [\"-a1.utm\"]\noperator = \"\"\"{script}\"\"\"");
        await scratch.Run(scenario, "--store", Store).Succeed();

        var cells = (await Events()).SelectMany(row => row.Values).ToList();

        Assert.Contains("'-A1", cells);
        Assert.DoesNotContain("-A1", cells);
    }

    [Fact]
    public async Task It_overwrites_no_store_no_input_and_nothing_else_but_its_own_table()
    {
        var empty = scratch.Write("empty.txt", "");
        await scratch.Record(Store, "hello", "--set", $"reader.deck+={empty}");
        var before = File.ReadAllBytes(Store);
        File.CreateSymbolicLink(scratch["link.csv"], Store);

        await Boss(Store).Fail(2, "would be overwritten");
        await Boss(scratch["link.csv"]).Fail(2, "would be overwritten");
        await Boss($"{Store}-wal").Fail(2, "a store needs this name");
        await Boss(empty).Fail(2, "as an input");
        await Boss(scratch.Write("notes.csv", "mine")).Fail(2, "not a table of events");
        await Boss(scratch.Folder).Fail(2, "a folder");

        Assert.Equal(before, File.ReadAllBytes(Store));
        Assert.Empty(File.ReadAllBytes(empty));
        Assert.Equal(["mine"], scratch.Lines("notes.csv"));
    }

    [Fact]
    public async Task A_bad_window_or_an_interruption_leaves_the_earlier_table_as_it_was()
    {
        await scratch.Record(Store, "hello");
        var path = scratch["tables/events.csv"];
        await Boss(path).Succeed();
        var before = File.ReadAllBytes(path);

        await Boss(path, "--window", "9s..2s").Fail(2, "the earlier first");
        await Boss(path, "--window", "1h..").Fail(2, "none of that is in the window");
        await Scratch.Boss(["events", "last", "--store", Store, "--out", path], new(canceled: true)).Fail(130);

        Assert.Equal(before, File.ReadAllBytes(Assert.Single(Directory.GetFiles(scratch["tables"]))));
    }

    private static long Number(string cell) => long.Parse(cell, CultureInfo.InvariantCulture);

    private Task<CommandResult> Boss(string path, params string[] more) =>
        Scratch.Boss(["events", "last", "--store", Store, "--out", path, .. more]);

    private async Task<List<Row>> Events(params string[] more)
    {
        await Boss(scratch["events.csv"], more).Succeed();
        var lines = scratch.Lines("events.csv").Select(line => line.Split(',')).ToList();
        Assert.Equal(["time_us", "kind"], lines[0][..2]);
        return lines[1..]
            .ConvertAll(cells => lines[0].Zip(cells, (name, cell) => (name, cell.Trim('"'))).ToDictionary());
    }
}
