using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Live;

/// <summary>Carries out the verbs of the operator's script, when a person enters them.</summary>
internal sealed class OperatorLines(LiveSession session)
{
    private const Micros LongestTyping = Duration.Minute;

    private TimeTravel Travel => session.Travel;

    private Debugger Debugger => session.Debugger;

    /// <param name="upload">The only files that the line can name, or null for those on the disk.</param>
    public LiveCommand Read(string line, InputFiles? upload)
    {
        List<string> warnings = [];
        var files = upload ?? new(diskGeneration: 0);
        var order = OutsideEvent.Parse(line, Travel.Scenario, files, warnings.Add);

        // At a stop it is meant for this instruction, so it cannot wait behind an expect.
        if (order is Order.Timing timing)
            return new(() => Time(timing), TakesItsTurn: session.IsRunning);

        var command = order switch
        {
            Order.Wait wait => LiveCommand.Now(() => Wait(new(line, Travel.Now + wait.Time))),
            Order.Expect expect => LiveCommand.Now(() => Expect(line, expect)),
            _ => new(() => Act(order, files.All.Where(file => file.Key == order.File?.Key).ToDictionary(), warnings)),
        };
        return command with { TakesItsTurn = true };
    }

    private void Expect(string line, Order.Expect expect)
    {
        var limit = Travel.Now + (expect.Within ?? Travel.Scenario.Limit);
        Wait(new(line, limit, () => session.TryMatch(expect.Texts), Must: true));
    }

    private void Wait(Awaited awaited)
    {
        session.Resume();
        session.Await(awaited);
    }

    private async Task Act(Order order, Dictionary<string, byte[]> files, List<string> warnings)
    {
        Check(order);
        await Debugger.Branch();

        // In capitals, a type-in cannot be taken for one of a script's variables.
        await Travel.Act(
            order,
            order is Order.Type type ? $"{(type.Whole ? "type" : "keys")} {type.Text}" : order.Line.Text,
            files
        );
        foreach (var warning in warnings.Distinct())
            session.Say($"Warning: {warning}");
        if (Receipt(order) is { } receipt)
            session.Say(receipt);
        if (session.IsRunning)
            session.Await(new(order.Line.Text, Travel.Now + LongestTyping, () => !Travel.Simulation.Operator.IsTyping));
    }

    private async Task Time(Order.Timing order)
    {
        var receipt = HeldInterrupts.Receipt(order, Travel.Simulation);
        await Debugger.Branch();
        await Travel.Act(order, order.Line.Text, ImmutableDictionary<string, byte[]>.Empty);
        session.Say(receipt);
    }

    private void Check(Order order)
    {
        var simulation = Travel.Simulation;
        var boss = simulation.Boss.View;
        var isSettled =
            simulation.Operator.NextTime > Travel.Now + Duration.Second && !simulation.Machine.Console.IsLoading;
        if (order is Order.Type && isSettled && simulation.Machine.Cpu.Halted)
            throw new InputException(
                $"nothing reads the typewriter, because {WholeSituation.Describe(simulation.Boss)}"
            );
        var takesKeys = boss.KeyboardIsOpen || boss.KeyboardIsRequested || simulation.Machine.Console.KeyboardActive;
        if (order is Order.Type { Whole: false } && isSettled && !takesKeys)
            throw new InputException("the keyboard is locked: press REQUEST first");
        if (order is Order.Fetch fetch && !simulation.Operator.Library.Has(fetch.Sticker))
            throw new InputException($"no reel has the sticker {fetch.Sticker}");
    }

    private static string? Receipt(Order order) =>
        order switch
        {
            Order.Load load => $"Cards put in the hopper: {load.Deck.Length / Card.Bytes:N0}.",
            Order.Mount mount => mount.Reel is null
                ? $"Unit {mount.Unit} is empty."
                : $"The reel is on unit {mount.Unit}.",
            Order.Assemble { Programs: [.., var program] } =>
                $"{program.Name} is on the system tape: {program.Code.Size:N0} words.",
            Order.Inject { Device: { } device } =>
                $"The fault waits for the next operation of {device.Name} that it can strike.",
            _ => null,
        };
}
