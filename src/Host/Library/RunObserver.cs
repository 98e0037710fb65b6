namespace BossActors.Host;

/// <summary>
/// Is told what happens in a run, in the order of simulated time. Override the methods that you want, and add it to
/// <see cref="RunSettings.Observers"/>. They are called one at a time. An exception from one ends the run.
/// </summary>
public abstract class RunObserver
{
    /// <summary>The machine or the operator has ended a line on the typewriter.</summary>
    public virtual void OnLineTyped(LineTyped line) { }

    /// <summary>A program has asked the dispatcher of a tape, the punch or the printer for a function.</summary>
    public virtual void OnFunctionRequested(FunctionRequested request) { }

    /// <summary>A device other than the typewriter has ended a function.</summary>
    public virtual void OnFunctionEnded(FunctionEnded ended) { }

    /// <summary>The processor has gone to another program.</summary>
    public virtual void OnProcessorSwitched(ProcessorSwitched change) { }

    /// <summary>A program has started or ended, or the run has reached another point that names a checkpoint.</summary>
    public virtual void OnMilestonePassed(MilestonePassed milestone) { }
}
