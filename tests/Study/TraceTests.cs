using System.Text.Json.Nodes;

namespace BossActors.Tests;

public sealed class TraceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Slices_nest_and_each_step_of_each_flow_is_inside_a_slice()
    {
        await scratch.Run(Repository.Example("bad-night"), "--trace").Succeed();
        var events = Events("out");
        var tracks = events.Where(each => each.Phase == "X").ToLookup(each => each.Track);

        foreach (var track in tracks)
        {
            Assert.Contains(events, each => each.Phase == "M" && each.Track == track.Key);
            var open = new Stack<long>();
            foreach (var slice in track.OrderBy(each => each.Time).ThenByDescending(each => each.End))
            {
                while (open.TryPeek(out var end) && end <= slice.Time)
                    open.Pop();
                Assert.True(
                    slice.End > slice.Time && (open.Count == 0 || slice.End <= open.Peek()),
                    $"{slice} sticks out"
                );
                open.Push(slice.End);
            }
        }

        var flows = events.Where(each => each.Id > 0).GroupBy(each => each.Id).ToList();
        Assert.All(flows, flow =>
            Assert.Matches("^st*f$", string.Concat(flow.OrderBy(each => each.Time).Select(each => each.Phase)))
        );
        Assert.All(flows.Where(flow => flow.Key % 20 == 0).SelectMany(flow => flow), step =>
            Assert.Contains(tracks[step.Track], slice => slice.Time <= step.Time && step.Time < slice.End)
        );
        Assert.Contains(flows, flow => flow.Count() == 4);

        // The line that the printer's fault spoils is tried twice.
        Assert.Equal(scratch.Lines("out/printer.txt").Length + 1, events.Count(each => each.Name == "print line"));
    }

    [Fact]
    public async Task A_window_gives_the_same_trace_on_a_run_and_on_its_replay()
    {
        await scratch.Record(scratch["runs.db"], "night-shift", "--trace", "--window", "40s..0:00:42");
        await Scratch
            .Boss(
                "replay",
                "last",
                "--store",
                scratch["runs.db"],
                "--out",
                scratch["again"],
                "--trace",
                "--window",
                "40s..42s"
            )
            .Succeed();

        // Two seconds of a reader at 700 cards a minute.
        var cards = Events("out").FindAll(each => each.Name == "feed card");
        Assert.InRange(cards.Count, 23, 24);
        Assert.All(cards, card => Assert.InRange(card.End, 39_990_000, 42_000_000));
        Recordings.AssertSameFiles(scratch["out"], scratch["again"]);
        await scratch.Run(Repository.Example("list-deck"), "--window", "2m..1m").Fail(2, "--window");
    }

    private List<TraceEvent> Events(string folder) =>
        [
            .. JsonNode
                .Parse(File.ReadAllText(scratch[$"{folder}/trace.json"]))["traceEvents"]
                .AsArray()
                .Select(node => new TraceEvent(
                    (string)node["ph"],
                    (string)node["name"],
                    ((int)node["pid"], (int)node["tid"]),
                    (long)node["ts"],
                    (long)node["ts"] + ((long?)node["dur"] ?? 0),
                    (int?)node["id"] ?? 0
                )),
        ];

    private sealed record TraceEvent(string Phase, string Name, (int, int) Track, long Time, long End, int Id);
}
