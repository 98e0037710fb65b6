using System.Text;

namespace BossActors.Host;

/// <summary>Follows the operator's script in simulated time, with the attendant beside it. The run ends with the script.</summary>
internal sealed class ScriptedOperator : IOperator
{
    private readonly Machine machine;
    private readonly Scenario scenario;
    private readonly OperatorState state;
    private readonly Func<string> situation;
    private readonly Action<string> checkpoint;
    private readonly Transcript transcript;
    private readonly Hands hands;
    private readonly Attendant attendant;

    // Whether the expect in hand is met, kept so that the run loop need not search the transcript.
    private bool met;

    /// <param name="situation">Says what the machine is waiting for.</param>
    /// <param name="checkpoint">Asks for a checkpoint with a name.</param>
    public ScriptedOperator(Machine machine, Scenario scenario, OperatorState saved, ChunkSet chunks, Func<string> situation, Action<string> checkpoint)
    {
        (this.machine, this.scenario, state, this.situation, this.checkpoint) = (machine, scenario, saved.Clone(), situation, checkpoint);
        transcript = new(state);
        hands = new(machine, state);
        Library = new(machine, scenario, state, chunks);
        attendant = new(machine, state, Library, hands, scenario.HandlingTime);

        // A rerun may bring another script. It keeps its place only if it starts with all that has been done.
        var done = state.NextCommand + (state.CommandBegun ? 1 : 0);
        if (done > scenario.Script.Length || scenario.Script.Take(done).Aggregate(0UL, Fold) != state.ScriptDigest)
            (state.NextCommand, state.CommandBegun, state.ScriptDigest) = (0, false, 0);
        (state.Outcome, state.Failure) = (Outcome.Running, "");
        LookForMatch();
    }

    public TapeLibrary Library { get; }

    public Outcome Outcome => state.Outcome;

    public string Failure => state.Failure;

    public Micros NextTime => Math.Min(Math.Min(hands.NextTime, attendant.NextTime), Math.Min(ScriptTime, scenario.Limit));

    private Order? Current => state.NextCommand < scenario.Script.Length ? scenario.Script[state.NextCommand] : null;

    private Micros ScriptTime => !state.CommandBegun ? 0 : Current switch
    {
        Order.Press or Order.Type => hands.AreBusy ? Duration.Never : state.HandsFree,
        Order.Expect when met => 0,
        _ => state.CommandEnds,
    };

    public OperatorState Save(ChunkSet chunks)
    {
        Library.Save(chunks);
        return state.Clone();
    }

    public void Act()
    {
        var now = machine.Cpu.Now;
        if (hands.NextTime <= now) hands.Act();
        else if (attendant.NextTime <= now) attendant.Act();
        else if (Current is not { } command) End(Outcome.Done, "");
        else if (!state.CommandBegun) Begin(command);
        else if (ScriptTime <= now) Finish(command);
        else Fail($"the limit of {Duration.Describe(scenario.Limit)} of simulated time was reached");
    }

    public void Read(TypedLine line)
    {
        if (line.ByOperator) return;
        transcript.Add(line.Text);
        attendant.Read(line.Text);
        LookForMatch();
    }

    public void Receive(Attended attended) => Library.Receive(attended);

    public void NoticeRest()
    {
        var waitsOnMachine = Current is Order.Expect ? !met : Current is Order.Press or Order.Type && hands.AreBusy;
        if (waitsOnMachine && state.CommandBegun && Math.Min(hands.NextTime, attendant.NextTime) == Duration.Never) Fail("the machine came to rest");
    }

    private static ulong Fold(ulong digest, Order command) => Digest.Add(digest, Encoding.UTF8.GetBytes(command.Line.Text));

    private void LookForMatch() => met = Current is Order.Expect expect && transcript.Has(expect.Texts);

    private void Begin(Order command)
    {
        var now = machine.Cpu.Now;
        (state.CommandBegun, state.CommandEnds, state.ScriptDigest) = (true, now, Fold(state.ScriptDigest, command));
        switch (command)
        {
            case Order.Press press:
                foreach (var key in press.Keys) hands.Press(key);
                break;
            case Order.Type type: hands.Type(type.Text, type.Whole); break;
            case Order.Expect expect:
                state.CommandEnds = now + expect.Within ?? Duration.Never;
                LookForMatch();
                break;
            case Order.Wait wait: state.CommandEnds += wait.Time; break;
            case Order.Mount mount:
                Library.Mount(mount.Unit, mount.Reel, new() { Given = true });
                attendant.StandAside(new(mount.Unit));
                break;
            case Order.Load load: machine.Agenda.Attend(now, DeviceId.Reader, Handling.LoadCards, load.Deck); break;
            case Order.Ready ready:
                machine.Agenda.Attend(now, ready.Device, Handling.Ready);
                if (!ready.Device.IsTape) attendant.StandAside(ready.Device);
                break;
            case Order.Checkpoint named: checkpoint(named.Name); break;
        }
    }

    private void Finish(Order command)
    {
        switch (command)
        {
            case Order.Expect when !met:
                Fail("the time ran out");
                return;
            case Order.Expect expect: transcript.ReadPast(expect.Texts); break;
            case Order.Fetch fetch:
                var mounted = Library.Fetch(fetch.Unit, fetch.Sticker);
                if (mounted == false) Fail($"no reel has the sticker {fetch.Sticker}");
                state.CommandEnds = machine.Cpu.Now + (2 * Agenda.HandlingLatency);
                if (mounted != true) return;
                attendant.StandAside(new(fetch.Unit));
                break;
        }

        (state.NextCommand, state.CommandBegun) = (state.NextCommand + 1, false);
    }

    private void Fail(string cause) =>
        End(Outcome.Failed, $"{Current?.Line.Place}: {cause} at {Duration.Clock(machine.Cpu.Now)}, during '{Current?.Line.Text}': {situation()}");

    private void End(Outcome outcome, string failure)
    {
        (state.Outcome, state.Failure) = (outcome, failure);
        machine.Pause();
    }
}
