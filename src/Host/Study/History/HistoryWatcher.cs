using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>Lists the accesses to a row of words within a window.</summary>
internal sealed class HistoryWatcher(HistoryQuestion question, Window window, Action<StretchPiece> emit)
    : ActWatcher,
        IStretchWatcher
{
    private const int BatchSize = 2048;

    private readonly WordRow row = new(
        new(question.Program.Length > 0 ? question.Program : null, question.First),
        question.Count
    );
    private readonly Queue<WordAccess> found = [];

    // BOSS is C#, which may look at a word several times where a program would load it once.
    private readonly HashSet<Address> alreadyRead = [];

    // Operational control may be moving the row, so what it does is judged when it has finished.
    private readonly List<Touch> undecided = [];
    private bool isDeferring;
    private Naming? naming;
    private Address first;
    private int count;

    public override void Attach(Simulation simulation)
    {
        base.Attach(simulation);
        simulation.Events.Reading += Reading;
        FollowRow();
    }

    public StretchPiece Rest()
    {
        var piece = new StretchPiece { Accesses = { found } };
        found.Clear();
        return piece;
    }

    protected override void OnBegun()
    {
        isDeferring = Current.IsOperationalControl;
        if (!question.Reads)
            return;
        alreadyRead.Clear();
        if (Current.Agent == Agent.Program)
            ReadOperand(Simulation.Machine);
    }

    protected override void OnStoring(Act by, Address address, Word word)
    {
        if (!isDeferring && !Holds(address))
            return;
        alreadyRead.Remove(address);
        Note(new(by, Writes: true, address, Simulation.Machine.Core.Peek(address), word));
    }

    protected override void OnReturned()
    {
        if (!isDeferring)
        {
            FollowRow();
            return;
        }

        isDeferring = false;
        naming = null;
        FollowRow();
        foreach (var touch in undecided.Where(touch => !touch.Writes || Holds(touch.Address)))
            Note(touch);
        undecided.Clear();
    }

    private bool Holds(Address address) => (uint)(address - first) < (uint)count;

    private void FollowRow()
    {
        var start = row.In(Simulation.Boss);
        first = start ?? 0;
        count = start is null ? 0 : row.Count;
        if (question.Reads)
            Simulation.Machine.Core.WatchReads(first, count);
    }

    private void ReadOperand(Machine machine)
    {
        var core = machine.Core;
        var instruction = new Instruction(core.Peek(Current.At));
        if (InstructionSet.Decode(instruction) is not { Address: not AddressUse.None } operation)
            return;
        if (instruction.Indirect)
        {
            foreach (var address in Access.ControlWords(instruction, machine.Cpu, core))
                Read(address);
        }

        if (Access.Of(instruction, operation, machine.Cpu, core) is not { Writes: false } access)
            return;
        for (var i = 0; i < access.Count; i++)
            Read(access.First + i);
    }

    private void Reading(Address address)
    {
        if (LooksCount && (Current.Agent == Agent.Channel || alreadyRead.Add(address)))
            Read(address);
    }

    private void Read(Address address)
    {
        if (!Holds(address))
            return;
        var word = Simulation.Machine.Core.Peek(address);
        Note(new(Current, Writes: false, address, word, word));
    }

    private void Note(Touch touch)
    {
        if (touch.By.Time < window.From || touch.By.Time >= window.To)
            return;
        if (isDeferring)
        {
            undecided.Add(touch);
            return;
        }

        // The turns of a loop that touches the row must not be skipped.
        Simulation.Machine.Loops.Forget();
        found.Enqueue(Describe(touch, naming ??= new(Simulation)));
        if (question.Last > 0 && found.Count > question.Last)
            found.Dequeue();
        if (question.Last == 0 && found.Count == BatchSize)
            emit(Rest());
    }

    private static WordAccess Describe(Touch touch, Naming names) =>
        new()
        {
            Time = touch.By.Time,
            Writes = touch.Writes,
            Address = touch.Address,
            Old = touch.Old.Bits,
            New = touch.New.Bits,
            By = names.Who(touch.By),
            Source = names.SourceOf(touch.By.At),
            Instruction = names.TextOf(touch.By.At),
            Label = names.LabelOf(touch.Address),
        };

    private readonly record struct Touch(Act By, bool Writes, Address Address, Word Old, Word New);
}
