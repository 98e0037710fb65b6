using static BossActors.Tests.JobText;

namespace BossActors.Tests;

public sealed class StoppedSupervisorTests
{
    [Fact, Manual("V.E.4")]
    public async Task A_message_to_suco_is_obeyed_after_stop_has_caught_the_supervisor_at_work()
    {
        var bench = With("JOB", Job(statements: Stop)).Program("OTHER", Job()).Set("tape.start-stop-gap = 500ms");

        var run = await bench.Run($"{Bench.Call("JOB")}wait 100ms\npress STOP\ntype RS KILL 2 CALL OTHER 2\nwait 90s");

        Assert.StartsWith("* ", run.Messages[1]);
        Assert.Contains("EOJ OTHER", run.Messages);
    }
}
