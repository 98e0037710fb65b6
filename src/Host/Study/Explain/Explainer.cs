using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>Says in plain sentences why something waited, from the events around it.</summary>
/// <param name="symbols">Of the machine as it was when the delay began.</param>
internal sealed class Explainer(Scenario scenario, IReadOnlyList<Account> accounts, Timeline timeline, Symbols symbols)
{
    /// <summary>A request that later ones overtake this often is starving.</summary>
    private const int Starving = 4;

    /// <summary>How many of those who had the processor a sentence names.</summary>
    private const int MostNamed = 4;

    /// <summary>A principal program that symbionts keep from the processor for this long is starving.</summary>
    private const Micros StarvingTime = Duration.Second;

    public IEnumerable<string> Explain(Delay delay) =>
        delay.Kind switch
        {
            DelayKind.Tape => RequestOf(delay) is { } request ? TapeWait(request, new(delay.From, delay.To)) : [],
            DelayKind.MissedCycle => MissedCycle(delay),
            DelayKind.Principal => PrincipalWait(new(delay.From, delay.To)),
            _ => ProcessorWait(delay),
        };

    private Exchange? RequestOf(Delay delay) =>
        timeline.Exchanges.Find(exchange => exchange.Channel == delay.Channel && exchange.Asked == delay.From);

    private string RankOf(Exchange request)
    {
        if (request.Slot is null)
            return "";
        var inClass = $" in class {ClassOf(request)}";
        if (!request.IsDemand)
            return inClass;
        return WasDemandThroughout(request) ? $"{inClass}, as a demand" : $"{inClass}, and later made it a demand";
    }

    private IEnumerable<string> TapeWait(Exchange request, Window wait)
    {
        var length = Duration.Describe(wait.To - wait.From);
        var outcome = request.Start is null
            ? $"It was still waiting {length} later, at {Duration.Clock(wait.To)}."
            : $"The synchronizer started it {length} later.";
        yield return $"At {Duration.Clock(wait.From)} {NameOf(request)} asked for a {request.Name} "
            + $"on unit {request.Device.Number}{RankOf(request)}. {outcome}";

        var others = timeline.Exchanges.FindAll(other =>
            other != request && other.Channel == request.Channel && Held(other, wait) > 0
        );
        var holders = others
            .GroupBy(other => other.IsRetry ? "error recovery" : $"{NameOf(other)} (class {ClassOf(other)})")
            .OrderByDescending(TimeHeld)
            .Select(group =>
                $"{group.Key} for {Duration.Describe(TimeHeld(group))} in {Count(group.Count(), "function")}"
            );
        if (others.Count > 0)
            yield return $"Meanwhile the channel was held by {List(holders)}.";

        var before = others.FindAll(other =>
            !other.IsRetry && !request.PassedOver.Exists(choice => Winner(choice).Asked == other.Asked)
        );
        if (before.Count > 0)
            yield return $"It found {Count(before.Count, "function")} already in the active and standby places, from which a dispatcher never takes one back.";
        foreach (var rule in request.PassedOver.GroupBy(choice => Rule(choice, request)))
            yield return $"It was passed over {Times(rule.Count())} because {rule.Key}.";

        var overtaken = request.PassedOver.Count(choice => Winner(choice).Asked > request.Asked);
        if (overtaken >= Starving)
            yield return $"This is starvation: {overtaken} requests that were made after it were served before it.";
        if (request.Slot is null)
            yield break;
        var lower = others.FindAll(other => other.Slot is not null && Outranks(request, other));
        if (lower.Count > 0)
        {
            var cause = lower.TrueForAll(before.Contains)
                ? "since a function in hand cannot be pre-empted"
                : $"since the policy '{scenario.Boss.PolicyName}' put it second";
            yield return $"This is priority inversion: it waited {Duration.Describe(TimeHeld(lower))} "
                + $"behind {List(lower.Select(NameOf).Distinct())}, of lower priority, {cause}.";
        }

        Micros TimeHeld(IEnumerable<Exchange> some) => some.Sum(other => Held(other, wait));
    }

    private IEnumerable<string> PrincipalWait(Window wait)
    {
        var slices = timeline.Slices.FindAll(slice =>
            wait.Overlap(slice.Start, slice.End) > 0 && accounts[slice.During].Kind == AccountKind.Symbiont
        );
        if (slices is not [var first, ..])
            yield break;
        var symbiont = accounts[first.During].Name;
        var length = wait.To - wait.From;
        var principal = timeline
            .Slices.Where(slice => slice.Start < wait.From || slice.Start >= wait.To)
            .OrderBy(slice => slice.Start < wait.To)
            .Select(slice => accounts[slice.During])
            .FirstOrDefault(account => account.Kind == AccountKind.Principal)
            ?.Name
            ?? "the principal program";
        yield return $"At {Duration.Clock(wait.From)} {symbiont} took the processor, and did not release it for {Duration.Describe(length)}.";

        // The calls are the dispatcher's time, and the loop around them takes a little more.
        var polled = slices.Sum(slice => slice.Polled);
        var typing = timeline
            .Exchanges.Where(exchange => exchange.Device == DeviceId.Typewriter)
            .Sum(exchange => Held(exchange, wait));
        var own = timeline
            .Exchanges.Where(exchange => exchange.Account == first.During && exchange.Device != DeviceId.Typewriter)
            .Sum(exchange => wait.Overlap(exchange.Asked ?? exchange.Start ?? wait.To, exchange.End ?? wait.To));
        var calls =
            2 * typing > length && 2 * own < length
                ? "asking for the typewriter, which was busy"
                : "calls that only answered \"not ready\"";
        if (2 * polled > length)
            yield return $"It was waiting, not working: {100 * polled / length}% of that time went on {calls}.";
        yield return $"BOSS never takes the processor from a symbiont to give it back, so {principal} could not run (manual IV.C.2).";
        if (length >= StarvingTime)
            yield return $"This is starvation: {principal} would have waited for as long as {symbiont} went on.";
    }

    private IEnumerable<string> ProcessorWait(Delay delay)
    {
        var wait = new Window(delay.From, delay.To);
        var device = Delays.ChannelName(delay.Channel, scenario);
        var exchange = timeline.Exchanges.Find(exchange =>
            exchange.Channel == delay.Channel && exchange.End == delay.From
        );
        var taken = exchange?.Serviced is { } serviced
            ? $" Its interrupt was taken {Duration.Describe(serviced - wait.From)} later"
            : "";
        var entered = exchange?.Reentry is var (time, account)
            ? $", and {accounts[account].Name} was re-entered after {Duration.Describe(time - wait.From)}"
            : "";
        yield return $"At {Duration.Clock(wait.From)} a function of the {device} ended.{taken}{entered}{(taken.Length > 0 ? "." : "")}";
        foreach (var sentence in Processor(wait, exchange?.Reentry?.Account))
            yield return sentence;
        if (delay.Kind == DelayKind.LostCards)
            yield return $"The reader has no clutch, so the cards on their way through are lost unless its next function comes within {Duration.Describe(scenario.Devices.Reader.Window)}.";
    }

    private IEnumerable<string> MissedCycle(Delay delay)
    {
        var idle = new Window(delay.From, delay.To);
        var device = Delays.ChannelName(delay.Channel, scenario);
        yield return $"From {Duration.Clock(idle.From)} the {device} stood idle for {Duration.Describe(idle.To - idle.From)}, with work still to do.";
        var user = timeline
            .Exchanges.Where(exchange => exchange.Channel == delay.Channel)
            .Select(exchange => exchange.Account ?? exchange.Reentry?.Account)
            .LastOrDefault(account => account is not null);
        var tapes = timeline
            .Exchanges.Where(exchange => exchange.Device.IsTape && exchange.Account == user && user is not null)
            .Select(exchange =>
                (Request: exchange, Cost: idle.Overlap(exchange.Asked ?? 0, exchange.End ?? timeline.To))
            )
            .Where(each => each.Cost > 0)
            .OrderByDescending(each => each.Cost)
            .ToList();
        if (tapes is [{ Request: { Asked: { } asked } request, Cost: var cost }, ..] && 2 * cost >= idle.To - idle.From)
        {
            yield return $"{NameOf(request)}, which drives it, was waiting for tape.";
            foreach (var sentence in TapeWait(request, new(asked, Math.Max(asked, request.Start ?? timeline.To))))
                yield return sentence;
        }
        else if (tapes.Sum(each => Held(each.Request, idle)) is var moving && 2 * moving >= idle.To - idle.From)
        {
            yield return $"{NameOf(tapes[0].Request)}, which drives it, was waiting for tape: for {Count(tapes.Count, "function")} of its own, which took {Duration.Describe(moving)}.";
        }
        else
        {
            foreach (var sentence in Processor(idle, user))
                yield return sentence;
        }
    }

    /// <summary>Who had the processor during a wait, and by which rule they kept it from a program.</summary>
    private IEnumerable<string> Processor(Window wait, int? waiter)
    {
        var turns = timeline
            .Slices.Where(slice => wait.Overlap(slice.Start, slice.End) > 0)
            .GroupBy(slice => slice.Account)
            .Select(turn => new Share(
                Account: turn.Key,
                Time: turn.Sum(slice => wait.Overlap(slice.Start, slice.End)),
                Polled: turn.Sum(slice => slice.Polled)
            ))
            .OrderByDescending(turn => turn.Time)
            .ToList();
        if (turns is not [var (most, time, polled), ..])
            yield break;
        var named = turns
            .Take(MostNamed)
            .Select(turn => $"{accounts[turn.Account].Name} for {Duration.Describe(turn.Time)}");
        yield return $"Meanwhile the processor went to {List(named)}.";

        var holder = accounts[most];
        var heldUp = timeline.Exchanges.Find(exchange =>
            exchange.End >= wait.From - 1 && exchange.End <= wait.To && exchange.PreventedAt is not null
        );
        if (heldUp is { PreventedAt: { } at })
        {
            holder = accounts[timeline.Slices.FindLast(slice => slice.Start <= wait.From).During];
            var line = symbols.SourceOf(at) is { } source
                ? $" ({Path.GetFileName(source.Place.File)}:{source.Place.Line})"
                : "";
            yield return $"{holder.Name} was at {symbols.Describe(at)}{line} with interrupts prevented, and no dispatcher runs until they are allowed again.";
            if (holder.Kind == AccountKind.Principal)
                yield return "This is priority inversion: the principal program, which should yield to any interrupt, held up a peripheral.";
        }
        else if (holder.Kind == AccountKind.Hardware || holder.Name == Accounts.DispatchersName)
        {
            yield return "Each word that a channel moves takes a cycle from the processor, and interrupts are taken one at a time, the lowest channel first.";
        }
        else if (holder.Kind is AccountKind.Supervisor or AccountKind.Idle)
        {
            yield return "SUCO holds the symbionts while it loads a program or waits for an answer.";
        }
        else if (holder.Kind == AccountKind.Symbiont && most != waiter)
        {
            var looping = 2 * polled > time ? ", looping through a verifier instead of releasing" : "";
            yield return scenario.Boss.SymbiontsNest
                ? $"{holder.Name} had the processor{looping}, and a symbiont that it has interrupted goes on only when it releases."
                : $"{holder.Name} had the processor{looping}, and dispatch.symbionts-nest is off, so no other symbiont could interrupt it.";
        }
    }

    private string Rule(Happening choice, Exchange request)
    {
        var winner = Winner(choice);
        var loser = choice.Candidates.First(candidate => candidate.Asked == request.Asked);
        return StandardPolicies.ByName.GetValueOrDefault(scenario.Boss.PolicyName)?.Invoke() is RankingPolicy policy
            ? policy.Reason(AsReservation(winner), AsReservation(loser))
            : $"the policy '{scenario.Boss.PolicyName}' chose class {winner.PriorityClass}";
    }

    /// <summary>As much of a reservation as the chronicle keeps.</summary>
    private static Reservation AsReservation(Candidate candidate) =>
        new()
        {
            Slot = candidate.Slot,
            PriorityClass = candidate.PriorityClass,
            IsDemand = candidate.Demand,
            IsPrincipal = candidate.Principal,
        };

    private static Candidate Winner(Happening choice) =>
        choice.Candidates.First(candidate => candidate.Slot == choice.Detail);

    private static Micros Held(Exchange exchange, Window wait) =>
        exchange is { Start: { } start, End: { } end } ? wait.Overlap(start, end) : 0;

    private static string Count(int count, string thing) => $"{count:N0} {thing}{(count == 1 ? "" : "s")}";

    private static string Times(int count) => count == 1 ? "once" : Count(count, "time");

    private static string List(IEnumerable<string> items) =>
        items.ToList() is { Count: > 1 } all ? $"{string.Join(", ", all[..^1])} and {all[^1]}" : string.Concat(items);

    private static bool WasDemandThroughout(Exchange request) =>
        request.IsDemand
        && request.PassedOver.TrueForAll(choice => choice.Candidates.First(one => one.Asked == request.Asked).Demand);

    // A program makes its demand in its own core, unseen, so a request ranks as one only where a dispatcher found it
    // so.
    private bool Outranks(Exchange request, Exchange other)
    {
        var demand = request.PassedOver.Exists(choice =>
            Winner(choice).Asked == other.Asked && choice.Candidates.First(one => one.Asked == request.Asked).Demand
        );
        return (demand ? 0 : 1, ClassOf(request)).CompareTo((other.IsDemand ? 0 : 1, ClassOf(other))) < 0;
    }

    private int ClassOf(Exchange exchange) => scenario.Boss.ClassOf(exchange.Channel, exchange.Slot ?? 0);

    private string NameOf(Exchange exchange) =>
        exchange.Account is { } account ? Simulation.ProgramName(accounts[account]) : "a program";

    /// <summary>How much of a wait an account had the processor for, and how much of that it spent polling.</summary>
    private readonly record struct Share(int Account, Micros Time, Micros Polled);
}
