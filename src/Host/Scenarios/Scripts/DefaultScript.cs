namespace BossActors.Host.Scenarios;

/// <summary>What the operator does if the scenario has no script.</summary>
internal static class DefaultScript
{
    private const string Prompt = "expect WHATS NEXT";

    /// <summary>
    /// Boots, and runs the tasks beside the first program until they end, or else that program to its end.
    /// </summary>
    public static IEnumerable<SourceLine> For(string? firstProgram, Workload? workload)
    {
        List<string> lines = ["press CLEAR REWIND LOAD RUN", Prompt];
        if (workload is not null)
            lines.AddRange($"type RS KILL 0 CALL {Workload.ProgramName} {workload.Channel}", Prompt);
        if (firstProgram is not null)
            lines.Add($"type RS KILL 0 CALL {firstProgram} {User.Principal}");
        else if (workload is not null)
            lines.Add("type GO");
        if (workload is not null)
            lines.Add($"expect {Workload.ProgramName} DONE");
        else if (firstProgram is not null)
            lines.Add(Prompt);
        return lines.Select((line, i) => new SourceLine(new("the default script", i + 1), line));
    }
}
