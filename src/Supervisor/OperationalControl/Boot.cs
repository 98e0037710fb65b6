namespace BossActors.Supervisor;

/// <summary>
/// The bootstrap: loads EXEC, then does as the keys pressed between LOAD and RUN ask (manual III.B, III.D and V.C).
/// </summary>
internal readonly struct Boot(Boss boss)
{
    public void Start()
    {
        var state = boss.State;
        var keys = boss.Cpu.Contingencies;
        boss.Cpu.Contingencies = Contingency.None;
        state.Mode = Mode.Booting;
        state.Principal = null;
        state.Holding = false;
        state.MessageIndicator = false;
        state.Load = new();
        state.Suco = new();
        state.TapeFailed = false;
        state.ToStop = 0;
        state.Parking = false;
        state.LastRefusal = "";
        boss.Units.Reset();
        boss.Scheduler?.Reset();
        state.Frames.Clear();
        state.Symbionts.Clear();
        state.TypeIns.Clear();
        boss.TapeRead.Reset();
        boss.TapeWrite.Reset();
        boss.Punch.Reset();
        boss.Printer.Reset();
        boss.Reader.Reset();
        boss.Typing.Reset();
        boss.Runner.Begin([.. Steps.Load(ExecutiveImage.Exec), new Step.Booted(keys)]);
        boss.Accounts.ChargeStep();
    }

    public Step[] Finish(Contingency keys)
    {
        if (!boss.State.Load.Found)
            return [new Step.TypeOut(new SystemSearch(boss).Failure.Message)];
        new ExecutiveTables(boss).Write();

        var top = boss.Core[ExecutiveMap.Top].Address;
        if (keys.HasFlag(Contingency.Stop))
            boss.Core.Fill(top, boss.Core.Size - top, ExecutiveImage.JumpToError);
        boss.Files.Initialize(boss.Settings.CanonicalUnits);
        boss.State.Mode =
            (keys & (Contingency.KeyboardRequest | Contingency.KeyboardRelease)) == 0 ? Mode.Suco : Mode.Operator;
        if (keys.HasFlag(Contingency.KeyboardRequest))
            return new CardLoader(boss).Begin(patching: false);
        return boss.State.Mode == Mode.Suco
            ? [new Step.Hold(), .. Steps.Load(ExecutiveImage.Suco), .. Steps.WhatsNext()]
            : [];
    }
}
