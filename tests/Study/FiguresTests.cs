namespace BossActors.Tests;

/// <summary>The figures of the report, against things worked out in another way.</summary>
public sealed class FiguresTests
{
    private static readonly Lazy<Task<(BenchRun Run, Waits Seen)>> FullLoad = new(async () =>
    {
        var seen = new Waits();
        return (
            await BenchRun.Of(
                Scenario.Read(
                    ScenarioSource.FromDisk(Repository.Example("full-load"), ["vars.minutes=2", "jitter=0.1"])
                ),
                [seen]
            ),
            seen
        );
    });

    public static TheoryData<string> Examples => ["list-deck", "bad-night", "payroll"];

    [Theory, MemberData(nameof(Examples))]
    public async Task Shares_of_the_processor_add_up_to_the_simulated_time_in_the_summary_the_samples_and_the_slices(
        string example
    )
    {
        var run = await Bench.Example(example);
        var (chronicle, accounts) = (run.Simulation.Chronicle, run.Simulation.Machine.Ledger.Accounts.ToList());
        var timeline = new Timeline(chronicle.Events, run.Simulation.Scenario.Machine.Wiring);

        Assert.Equal(1, run.Summary.Programs.Sum(program => program.ProcessorShare), 9);
        Assert.All(chronicle.Diary.Where(entry => entry.Totals is not null), sample =>
            Assert.Equal(sample.Time, sample.Totals.Accounts.Sum())
        );
        Assert.Equal(
            timeline.Slices.Skip(1).Select(slice => slice.Start),
            timeline.Slices.SkipLast(1).Select(slice => slice.End)
        );
        Assert.Equal(run.Simulation.Now, timeline.To);
        foreach (
            var (number, account) in accounts
                .Index()
                .Where(each => each.Item.Kind is AccountKind.Principal or AccountKind.Symbiont)
        )
            Assert.Equal(
                account.Time,
                timeline
                    .Slices.Where(slice => slice.Account == number)
                    .Sum(slice => slice.End - slice.Start - slice.Polled)
            );
    }

    [Fact]
    public async Task Little_s_law_holds_on_both_tape_queues()
    {
        var (run, seen) = await FullLoad.Value;

        Assert.All(run.Summary.TapeQueues, queue =>
        {
            var stays = seen.Requests.FindAll(request => request.Channel == queue.Channel);
            var arrivalsPerMicrosecond = (double)stays.Count / run.Simulation.Now;
            Assert.True(queue.MeanLength > 1);
            Assert.Equal(1, arrivalsPerMicrosecond * stays.Average(request => request.Stay) / queue.MeanLength, 0.01);
        });
    }

    [Fact]
    public async Task The_quantiles_of_each_class_are_within_one_percent_of_those_of_its_sorted_waits()
    {
        var (run, seen) = await FullLoad.Value;

        Assert.Equal(
            ["read 1", "read 2", "read 3", "write 1", "write 2"],
            run.Summary.TapeWaits.Select(waits => $"{waits.Channel} {waits.Class}").Order()
        );
        Assert.All(run.Summary.TapeWaits, figures =>
        {
            var sorted = seen
                .Requests.Where(request => request.Channel == figures.Channel && request.Slot + 1 == figures.Class)
                .Select(request => request.Wait)
                .Order()
                .ToList();
            Assert.Equal((sorted.Count, sorted[^1]), (figures.Count, figures.WorstUs));
            Assert.Equal(1, (double)figures.MedianUs / sorted[(int)Math.Ceiling(0.5 * sorted.Count) - 1], 0.01);
            Assert.Equal(1, (double)figures.P99Us / sorted[(int)Math.Ceiling(0.99 * sorted.Count) - 1], 0.01);
        });
    }

    [Fact]
    public void A_confidence_interval_is_that_of_the_t_table()
    {
        // The mean is 4 and the variance 10; the table gives 2.776 for four degrees of freedom.
        var estimate = Estimate.Of([1, 2, 3, 5, 9]);

        Assert.Equal(4, estimate.Mean, 9);
        Assert.Equal(2.776 * Math.Sqrt(10.0 / 5), estimate.Margin, 0.001);
    }

    private sealed class Waits : IRunObserver
    {
        private Simulation simulation;

        public List<(string Channel, int Slot, long Wait, long Stay)> Requests { get; } = [];

        public void Attach(Simulation simulation)
        {
            this.simulation = simulation;
            simulation.Events.Served += Served;
        }

        private void Served(int channel, TapeRequest request, long ended) =>
            Requests.Add(
                (
                    channel == 4 ? "read" : "write",
                    request.Slot,
                    Math.Max(0, request.Started - request.Since),
                    simulation.Now - request.Since
                )
            );
    }
}
