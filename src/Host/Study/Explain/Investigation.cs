using Akka.Actor;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Reports;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>Replays the parts of a recorded run that it takes to explain its delays.</summary>
internal sealed class Investigation(RecordedRun run, ActorSystem system)
{
    /// <summary>
    /// A delay is watched from this long before it to this long after, for the requests that it waits behind.
    /// </summary>
    private const Micros Margin = 2 * Duration.Second;

    /// <summary>How far on either side of an instant to look for what was waiting then.</summary>
    private const Micros Reach = 20 * Duration.Second;

    private readonly Scenario scenario = run.Scenario;

    public Scenario Scenario => scenario;

    /// <summary>The longest few delays of each kind.</summary>
    public List<Delay> Worst(int each)
    {
        using var end = new Simulation(system, scenario, run.Restore(run.Checkpoint("last")));
        return
        [
            .. Delays.MostTelling(
                end.Chronicle.Waits.Worst.Where(delay => delay.From >= run.CheckpointBefore(0).Time),
                each
            ),
        ];
    }

    /// <summary>What was waiting at an instant, or else the first wait after it.</summary>
    public async Task<List<Delay>> At(Micros time)
    {
        var (timeline, _, _) = await Watch(new(time - Reach, time + Reach), time);
        var tape = timeline
            .Exchanges.Where(exchange => exchange is { Device.IsTape: true, Asked: not null })
            .Select(exchange => new Delay
            {
                Channel = exchange.Channel,
                From = exchange.Asked ?? 0,
                To = exchange.Start ?? timeline.To,
            });
        var interrupts = timeline
            .Exchanges.Where(exchange => exchange.Serviced is not null)
            .Select(exchange => new Delay
            {
                Kind = DelayKind.Processor,
                Channel = exchange.Channel,
                From = exchange.End ?? 0,
                To = exchange.Reentry?.Time ?? exchange.Serviced ?? 0,
            });

        // The run's worst come first, since one of them may reach beyond what was watched.
        var all = Delays
            .MostTelling(
                Worst(int.MaxValue)
                    .Concat(tape)
                    .Concat(interrupts)
                    .DistinctBy(delay => (delay.Kind, delay.Channel, delay.From)),
                int.MaxValue
            )
            .Where(delay => delay.To > Math.Max(time, delay.From))
            .ToList();
        return all.FindAll(delay => delay.From <= time + Duration.Millisecond) is [_, ..] now
            ? now
            : [.. all.Where(delay => delay.From < time + Reach).OrderBy(delay => delay.From).Take(1)];
    }

    public async Task<List<string>> Explain(Delay delay)
    {
        var (timeline, accounts, symbols) = await Watch(new(delay.From - Margin, delay.To + Margin), delay.From);
        return [.. new Explainer(scenario, accounts, timeline, symbols).Explain(delay)];
    }

    /// <summary>What happened within a stretch of the run, and the accounts that it names.</summary>
    public async Task<(Timeline Timeline, List<Account> Accounts)> Replay(Window window)
    {
        var (timeline, accounts, _) = await Watch(new(window.From - 1, window.To + Margin), window.From);
        return (timeline, accounts);
    }

    private async Task<(Timeline, List<Account>, Symbols)> Watch(Window window, Micros symbolsAt)
    {
        var log = new WindowLog(window, ChromeTrace.MostEvents);
        using var simulation = new Simulation(
            system,
            scenario,
            run.Restore(run.CheckpointBefore(window.From)),
            log.Tap
        );
        await simulation.RunThrough(symbolsAt);
        var symbols = new Symbols(simulation);
        await simulation.RunThrough(Math.Min(window.To, run.Reached));
        return (new(log.Events, scenario.Machine.Wiring), [.. simulation.Machine.Ledger.Accounts], symbols);
    }
}
