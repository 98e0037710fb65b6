namespace BossActors.Supervisor;

/// <summary>Keeps track of which reel is on each unit, where it stands, and who has used it [R].</summary>
internal sealed class TapeUnits(Boss boss)
{
    public TapeUnitState this[int unit] => boss.State.Units[unit];

    private DriveLamps Lamps => boss.Machine.Agenda.Lamps;

    public bool IsReady(int unit) => Lamps.IsReady(unit);

    /// <summary>Takes in what a function has done to its tape.</summary>
    public void Follow(Completion completion, int user)
    {
        var function = new FunctionSpecification(new(completion.Function));
        var indicators = (Indicators)completion.Indicators;
        var errors = indicators & Indicators.Errors;

        // A block that reads badly has still gone by; after any other error the tape has not moved.
        var moved = function.Reads ? errors is Indicators.None or Indicators.DataError : errors == Indicators.None;
        if (!moved || !(function.Reads || function.Writes || function.Rewinds))
            return;
        var unit = this[function.Unit];
        if (!boss.Has(Quirks.TapeLossIsSilent))
            FollowReel(function, completion, user);
        if (function.Rewinds)
            unit.Blocks = 0;
        else
            unit.Blocks += function.Backward ? -1 : 1;
        if (function.Writes)
            unit.Length = unit.Blocks;
        if (!function.Reads)
            unit.AtEnd = function.Writes && indicators.Has(Indicators.EndOfMedium);
    }

    /// <summary>Looks whether the operator has changed a reel, which is no fault just now.</summary>
    public void Look(int unit)
    {
        var state = this[unit];
        if (state.ReelSince == Lamps.ReelSince(unit) || boss.Has(Quirks.TapeLossIsSilent))
            return;
        state.ReelSince = Lamps.ReelSince(unit);
        state.Blocks = 0;
        state.AtEnd = false;

        // Until a block has moved, whatever is put up is the reel that was wanted.
        if (state.Moved)
            Retire(unit);
    }

    /// <summary>The same, and tells of a program whose file the change has cut short.</summary>
    public void Check(int unit)
    {
        var state = this[unit];
        if (HasChangedUnderHead(unit) && state.User != User.Supervisor)
            new TapeLosses(boss).ReelChanged(unit, state.User);
        Look(unit);
    }

    /// <summary>The reel is done with, and whatever is next on the unit is another.</summary>
    public void Retire(int unit)
    {
        var state = this[unit];
        state.Reel++;
        state.Label = "";
        state.Moved = false;
        state.User = User.Supervisor;
        state.JobData = false;
        state.Length = 0;
    }

    /// <summary>A program has no more to do with the tapes that it has used.</summary>
    public void Forget(int user)
    {
        foreach (var unit in boss.State.Units.Where(unit => unit.User == user))
            unit.User = User.Supervisor;
    }

    /// <summary>At a fresh start nothing is known, but that the LOAD key has read one block.</summary>
    public void Reset()
    {
        if (boss.Has(Quirks.TapeLossIsSilent))
            return;
        for (var unit = 0; unit < DeviceId.TapeUnits; unit++)
            boss.State.Units[unit] = new() { ReelSince = Lamps.ReelSince(unit), Blocks = unit == 0 ? 1 : 0 };
    }

    private bool HasChangedUnderHead(int unit) =>
        this[unit].ReelSince != Lamps.ReelSince(unit) && this[unit].Blocks != 0;

    private void FollowReel(FunctionSpecification function, Completion completion, int user)
    {
        var number = function.Unit;
        var unit = this[number];
        if (unit.ReelSince != Lamps.ReelSince(number) && completion.Sequence >= Lamps.ReelSince(number))
        {
            if (!function.Rewinds && user == User.Supervisor)
                boss.State.TapeFailed |= HasChangedUnderHead(number);
            else if (!function.Rewinds)
                Check(number);
            Look(number);
        }

        if (boss.State.Suco.Points.Count > 0)
            new PointRecords(boss).Follow(function, completion, user);
        if (function.Tape == TapeFunction.RewindWithInterlock)
            Retire(number);
        if (function.Rewinds)
            return;
        unit.Moved = true;
        unit.Asked = "";
        unit.User = user;
        unit.JobData |= user == User.Principal;
    }
}
