namespace BossActors.Host.Engine;

/// <summary>What the attendant has yet to do, in the order in which it falls due.</summary>
internal sealed class Chores(Machine machine, OperatorState state, Micros handlingTime)
{
    public Micros NextTime => state.Chores.Count == 0 ? Duration.Never : state.Chores[0].Due;

    /// <summary>A copy of the list, so that chores can be dropped while it is gone through.</summary>
    public List<Chore> All => [.. state.Chores];

    public Chore Plan(ChoreKind kind, int device, string text = "")
    {
        var chore = new Chore
        {
            Kind = kind,
            Device = device,
            Text = text,
        };
        PutOff(chore, handlingTime);
        return chore;
    }

    public Chore Take()
    {
        var chore = state.Chores[0];
        state.Chores.RemoveAt(0);
        return chore;
    }

    public void Drop(Chore chore) => state.Chores.Remove(chore);

    /// <summary>Puts a chore back, to be done before any other.</summary>
    public void PutFirst(Chore chore, Micros delay)
    {
        chore.Due = machine.Cpu.Now + delay;
        state.Chores.Insert(0, chore);
    }

    /// <summary>Puts a chore back, to be done in its turn.</summary>
    public void PutOff(Chore chore, Micros delay)
    {
        chore.Due = machine.Cpu.Now + delay;
        var later = machine.Has(Quirks.AttendantRepeatsErrands)
            ? 0
            : state.Chores.Reverse().TakeWhile(other => other.Due > chore.Due).Count();
        state.Chores.Insert(state.Chores.Count - later, chore);
    }
}
