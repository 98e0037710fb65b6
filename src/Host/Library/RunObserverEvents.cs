namespace BossActors.Host;

/// <summary>A line on the typewriter.</summary>
public sealed class LineTyped
{
    internal LineTyped() { }

    /// <summary>When the line ended, in simulated time.</summary>
    public TimeSpan Time { get; internal init; }

    /// <summary>The line.</summary>
    public string Text { get; internal init; } = "";

    /// <summary>Whether the operator typed it.</summary>
    public bool ByOperator { get; internal init; }
}

/// <summary>A request to a dispatcher.</summary>
public sealed class FunctionRequested
{
    internal FunctionRequested() { }

    /// <summary>When it was made, in simulated time.</summary>
    public TimeSpan Time { get; internal init; }

    /// <summary>The program that asked, or <c>BOSS</c>.</summary>
    public string Program { get; internal init; } = "";

    /// <summary>The device, such as <c>printer</c> or <c>tape3</c>.</summary>
    public string Device { get; internal init; } = "";

    /// <summary>What it is to do, in the words of the report, such as <c>print line</c>.</summary>
    public string Function { get; internal init; } = "";
}

/// <summary>A function that a device has carried out, or failed to.</summary>
public sealed class FunctionEnded
{
    internal FunctionEnded() { }

    /// <summary>When it ended, in simulated time.</summary>
    public TimeSpan Time { get; internal init; }

    /// <summary>How long the device had it.</summary>
    public TimeSpan Duration { get; internal init; }

    /// <summary>The device, such as <c>printer</c> or <c>tape3</c>.</summary>
    public string Device { get; internal init; } = "";

    /// <summary>What it did, in the words of the report, such as <c>print line</c>.</summary>
    public string Function { get; internal init; } = "";

    /// <summary>Whether it ended with an error, or found the device not ready.</summary>
    public bool Failed { get; internal init; }
}

/// <summary>A change of hands of the processor.</summary>
public sealed class ProcessorSwitched
{
    internal ProcessorSwitched() { }

    /// <summary>When, in simulated time.</summary>
    public TimeSpan Time { get; internal init; }

    /// <summary>Who has it now, by the names in the summary's table of the processor's time.</summary>
    public string Program { get; internal init; } = "";
}

/// <summary>A point in a run that has a name.</summary>
public sealed class MilestonePassed
{
    internal MilestonePassed() { }

    /// <summary>When, in simulated time.</summary>
    public TimeSpan Time { get; internal init; }

    /// <summary>Its name, such as <c>start-SORT</c>.</summary>
    public string Name { get; internal init; } = "";
}
