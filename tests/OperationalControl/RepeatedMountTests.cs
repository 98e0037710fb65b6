using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class RepeatedMountTests
{
    private const string ReadInSilence = "LA 8,(2*04000000+01300000+HEAD); SLJ RTRQ; NOP; SLJ RTVF; J $-1";

    /// <summary>A wrong reel goes up while a restart is asking for the first, so BOSS has to ask again.</summary>
    [Fact, Manual("III.I.2.d")]
    public async Task A_reel_that_is_asked_for_twice_is_not_read_again_as_the_next()
    {
        var job = Job(DumpCard + Card("IN", 2, "INPUT"), $"SLJ RERUN; {ReadInSilence}; {Swap(2)}; {Get(2)}");
        var bench = With("JOB", job)
            .Reels("IN", "ONE")
            .Reels("OTHER", "ODD")
            .File("two.txt", "TWO\n")
            .Set("attendant.handling-time = 300ms");

        var run = await bench.Run(
            $"""
            {Bench.Call("JOB")}expect MOUNT IN-02
            wait 5s
            type RS RERUN
            wait 500ms
            mount 2 reel OTHER-01
            wait 30s
            mount 2 two.txt
            wait 9s
            """
        );

        Assert.Equal(3, run.Messages.Count(line => line == "MOUNT IN-01 ON 02"));
        Assert.Equal(["GOT TWO "], run.Messages.Where(line => line.StartsWith("GOT", StringComparison.Ordinal)));
    }
}
