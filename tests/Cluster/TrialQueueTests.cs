using System.Net;

namespace BossActors.Tests;

public sealed class TrialQueueTests
{
    private static readonly IPEndPoint One = new(IPAddress.Loopback, 1),
        Other = new(IPAddress.Loopback, 2);
    private readonly TrialQueue book = new([new() { Number = 7, Overrides = { "seed=7" } }]);

    [Fact]
    public void A_result_counts_once_and_only_from_the_node_that_has_the_trial_now()
    {
        book.Lend(One);
        Assert.Null(book.Lend(Other));
        Assert.Equal((0, 1), (book.Recall(new(Other, "")), book.Recall(new(One, ""))));
        Assert.False(book.Settle(One, 7));
        Assert.Equal(7, book.Lend(Other).Number);
        Assert.False(book.IsDone);

        Assert.Equal(
            [false, false, true, false],
            new[] { (One, 7), (Other, 8), (Other, 7), (Other, 7) }.Select(result =>
                book.Settle(result.Item1, result.Item2)
            )
        );
        Assert.True(book.IsDone);
    }

    [Fact]
    public void A_trial_that_keeps_ending_its_node_is_named_instead_of_being_tried_for_ever()
    {
        for (var loss = 1; loss < TrialQueue.MostLosses; loss++)
            Lose();

        Assert.Contains("during the run with seed=7", Assert.Throws<NetworkException>(Lose).Message);

        void Lose()
        {
            book.Lend(One);
            book.Recall(new(One, "it has stopped answering"));
        }
    }
}
