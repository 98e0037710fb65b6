using System.Net;

namespace BossActors.Tests;

public sealed class DealingTests
{
    private static readonly IPEndPoint One = new(IPAddress.Loopback, 1),
        Other = new(IPAddress.Loopback, 2);
    private readonly JobQueue queue = new();

    [Fact]
    public void A_result_counts_once_and_only_from_the_node_that_has_the_job_now()
    {
        var job = Add();
        var number = job.Parcel.Job;
        queue.Lend(One);
        Assert.Null(queue.Next);
        Assert.Equal((0, 1), (queue.Recall(new(Other, "")), queue.Recall(new(One, ""))));
        Assert.Null(queue.Settle(One, number));
        queue.Lend(Other);
        Assert.Equal(1, queue.Unfinished);

        Assert.Equal(
            [null, null, job, null],
            new[] { (One, number), (Other, number + 1), (Other, number), (Other, number) }.Select(result =>
                queue.Settle(result.Item1, result.Item2)
            )
        );
        Assert.Equal(0, queue.Unfinished);
    }

    [Fact]
    public void A_job_that_was_withdrawn_is_neither_counted_nor_done_again()
    {
        var old = Add();
        queue.Lend(One);
        queue.Clear();
        Add();
        queue.Lend(Other);

        Assert.Null(queue.Settle(Other, old.Parcel.Job));
        Assert.Equal(0, queue.Recall(new(One, "")));
    }

    [Fact]
    public void Jobs_go_by_rank_and_then_in_the_order_in_which_they_came()
    {
        Job[] jobs = [Add(rank: 2), Add(rank: 1), Add(rank: 2), Add(rank: -1)];

        foreach (var i in new[] { 3, 1, 0, 2 })
        {
            Assert.Same(jobs[i], queue.Next);
            queue.Lend(One);
        }
    }

    [Fact]
    public void A_job_that_keeps_ending_its_node_is_named_instead_of_being_tried_for_ever()
    {
        Add();
        for (var loss = 1; loss < JobQueue.MostLosses; loss++)
            Lose();

        Assert.Contains("5 times during the job;", Assert.Throws<NetworkException>(Lose).Message);

        void Lose()
        {
            queue.Lend(One);
            queue.Recall(new(One, "it has stopped answering"));
        }
    }

    // Each of the two cores gets one job to do, and a fifth of a second's work or one more job to have in hand.
    [Theory]
    [InlineData(10_000, 1000, 0, 2 * 21)]
    [InlineData(5_000_000, 1000, 0, 2 * 2)]
    [InlineData(10_000, 3, 0, 2 * 3)]
    [InlineData(10_000, 0, 0, 2)]
    [InlineData(10_000, 1000, 1, 2)]
    public void Short_jobs_go_in_batches_unless_few_are_left_or_they_were_lost_before(
        long took,
        int mostForEachCore,
        int losses,
        int expected
    )
    {
        var load = new NodeLoad { Cores = 2 };
        var first = Add();
        load.Give(first);
        load.Finish(new() { Job = first.Parcel.Job, Took = took });

        var given = 0;
        for (; Add() with { Losses = losses } is var job && load.HasRoomFor(job, mostForEachCore); given++)
            load.Give(job);

        Assert.Equal(expected, given);
    }

    [Fact]
    public void Small_parcels_share_a_packet_and_all_keep_their_order()
    {
        int[] sizes = [10, 10, 200_000, .. Enumerable.Repeat(1_000, 100)];
        var parcels = sizes.Select(
            (size, i) =>
                new Parcel
                {
                    Job = i,
                    Input = new() { Name = new('x', size) },
                }
        );

        var bundles = Bundles.Tie(parcels).ToList();

        Assert.Equal(parcels, bundles.SelectMany(Bundles.Untie));
        Assert.Equal([true, false, true, true], bundles.Select(each => each.CalculateSize() <= PeerLink.LargestPart));
    }

    private Job Add(long rank = 0)
    {
        var job = new Job(new(), () => "the job", _ => { }) { Rank = rank };
        queue.Add(job);
        return job;
    }
}
