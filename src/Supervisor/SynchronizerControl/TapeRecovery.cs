namespace BossActors.Supervisor;

/// <summary>The standard error procedures for tape: rereading, rewriting, and reissuing after a fault (manual IV.A.4.c, IV.A.5.c).</summary>
internal sealed class TapeRecovery(Boss boss, TapeDispatcherState state, int channel)
{
    /// <summary>How often a block is tried again before the operator is told [R].</summary>
    private const int SilentRetries = 5;

    /// <summary>How long a unit may be not ready before the operator is told, so that a short rewind passes in silence [R].</summary>
    private const Micros Patience = 2 * Duration.Second;

    public bool InProgress => state.Failures > 0;

    public string? Description => InProgress ? $"a tape function is being reissued because of '{Message(new(new(state.Issued[0].Function)))}'" : null;

    public void End() => (state.Failures, state.Repositioning) = (0, false);

    /// <summary>Looks at how a function ended. Returns true if it is being tried again, and false if it is done with.</summary>
    public bool Retries(TapeRequest request, Indicators indicators)
    {
        var function = new FunctionSpecification(new(request.Function));
        var errors = indicators & Indicators.Errors;
        if (state.Repositioning && !request.Abandoned)
        {
            // A block that reads badly has still gone by; after any other error the tape has not moved.
            state.Repositioning = errors is not (Indicators.None or Indicators.DataError);
            Issue(function);
            return true;
        }

        if (errors == Indicators.None || request.Abandoned || function.Tape == TapeFunction.LoadPointTest)
        {
            End();
            return false;
        }

        if (state.Failures++ == 0 || state.Trouble != (int)indicators)
            (state.Failures, state.FailingSince, state.Trouble, state.Reported) = (1, boss.Cpu.Now, (int)indicators, false);
        var tell = errors == Indicators.DataError ? state.Failures > SilentRetries : errors != Indicators.NotReady || boss.Cpu.Now - state.FailingSince >= Patience;
        if (tell && !state.Reported) boss.Typing.TypeOut(Message(function));
        state.Reported |= tell;

        state.Repositioning = errors == Indicators.DataError && function.Reads;
        Issue(function);
        return true;
    }

    private void Issue(FunctionSpecification function)
    {
        var back = function.Backward ? TapeFunction.ScatterRead : TapeFunction.ScatterReadBackward;
        state.InHardware = 1;
        boss.Machine.Channels.LoadStandby(channel, state.Repositioning ? FunctionSpecification.ForTape(function.Unit, back, ExecutiveMap.EmptyList) : function.Word);
    }

    private string Message(FunctionSpecification function) => $"{function.Unit:00} " + ((Indicators)state.Trouble & ~Indicators.Finished) switch
    {
        Indicators.NotReady => "NOT READY",
        Indicators.NoRing => "NO RING",
        Indicators.DataError => function.Reads ? "READ ERROR" : "WRITE ERROR",
        Indicators.Fault | Indicators.EndOfMedium => "NO MORE TAPE",
        _ => "FAULT",
    };
}
