namespace BossActors.Tests;

/// <summary>The time that the report shows as polling, against what a watcher of every call sees.</summary>
public sealed class PollingTests
{
    [Fact, Manual("IV.F")]
    public async Task Polling_is_the_time_of_the_calls_that_said_not_yet_whether_or_not_loops_are_skipped()
    {
        var scenario = Scenario.Read(ScenarioSource.FromDisk(Repository.Example("night-shift"), []));
        var calls = new Calls();

        var watched = await BenchRun.Of(scenario, [calls]);
        var skipping = await BenchRun.Of(scenario);

        Assert.InRange(calls.NotReady, 10 * Duration.Second, Duration.Minute);
        Assert.InRange(calls.Busy, Duration.Second, Duration.Minute);
        Assert.All([watched, skipping], run =>
        {
            var accounts = run.Simulation.Boss.Accounts;
            Assert.Equal(calls.NotReady, accounts.PolledIn(accounts.Routines.Dispatchers));
            Assert.Equal(calls.Busy, accounts.PolledIn(accounts.Routines.Contingency), 0.03 * calls.Busy);
        });
    }

    /// <summary>Adds up the calls one by one, with no loop skipped.</summary>
    private sealed class Calls : IRunObserver
    {
        public long NotReady { get; private set; }

        /// <summary>Contingencies while the typewriter is at work. A few are its own, one for each character.</summary>
        public double Busy { get; private set; }

        public void Attach(Simulation simulation)
        {
            simulation.Machine.Plain = true;
            var boss = simulation.Boss;
            simulation.Events.Charging += (account, time, work) =>
            {
                if (work >= 0 && RoutineNames.Of((DispatcherWork)work).EndsWith("not ready", StringComparison.Ordinal))
                    NotReady += time;
                else if (account == boss.Accounts.Routines.Contingency && boss.Typing.IsBusy)
                    Busy += time;
            };
        }
    }
}
