namespace BossActors.Supervisor;

/// <summary>
/// The standard error procedures for tape: rereading, rewriting, and reissuing after a fault (manual IV.A.4.c,
/// IV.A.5.c).
/// </summary>
internal sealed class TapeRecovery(Boss boss, TapeDispatcherState state, int channel)
{
    /// <summary>How often a block is tried again before the operator is told [R].</summary>
    private const int SilentRetries = 5;

    /// <summary>
    /// How long a unit may be not ready before the operator is told, so that a short rewind passes in silence [R].
    /// </summary>
    private const Micros Patience = 2 * Duration.Second;

    public bool InProgress => state.Failures > 0;

    public string? Description =>
        InProgress
            ? $"a tape function is being reissued because of '{Message(new(new(state.Issued[0].Function)))}'"
            : null;

    /// <summary>The request whose trouble the operator has been told of, unless it has been given up already.</summary>
    public TapeRequest? Reported => InProgress && state.Reported && !state.Issued[0].Abandoned ? state.Issued[0] : null;

    public Micros ReportedAt => state.ReportedAt;

    public bool IsOnlyWaiting => ((Indicators)state.Trouble & Indicators.Errors) == Indicators.NotReady;

    public void End()
    {
        state.Failures = 0;
        state.Repositioning = false;
    }

    /// <summary>Makes the try that is under way the last. Returns false if nothing is being reissued.</summary>
    public bool GiveUp()
    {
        if (!InProgress)
            return false;
        state.Issued[0].Abandoned = true;
        state.Issued[0].GivenUp = true;
        return true;
    }

    /// <summary>
    /// Looks at how a function ended. Returns true if it is to be tried again, and false if it is done with.
    /// </summary>
    public bool Retries(TapeRequest request, Indicators indicators)
    {
        var function = new FunctionSpecification(new(request.Function));
        var errors = indicators & Indicators.Errors;

        // A block that reads badly has still gone by; after any other error the tape has not moved.
        if (state.Repositioning && errors is Indicators.None or Indicators.DataError)
        {
            // Even a read that has been given up is made once more, so that the tape is left beyond the bad block.
            state.Repositioning = false;
        }
        else if (errors == Indicators.None || request.Abandoned || function.Tape == TapeFunction.LoadPointTest)
        {
            End();
            return false;
        }
        else
        {
            Report(function, indicators);
            state.Repositioning |= errors == Indicators.DataError && function.Reads;
        }

        return true;
    }

    /// <summary>
    /// Counts a failure, and tells the operator once about each trouble that does not pass by itself.
    /// </summary>
    private void Report(FunctionSpecification function, Indicators indicators)
    {
        var errors = indicators & Indicators.Errors;
        var trouble = (int)(indicators & ~Indicators.JustStopped);
        if (state.Failures++ == 0 || state.Trouble != trouble || indicators.Has(Indicators.JustStopped))
        {
            state.Failures = 1;
            state.FailingSince = boss.Cpu.Now;
            state.Trouble = trouble;
            state.Reported = false;
        }
        var tell =
            errors == Indicators.DataError
                ? state.Failures > SilentRetries
                : errors != Indicators.NotReady || boss.Cpu.Now - state.FailingSince >= Patience;
        if (!tell || state.Reported)
            return;
        boss.Typing.TypeOut(Message(function));
        state.Reported = true;
        state.ReportedAt = boss.Cpu.Now;
    }

    public void Reissue(FunctionSpecification function)
    {
        var back = function.Backward ? TapeFunction.ScatterRead : TapeFunction.ScatterReadBackward;
        state.InHardware = 1;
        boss.Machine.Channels.LoadStandby(
            channel,
            state.Repositioning
                ? FunctionSpecification.ForTape(function.Unit, back, ExecutiveMap.EmptyList)
                : function.Word
        );
    }

    private string Message(FunctionSpecification function) =>
        $"{function.Unit:00} "
        + ((Indicators)state.Trouble & ~Indicators.Finished) switch
        {
            Indicators.NotReady => "NOT READY",
            Indicators.NoRing => "NO RING",
            Indicators.DataError => function.Reads ? "READ ERROR" : "WRITE ERROR",
            Indicators.Fault | Indicators.EndOfMedium => "NO MORE TAPE",
            _ => "FAULT",
        };
}
